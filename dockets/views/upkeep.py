"""The clerk's pages for correcting, striking, relating, closing and reopening."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from common.web.forms import form_for, refusals_on
from dockets import upkeep
from dockets.corrections.forms import DetailsCorrectionForm
from dockets.forms import ReasonForm, RelationForm
from dockets.views.record import find_docket, find_entry

for_clerk = for_roles(Role.CLERK)


@for_clerk
def correct(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    form = form_for(request, DetailsCorrectionForm, entry=found)
    if form.is_valid():
        with refusals_on(form):
            upkeep.correct_entry(found, **form.cleaned_data, by=request.user)
            messages.success(request, "The entry has been corrected.")
            return redirect(found)
    context = {"form": form, "docket": found.docket, "entry": found}
    return render(request, "dockets/clerk/correct.html", context)


@for_clerk
def strike(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    found, form = find_entry(commission, number, entry), form_for(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            upkeep.strike_entry(found, **form.cleaned_data, by=request.user)
            return redirect(found)
    context = {"form": form, "docket": found.docket, "entry": found}
    return render(request, "dockets/clerk/strike.html", context)


@for_clerk
def relate(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    form = form_for(request, RelationForm, docket=docket)
    if form.is_valid():
        with refusals_on(form):
            upkeep.relate_dockets(docket, form.cleaned_data["other"], by=request.user)
            messages.success(request, "The dockets are now related.")
            return redirect(docket)
    return render(request, "dockets/clerk/relate.html", {"form": form, "docket": docket})


@for_clerk
@require_POST
def unrelate(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    docket = find_docket(commission, number)
    upkeep.unrelate_dockets(docket, get_object_or_404(docket.related, pk=pk), by=request.user)
    return redirect(docket.url("relate-docket"))


@for_clerk
def close_or_reopen(
    request: SignedInRequest, commission: Commission, number: str, closing: bool
) -> HttpResponse:
    docket, form = find_docket(commission, number), form_for(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            act = upkeep.close_docket if closing else upkeep.reopen_docket
            act(docket, **form.cleaned_data, by=request.user)
            return redirect(docket)
    context = {"form": form, "docket": docket, "verb": "Close" if closing else "Reopen"}
    return render(request, "dockets/clerk/close.html", context)
