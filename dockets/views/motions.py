"""The clerk's pages for recording and correcting the outcome of a motion."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from common.web.forms import form_for, refusals_on
from dockets.filing.forms import DispositionForm
from dockets.forms import ReasonForm
from dockets.motions import record_disposition, void_disposition
from dockets.views.record import find_entry


@for_roles(Role.CLERK)
def dispose(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    motion = find_entry(commission, number, entry)
    form = form_for(request, DispositionForm, motion=motion)
    if form.is_valid():
        with refusals_on(form):
            record_disposition(motion, **form.cleaned_data, by=request.user)
            messages.success(request, f"The ruling on entry {motion.number} is recorded.")
            return redirect(motion)
    context = {"form": form, "docket": motion.docket, "entry": motion}
    return render(request, "dockets/clerk/disposition.html", context)


@for_roles(Role.CLERK)
def void(request: SignedInRequest, commission: Commission, number: str, entry: int) -> HttpResponse:
    motion, form = find_entry(commission, number, entry), form_for(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            void_disposition(motion, **form.cleaned_data, by=request.user)
            messages.success(request, f"Entry {motion.number} is awaiting a ruling again.")
            return redirect(motion)
    context = {"form": form, "docket": motion.docket, "entry": motion}
    return render(request, "dockets/clerk/void_disposition.html", context)
