"""The page on which a party's representatives are named and removed."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, signed_in
from accounts.models import Commission
from common.web.forms import form_for, refusals_on
from dockets.forms import RepresentativeForm
from dockets.representatives import (
    add_representative,
    remove_representative,
    require_party_keeper,
)
from dockets.views.record import find_docket


@signed_in
def keep(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    docket, form = find_docket(commission, number), form_for(request, RepresentativeForm)
    party = get_object_or_404(docket.parties, pk=pk)
    require_party_keeper(party, request.user)
    if form.is_valid():
        with refusals_on(form):
            added = add_representative(party, **form.cleaned_data, by=request.user)
            messages.success(request, f"{added.user} now represents {party}.")
            return redirect(request.path)
    named = party.representatives.select_related("user")
    context = {"docket": docket, "party": party, "representatives": named, "form": form}
    return render(request, "dockets/representatives.html", context)


@signed_in
@require_POST
def remove(
    request: SignedInRequest, commission: Commission, number: str, pk: int, person: int
) -> HttpResponse:
    docket = find_docket(commission, number)
    party = get_object_or_404(docket.parties, pk=pk)
    representative = get_object_or_404(party.representatives, pk=person)
    remove_representative(representative, by=request.user)
    messages.success(request, f"{representative.user} no longer represents {party}.")
    is_self = representative.user == request.user
    return redirect(docket if is_self else docket.url("representatives", party.pk))
