"""The pages for protesting, replying on, supplementing and withdrawing a letter."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, public
from accounts.models import Commission, User
from accounts.roles import require_filer
from common import clock
from common.web.forms import form_for, refusals_on
from dockets.confirmations import awaiting_confirmation, limited
from filings.advice import protests
from filings.advice.attachments import packed, screened
from filings.advice.deciding import withdraw_letter
from filings.advice.drafting import draft_supplement
from filings.advice.forms import ProtestForm, ReasonForm, ReplyForm, SupplementForm
from filings.advice.models import Letter
from filings.advice.states import require_open
from filings.advice.views.drafting import for_filers
from filings.advice.views.reading import about, find_letter


def find_open(request: HttpRequest, commission: Commission, pk: UUID) -> Letter:
    letter = find_letter(request, commission, pk)
    require_open(letter)
    return letter


@public
@limited
def protest(request: HttpRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_open(request, commission, pk)
    user = request.user if isinstance(request.user, User) else None
    initial = {"name": user.name, "email": user.email} if user else {}
    form = form_for(
        request, ProtestForm, rules=letter.rules, may_declare=bool(user), initial=initial
    )
    if form.is_valid():
        with refusals_on(form):
            data = form.cleaned_data | {"email": form.cleaned_data["email"].lower()}
            data["attachments"] = screened(data["attachments"], commission, user)
            if user and data["email"] == user.email:
                sent = protests.send_protest(letter, **data, by=user)
                messages.success(request, protests.acknowledgment(letter, sent))
                return redirect(letter)
            said = [data[name] for name in ("name", "organization", "grounds", "text")]
            said.append(packed(data["attachments"]))
            purpose = f"file your protest of {letter}"
            protests.protest_once_confirmed.ask(commission, data["email"], purpose, str(pk), *said)
            return awaiting_confirmation(request, data["email"])
    assert letter.protest_deadline
    late = commission.profile.filing_day(clock.now()) > letter.protest_deadline.due
    return render(request, "filings/advice/protest.html", about(letter, form=form, late=late))


@for_filers
def reply(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, form = _own(request, commission, pk), form_for(request, ReplyForm)
    if form.is_valid():
        with refusals_on(form):
            files = screened(form.cleaned_data["attachments"], commission, request.user)
            text = form.cleaned_data["text"]
            protests.file_reply(letter, text=text, attachments=files, by=request.user)
            messages.success(request, "Your reply has been filed and is being served.")
            return redirect(letter)
    context = about(letter, form=form, title="Reply to the protests", submit="File the reply")
    context["protests"] = protests.protests_in(letter)
    return render(request, "filings/advice/form.html", context)


@for_filers
def supplement(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, form = _own(request, commission, pk), form_for(request, SupplementForm)
    if form.is_valid():
        with refusals_on(form):
            return redirect(draft_supplement(letter, **form.cleaned_data, by=request.user))
    context = about(letter, form=form, title="Draft a supplement", submit="Start the supplement")
    return render(request, "filings/advice/form.html", context)


@for_filers
def withdraw(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, form = _own(request, commission, pk), form_for(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            withdraw_letter(letter, **form.cleaned_data, by=request.user)
            return redirect(letter)
    lead = (
        "Withdrawal is final. If any of the letter's sheets are in effect, the earlier sheets "
        "will be reinstated today."
    )
    context = about(
        letter, form=form, title="Withdraw the letter", lead=lead, submit="Withdraw and serve"
    )
    return render(request, "filings/advice/form.html", context)


def _own(request: SignedInRequest, commission: Commission, pk: UUID) -> Letter:
    letter = find_open(request, commission, pk)
    require_filer(request.user, letter.utility)
    return letter
