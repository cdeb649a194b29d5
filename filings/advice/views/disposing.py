"""Staff's and the clerk's pages for a filed letter."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF
from common.web.forms import form_for, refusals_on
from common.wording import listed, long_date
from filings.advice import deciding
from filings.advice.checks import losses_of
from filings.advice.forms import (
    ApprovalForm,
    OrderedSuspensionForm,
    ReasonForm,
    ResolutionForm,
    SuspensionForm,
)
from filings.advice.models import Letter
from filings.advice.protests import protests_in, reopen_protests, replies_in
from filings.advice.suspending import longest_suspension, suspend_letter
from filings.advice.views.parties import find_open
from filings.advice.views.reading import about
from tariffs.models import Revision

for_staff = for_roles(*AUDIT_STAFF)


@for_staff
def approve(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_open(request, commission, pk)
    day = deciding.usual_effective_day(letter)
    form = form_for(request, ApprovalForm, initial={"effective_on": day})
    losses = losses_of(letter, form.cleaned_data["effective_on"] if form.is_valid() else day)
    if not losses:
        del form.fields["accept_losses"]
    lead = f"The utility requests an effective date of {long_date(letter.requested_on)}."
    if letter.waiver:
        lead += f" It requests a waiver of notice: {letter.waiver}"
    if letter.protest_deadline and letter.protest_deadline.due >= commission.today():
        due = long_date(letter.protest_deadline.due)
        lead += f" The protest period runs until {due}. Approving the letter now will end it."
    words = {"title": "Approve the letter", "submit": "Approve and serve", "lead": lead}
    more = {"losses": losses, "protests": protests_in(letter), "replies": replies_in(letter)}
    return _act(request, letter, form, deciding.approve_letter, **words, **more)


@for_staff
def reject(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_open(request, commission, pk)
    lead = "If any of its sheets are in effect, the earlier sheets will be reinstated today."
    built_on = Revision.objects.public().filter(based_on__in=letter.at_stake(), void_on=None)
    prose = built_on.exclude(sheet__schedule__kind="contents")
    if names := set(prose.values_list("amendment__name", flat=True)):
        lead += f" The sheets of {listed(sorted(names))} will be conformed to omit its changes."
    words = {"title": "Reject the letter", "submit": "Reject and serve", "lead": lead}
    return _act(request, letter, form_for(request, ReasonForm), deciding.reject_letter, **words)


@for_staff
def suspend(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    return _suspend(request, find_open(request, commission, pk), by_order=False)


@for_roles(Role.CLERK)
def ordered_suspension(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    return _suspend(request, find_open(request, commission, pk), by_order=True)


@for_staff
def refer(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, short = find_open(request, commission, pk), commission.names.short
    words = {
        "title": f"Refer the letter to the {short}",
        "submit": "Refer and serve",
        "lead": f"After the referral, only the {short} can approve or reject it.",
    }
    return _act(request, letter, form_for(request, ReasonForm), deciding.refer_letter, **words)


@for_staff
def reopen(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_open(request, commission, pk)
    lead = f"Anyone may then protest for {letter.rules.periods.protest.days} days from today."
    words = {"title": "Reopen protests", "submit": "Reopen and serve", "lead": lead}
    return _act(request, letter, form_for(request, ReasonForm), reopen_protests, **words)


@for_roles(Role.CLERK)
def resolution(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_open(request, commission, pk)
    initial = {"effective_on": deciding.usual_effective_day(letter)}
    words = {
        "title": f"Record the {commission.names.short}'s decision",
        "submit": "Record and serve",
        "lead": "Use this page for a resolution or an order that was adopted outside this site.",
    }
    form = form_for(request, ResolutionForm, initial=initial)
    return _act(
        request, letter, form, deciding.record_resolution, losses=losses_of(letter), **words
    )


def _suspend(request: SignedInRequest, letter: Letter, *, by_order: bool) -> HttpResponse:
    last = longest_suspension(letter, by_order=by_order)
    kind = OrderedSuspensionForm if by_order else SuspensionForm
    words = {
        "title": "Record a suspension by order" if by_order else "Suspend the letter",
        "submit": "Suspend and serve",
        "lead": f"The longest suspension allowed runs through {long_date(last)}.",
    }
    form = form_for(request, kind, initial={"until": last})
    return _act(request, letter, form, suspend_letter, **words)


def _act(
    request: SignedInRequest,
    letter: Letter,
    form: forms.Form,
    act: Callable[..., object],
    **context: Any,
) -> HttpResponse:
    if form.is_valid():
        with refusals_on(form):
            act(letter, **form.cleaned_data, by=request.user)
            return redirect(letter)
    return render(request, "filings/advice/form.html", about(letter, form=form, **context))
