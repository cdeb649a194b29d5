"""The clerk's pages for moving an entry and amending a caption."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from common.web.forms import form_for, refusals_on
from dockets.corrections.details import amend_caption
from dockets.corrections.forms import CaptionForm, MoveForm
from dockets.corrections.limits import why_fixed
from dockets.corrections.moving import move_entry
from dockets.views.record import find_docket, find_entry


@for_roles(Role.CLERK)
def move(request: SignedInRequest, commission: Commission, number: str, entry: int) -> HttpResponse:
    """Move an entry, after the clerk has confirmed the caption of the other docket."""
    found = find_entry(commission, number, entry)
    form = form_for(request, MoveForm, entry=found)
    destination = form.cleaned_data["docket"] if form.is_valid() else None
    if destination and request.POST.get("checked") == destination.number:
        with refusals_on(form):
            moved = move_entry(found, **form.cleaned_data, by=request.user)
            messages.success(request, f"The filing is now entry {moved.number} of {moved.docket}.")
            return redirect(moved)
        found = find_entry(commission, number, entry)
    context = {"form": form, "docket": found.docket, "entry": found, "destination": destination}
    return render(request, "dockets/clerk/move.html", context | {"why_fixed": why_fixed(found)})


@for_roles(Role.CLERK)
def caption(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    form = form_for(request, CaptionForm, initial={"caption": docket.caption})
    if form.is_valid():
        with refusals_on(form):
            amend_caption(docket, **form.cleaned_data, by=request.user)
            messages.success(request, "The caption has been amended.")
            return redirect(docket)
    return render(request, "dockets/clerk/caption.html", {"form": form, "docket": docket})
