"""The pages for adding a utility and editing its company profile and divisions."""

from copy import copy

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.forms import BackgroundForm, DivisionForm, NewUtilityForm, UtilityForm
from accounts.models import Commission, Role
from accounts.roles import STAFF, holds, require_filer
from accounts.utilities import add_division, create_utility, name_other_states, revise_utility
from common.web.forms import form_for, refusals_on


@for_roles(Role.ADMINISTRATOR)
def new_utility(request: SignedInRequest, commission: Commission) -> HttpResponse:
    form = form_for(request, NewUtilityForm)
    form.offer(commission.profile.industries)
    if form.is_valid():
        with refusals_on(form):
            utility = create_utility(commission, **form.cleaned_data, by=request.user)
            messages.success(request, f"{utility} has been added.")
            return redirect(utility)
    return render(request, "accounts/new_utility.html", {"form": form})


@for_roles(Role.FILER, *STAFF)
def utility_profile(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    require_filer(request.user, utility, *STAFF)
    kind = UtilityForm if holds(request.user, commission, Role.ADMINISTRATOR) else BackgroundForm
    form = form_for(request, kind, instance=copy(utility))
    if form.is_valid():
        with refusals_on(form), transaction.atomic():
            for name, division in form.divisions.items():
                name_other_states(division, form.cleaned_data.pop(name), by=request.user)
            revise_utility(utility, form.cleaned_data, by=request.user)
            messages.success(request, "The profile has been saved.")
            return redirect(utility)
    return render(request, "accounts/utility_profile.html", {"form": form, "utility": utility})


@for_roles(Role.ADMINISTRATOR)
def new_division(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    form = form_for(request, DivisionForm)
    if form.is_valid():
        with refusals_on(form):
            division = add_division(utility, form.cleaned_data["name"], by=request.user)
            messages.success(request, f"The division {division} has been added.")
            return redirect(utility)
    return render(request, "accounts/new_division.html", {"form": form, "utility": utility})
