"""The pages that set up a new commission, and those that reopen the same forms later."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, signed_in
from accounts.commissions import create_commission, require_operator
from accounts.forms import CommissionForm
from accounts.models import Commission, Role, Setup
from accounts.setup.acts import STEP_KEYS, discard_setup, finish_setup, new_setup, next_step
from accounts.setup.calendar import HolidaysStep, TimeZoneStep
from accounts.setup.identity import ContactStep, NameStep, PagesStep, SealStep
from accounts.setup.practice import IndustriesStep, MechanismsStep, NumberingStep, PanelStep
from accounts.setup.step import Step, Subject
from common.refusals import Refused
from common.web.forms import form_for, refusals_on

_FORMS: tuple[type[Step], ...] = (
    *(NameStep, SealStep, ContactStep, TimeZoneStep, HolidaysStep),
    *(NumberingStep, PanelStep, IndustriesStep, MechanismsStep, PagesStep),
)
FORMS = {form.key: form for form in _FORMS}


@signed_in
def new_commission(request: SignedInRequest) -> HttpResponse:
    require_operator(request.user)
    if "profile" in request.POST:  # The ready-made form was first published at this address.
        return ready_made(request)
    return _answer(request, new_setup(), STEP_KEYS[0], unfinished=Setup.objects.all())


@signed_in
def ready_made(request: SignedInRequest) -> HttpResponse:
    require_operator(request.user)
    form = form_for(request, CommissionForm)
    if form.is_valid():
        with refusals_on(form):
            return _opened(request, create_commission(**form.cleaned_data, by=request.user))
    return _page(request, "ready_made", form=form)


@signed_in
def step(request: SignedInRequest, pk: int, key: str) -> HttpResponse:
    setup = _setup(request, pk)
    if key not in STEP_KEYS:
        raise Http404
    return _answer(request, setup, key)


@signed_in
def check(request: SignedInRequest, pk: int) -> HttpResponse:
    setup, refusal = _setup(request, pk), ""
    if request.method == "POST":
        try:
            return _opened(request, finish_setup(setup, by=request.user))
        except Refused as error:
            refusal = str(error)
    context = {"steps": _steps(setup), "next": next_step(setup), "refusal": refusal}
    return _page(request, "check", subject=setup, **context)


@signed_in
@require_POST
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    discard_setup(setup := _setup(request, pk), by=request.user)
    messages.success(request, f"The setup of the {setup} has been discarded.")
    return redirect("new-commission")


@for_roles(Role.ADMINISTRATOR)
def settings(request: SignedInRequest, commission: Commission) -> HttpResponse:
    context = {"subject": commission, "steps": _steps(commission)}
    return render(request, "accounts/setup/settings.html", context)


@for_roles(Role.ADMINISTRATOR)
def setting(request: SignedInRequest, commission: Commission, key: str) -> HttpResponse:
    if key not in FORMS:
        raise Http404
    form = form_for(request, FORMS[key], subject=commission)
    back = reverse("settings" if key in STEP_KEYS else "administration", args=[commission.slug])
    if form.is_valid():
        with form.showing_refusals():
            form.save(request.user)
            messages.success(request, "Your changes have been saved.")
            return redirect(back)
    context = {"form": form, "subject": commission, "cancel": back}
    return render(request, "accounts/setup/setting.html", context)


def _answer(request: SignedInRequest, setup: Setup, key: str, **context: Any) -> HttpResponse:
    form, number = form_for(request, FORMS[key], subject=setup), STEP_KEYS.index(key)
    if form.is_valid():
        with form.showing_refusals():
            form.save(request.user)
            following = next_step(setup)
            return redirect("setup-step", setup.pk, following) if following else redirect(setup)
    context |= {"number": number + 1, "count": len(STEP_KEYS)}
    previous = STEP_KEYS[number - 1] if number else None
    return _page(request, "step", form=form, subject=setup, previous=previous, **context)


def _steps(subject: Subject) -> list[tuple[Step, str, bool]]:
    """Give each step's form, its address, and whether it has been answered."""
    if isinstance(subject, Setup):
        route, owner, answered = "setup-step", str(subject.pk), subject.answered
    else:
        route, owner, answered = "setting", subject.slug, STEP_KEYS
    return [
        (FORMS[key](subject=subject), reverse(route, args=[owner, key]), key in answered)
        for key in STEP_KEYS
    ]


def _setup(request: SignedInRequest, pk: int) -> Setup:
    require_operator(request.user)
    return get_object_or_404(Setup, pk=pk)


def _opened(request: SignedInRequest, commission: Commission) -> HttpResponse:
    messages.success(request, f"{commission} is set up, with you as its administrator.")
    return redirect("administration", commission.slug)


def _page(request: SignedInRequest, name: str, **context: Any) -> HttpResponse:
    # The header would otherwise be that of another commission in which the operator has a role.
    neutral: dict[str, Any] = {"commission": None, "roles": {}}
    return render(request, f"accounts/setup/{name}.html", neutral | context)
