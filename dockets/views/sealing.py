"""The clerk's pages for sealed documents and those who may read them."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from dockets import sealing
from dockets.forms import AdmissionForm, ReasonForm, SealForm
from dockets.models import Reading
from dockets.views.record import find_docket, find_entry


@for_roles(Role.CLERK)
def seal_or_unseal(
    request: SignedInRequest,
    commission: Commission,
    number: str,
    entry: int,
    document: int,
    is_sealing: bool,
) -> HttpResponse:
    found = get_object_or_404(find_entry(commission, number, entry).documents, number=document)
    form = form_for(request, SealForm if is_sealing else ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            act = sealing.seal if is_sealing else sealing.unseal
            act(found, **form.cleaned_data, by=request.user)
            messages.success(
                request, f"The document is now {'sealed' if is_sealing else 'public'}."
            )
            return redirect(found.entry)
    context = {"form": form, "docket": found.entry.docket, "entry": found.entry, "document": found}
    return render(request, f"dockets/clerk/{'seal' if is_sealing else 'unseal'}.html", context)


@for_roles(Role.CLERK)
def readers(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    form = form_for(request, AdmissionForm, docket=docket)
    if form.is_valid():
        with refusals_on(form):
            admission = sealing.admit(docket, **form.cleaned_data, by=request.user)
            messages.success(request, f"{admission.user} now has access to the sealed documents.")
            return redirect(request.path)
    readings = Reading.objects.filter(document__entry__docket=docket).order_by("-pk")
    context = {
        "form": form,
        "docket": docket,
        "admissions": docket.admissions.select_related("user", "order"),
        "readings": page_of(request, readings.select_related("user", "document__entry")),
    }
    return render(request, "dockets/clerk/readers.html", context)


@for_roles(Role.CLERK)
@require_POST
def end_admission(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    docket = find_docket(commission, number)
    sealing.end_admission(get_object_or_404(docket.admissions, pk=pk), by=request.user)
    return redirect(docket.url("sealed-readers"))
