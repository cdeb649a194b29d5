"""The pages on which a docket's parties send, read and answer data requests."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet, prefetch_related_objects
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, signed_in
from accounts.models import Commission
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from common.web.uploads import table_problems_on
from common.wording import long_date
from dockets.discovery import asking, filing, forms
from dockets.discovery.answering import log_answer_reading, respond_to
from dockets.discovery.models import AnswerFile, DataAnswer, DataRequest
from dockets.discovery.numbering import named
from dockets.discovery.procedure import (
    Procedure,
    procedure_between,
    procedure_of,
    require_acting_for,
)
from dockets.discovery.terms import set_terms
from dockets.hearings.officers import require_keeper
from dockets.models import Capacity, Docket, Submission
from dockets.participants import Participant, participants_for, participants_in
from dockets.views.record import find_docket


@signed_in
def requests(
    request: SignedInRequest, commission: Commission, number: str, serial: int | None = None
) -> HttpResponse:
    """List the docket's requests, the latest set first, or only the set that holds `serial`."""
    docket, own = _as_participant(request, commission, number)
    listed = _seen(request, docket).order_by("-deadline_id", "number")
    if serial is not None:
        listed = listed.filter(deadline=get_object_or_404(listed, number=serial).deadline_id)
    page = page_of(request, listed, asking.LARGEST_SET)
    for each in page:
        each.deadline.docket = docket
    context = {
        "docket": docket,
        "requests": page,
        "is_one_set": serial is not None,
        "procedure": Procedure(docket),
        "has_audit": any(each.in_audit for each in page),
        "party": next((each.party for each in own if each.party), None),
    }
    return render(request, "dockets/discovery/list.html", context)


@signed_in
def ask(
    request: SignedInRequest,
    commission: Commission,
    number: str,
    as_set: bool = False,
    procedure: Procedure | None = None,
) -> HttpResponse:
    """Send a request or a set. With an audit's `procedure`, it goes from staff to the utility."""
    docket, own = _as_participant(request, commission, number)
    others = participants_in(docket)
    if procedure:
        own, others = [Participant(docket, Capacity.STAFF)], [Participant(docket, Capacity.UTILITY)]
    kind = forms.SetForm if as_set else forms.RequestForm
    form = form_for(request, kind, senders=own, recipients=others)
    if form.is_valid():
        with refusals_on(form):
            terms = form.cleaned_data
            sent = asking.send_requests(docket, **terms, procedure=procedure, by=request.user)
            messages.success(request, f"You have sent {named(sent)} to {sent[0].responder}.")
            return redirect(asking.page_of(sent))
    usual = [(each, procedure or procedure_between(own[0], each)) for each in form.recipients]
    context = {"docket": docket, "form": form, "as_set": as_set, "usual": usual}
    return render(request, "dockets/discovery/ask.html", context)


@signed_in
def data_request(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    asked, own = _find(request, commission, number, serial)
    procedure = procedure_of(asked)
    additions = procedure.answer_page()
    form = form_for(request, additions.get("form_class", forms.ResponseForm))
    if form.is_valid():
        with table_problems_on(form, None):
            respond_to(asked, form.response(), by=request.user)
            messages.success(request, f"Your response has been sent to {asked.asker}.")
            return redirect(asked)
    asked = _seen(request, asked.docket).get(pk=asked.pk)
    answers = list(asked.answers.all())
    prefetch_related_objects(answers, "files", "entry__documents__entry__docket__commission")
    for answer in answers:
        if answer.readable:  # type: ignore[attr-defined]
            log_answer_reading(answer, request.user)
    is_live, is_asker = not procedure.is_over, asked.asker in own
    is_withdrawn = asked.status == DataRequest.Status.WITHDRAWN
    later = _seen(request, asked.docket).filter(deadline=asked.deadline_id, number__gt=serial)
    filings = asked.filings.exclude(submission__state=Submission.State.REJECTED)
    context = {
        "docket": asked.docket,
        "asked": asked,
        "answers": answers,
        "form": form,
        "following": later.first(),
        "filings": filings.select_related("submission__entry__docket__commission"),
        "may_answer": is_live and asked.responder in own and not is_withdrawn,
        "may_extend": is_live and asked.is_open and procedure.may_extend(asked, request.user),
        "may_withdraw": is_live and is_asker and asked.is_unanswered,
        "may_compel": is_live and is_asker and filing.may_be_compelled(asked),
        "has_moved": any(each.compels for each in filings),
        "may_file": is_live and not asked.in_audit,
    }
    return render(request, "dockets/discovery/request.html", context | additions)


@signed_in
def produced_file(
    request: SignedInRequest,
    commission: Commission,
    number: str,
    serial: int,
    answer: int,
    file: int,
) -> FileResponse:
    asked, _ = _find(request, commission, number, serial)
    readable = DataAnswer.objects.visible_to(request.user).filter(request=asked, number=answer)
    found = get_object_or_404(AnswerFile, answer__in=readable, number=file)
    log_answer_reading(found.answer, request.user)
    return download(found.file.open(), found.filename, found.media_type)


@signed_in
@require_POST
def withdraw(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    asked, _ = _find(request, commission, number, serial)
    asking.withdraw_request(asked, by=request.user)
    return redirect(asked)


@signed_in
def extend(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    asked, _ = _find(request, commission, number, serial)
    if not procedure_of(asked).may_extend(asked, request.user):
        raise PermissionDenied(f"You cannot extend the time for {asked}.")
    form = form_for(request, forms.MoreTimeForm)
    if form.is_valid():
        with refusals_on(form):
            extension = asking.give_more_time(asked, **form.cleaned_data, by=request.user)
            messages.success(request, f"The due date is now {long_date(extension.due)}.")
            return redirect(asked)
    context = {"docket": asked.docket, "asked": asked, "form": form}
    return render(request, "dockets/discovery/extend.html", context)


@signed_in
def file_in_record(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    asked, own = _find(request, commission, number, serial, in_audit=False)
    form = form_for(request, forms.RecordForm, filers=own)
    has_confidential = any(each.confidential for each in asked.answers.all())
    reasons = [filing.why_not_under_seal(asked, each, request.user) for each in own]
    if not has_confidential or all(reasons):
        form.fields["under_seal"].widget = form.fields["under_seal"].hidden_widget()
    if form.is_valid():
        with refusals_on(form):
            return redirect(filing.file_in_record(asked, **form.cleaned_data, by=request.user))
    context = {
        "docket": asked.docket,
        "asked": asked,
        "form": form,
        "has_confidential": has_confidential,
        "why_not": reasons[0] if all(reasons) else "",
    }
    return render(request, "dockets/discovery/file.html", context)


@signed_in
def compel(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    asked, _ = _find(request, commission, number, serial, in_audit=False)
    require_acting_for(request.user, asked.asker)
    form = form_for(request, forms.CompelForm)
    if form.is_valid():
        with refusals_on(form):
            return redirect(filing.move_to_compel(asked, **form.cleaned_data, by=request.user))
    context = {"docket": asked.docket, "asked": asked, "form": form}
    return render(request, "dockets/discovery/compel.html", context)


@signed_in
def terms(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    require_keeper(request.user, docket)
    period = Procedure(docket).period
    initial = {"days": period.days, "business_days": period.business}
    form = form_for(request, forms.TermsForm, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            set_terms(docket, **form.cleaned_data, by=request.user)
            messages.success(request, "The time allowed for discovery has been set.")
            return redirect(docket)
    return render(request, "dockets/discovery/terms.html", {"docket": docket, "form": form})


def _as_participant(
    request: SignedInRequest, commission: Commission, number: str
) -> tuple[Docket, list[Participant]]:
    """Find the docket and the viewer's parties in it. Anyone who has none gets a 404."""
    docket = find_docket(commission, number)
    if not (own := participants_for(request.user, docket)):
        raise Http404
    return docket, own


def _find(
    request: SignedInRequest, commission: Commission, number: str, serial: int, **only: object
) -> tuple[DataRequest, list[Participant]]:
    docket, own = _as_participant(request, commission, number)
    return get_object_or_404(_seen(request, docket), number=serial, **only), own


def _seen(request: SignedInRequest, docket: Docket) -> QuerySet[DataRequest]:
    return docket.data_requests.as_seen_by(request.user)
