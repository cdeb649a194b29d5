"""Putting a request before the commission: with its answers, or in a motion to compel."""

from collections.abc import Sequence
from hashlib import sha256
from pathlib import PurePosixPath

from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile

from accounts.history import record
from accounts.models import User
from common.pdf.rendering import PDF, render_pdf
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from dockets.discovery.answering import log_answer_reading
from dockets.discovery.asking import tell
from dockets.discovery.models import AnswerFile, DataAnswer, DataRequest, RequestFiling
from dockets.discovery.procedure import procedure_of, require_acting_for
from dockets.filing.drafts import MOST_FILES, Details, add_confidential, add_files, start_draft
from dockets.filing.sending import send_filing
from dockets.intake import Received
from dockets.models import Entry, Submission
from dockets.papers import paper_html
from dockets.participants import Participant, require_participant
from dockets.state import refresh_docket


@atomic_with_papers
def file_in_record(
    request: DataRequest, *, by: User, under_seal: bool = False, acting_for: str = ""
) -> Submission:
    """Send the clerk a request and its responses, as any party may.

    Confidential answers are left out unless they are to be filed `under_seal`.
    """
    filer = require_participant(by, request.docket, acting_for)
    _take_up(request)
    answers = list(request.answers.all())
    sealed = [each for each in answers if each.confidential and under_seal]
    if sealed and (reason := why_not_under_seal(request, filer, by)):
        raise Refused(reason, field="under_seal")
    public = _html("pdf/data_request.html", request, filer, by)
    whole = _html("pdf/data_request.html", request, filer, by, under_seal=True) if sealed else ""
    if earlier := _sent_already(request, public + whole):
        return earlier
    open_files = _files_of([each for each in answers if not each.confidential])
    sealed_files = _files_of(sealed)
    if len(open_files) + len(sealed_files) + 2 > MOST_FILES:
        raise Refused(
            f"These answers have more files than one filing can include ({MOST_FILES}). "
            "Download those that you need, and file them from the docket's page."
        )

    if answers:
        kind, title = Entry.Kind.DATA_RESPONSE, f"Response of {request.responder} to {request}"
    else:
        kind, title = Entry.Kind.DATA_REQUEST, f"{str(request).capitalize()} to {request.responder}"
    draft, name = _draft(filer, kind, title, by), f"Data request {request.number}"
    if sealed:
        add_confidential(draft, _pdf(whole, f"{name} confidential"), _pdf(public, name), by=by)
    else:
        add_files(draft, [_pdf(public, name)], by=by)
    add_files(draft, [_received(each) for each in open_files], by=by)
    for place, each in enumerate(sealed_files, start=1):
        # A sealed document's name is public, and this one's may itself be confidential.
        filename = f"Confidential attachment {place}{PurePosixPath(each.filename).suffix}"
        described = {"filename": filename, "media_type": each.media_type, "sealed": True}
        draft.files.get_or_create(file=each.file, defaults=described)
    for answer in sealed:
        log_answer_reading(answer, by)
    return _send(request, draft, public + whole, by, compels=False)


@atomic_with_papers
def move_to_compel(request: DataRequest, *, argument: str, by: User) -> Submission:
    """Send the clerk a motion that quotes a request and the objections to it."""
    require_acting_for(by, request.asker)
    _take_up(request)
    if not may_be_compelled(request):
        raise Refused(
            "You can move to compel only after an objection, or when an answer is overdue."
        )
    html = _html("pdf/motion_to_compel.html", request, request.asker, by, argument=argument)
    if earlier := _sent_already(request, html):
        return earlier
    title = f"Motion to compel {request.responder} to answer {request}"
    draft = _draft(request.asker, Entry.Kind.MOTION, title, by)
    add_files(draft, [_pdf(html, "Motion to compel")], by=by)
    tell(request.responder.people(), "compelled", [request])
    return _send(request, draft, html, by, compels=True)


def may_be_compelled(request: DataRequest) -> bool:
    """Tell whether a request has been objected to, or its response is overdue."""
    if request.in_audit or request.status == DataRequest.Status.WITHDRAWN:
        return False
    is_overdue = request.is_open and request.deadline.overdue
    return is_overdue or any(each.objection for each in request.answers.all())


def why_not_under_seal(request: DataRequest, filer: Participant, user: User) -> str:
    """Say why the user cannot file a request's confidential answers, if they cannot."""
    if request.answers.exclude(pk__in=DataAnswer.objects.visible_to(user)).exists():
        return "Only someone who may read a confidential answer can file it."
    if filer.utility and filer != request.responder:
        return (
            f"Every filer for {filer} could then read the answer, whether or not a protective "
            f"order authorizes them. Ask {request.responder} to file it."
        )
    return ""


def _take_up(request: DataRequest) -> None:
    if request.in_audit:
        raise PermissionDenied("An audit's data requests cannot be filed in the record.")
    procedure_of(request).take_up()
    request.refresh_from_db()


def _html(template: str, request: DataRequest, filer: Participant, by: User, **more: object) -> str:
    docket = request.docket
    today = docket.commission.today()
    return paper_html(template, docket, today, asked=request, filer=filer, signer=by, **more)


def _pdf(html: str, name: str) -> Received:
    return Received(ContentFile(render_pdf(html)), f"{name}.pdf", PDF)


def _files_of(answers: Sequence[DataAnswer]) -> list[AnswerFile]:
    return list(AnswerFile.objects.filter(answer__in=answers).select_related("file"))


def _received(produced: AnswerFile) -> Received:
    return Received(ContentFile(produced.file.read()), produced.filename, produced.media_type)


def _draft(filer: Participant, kind: str, title: str, by: User) -> Submission:
    details = Details(kind, title, filed_by=filer.name, on_behalf_of=filer.utility)
    return start_draft(filer.docket.commission, filer.docket, details, by=by)


def _digest(html: str) -> str:
    return sha256(html.encode()).hexdigest()


def _sent_already(request: DataRequest, html: str) -> Submission | None:
    filings = request.filings.exclude(submission__state=Submission.State.REJECTED)
    same = filings.filter(digest=_digest(html)).first()
    return same.submission if same else None


def _send(
    request: DataRequest, draft: Submission, html: str, by: User, *, compels: bool
) -> Submission:
    send_filing(draft, by=by)
    RequestFiling.objects.create(
        request=request, submission=draft, compels=compels, digest=_digest(html)
    )
    what = f"a motion to compel an answer to {request}" if compels else request
    record(request.docket, by, "data.filed", f"Sent the clerk {what}")
    refresh_docket(request.docket)
    return draft
