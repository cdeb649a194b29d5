"""The clerk accepts a filing into the record, or rejects it with a reason."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import files_for, require
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.mail.sending import queue_mail
from common.pdf.rendering import PDF, render_pdf
from common.record.files import plain_filename, store
from common.refusals import Refused
from dockets import hooks
from dockets.cases import open_case
from dockets.clerks_work import refresh_clerks_work
from dockets.clerks_work import review_key as review_key
from dockets.deadlines import set_deadline
from dockets.door import Paper, enter_filing
from dockets.entries import attach, lock
from dockets.models import Document, Entry, Submission
from dockets.motions import follow_response
from dockets.papers import paper_html
from dockets.parties import note_party
from dockets.queues import clear_task
from dockets.service import serve
from dockets.service_lists import list_filer
from dockets.withholding.redacting import Redaction


@transaction.atomic
def accept_filing(
    submission: Submission,
    *,
    by: User,
    title: str = "",
    caption: str = "",
    passages: Sequence[str] = (),
    reason: str = "",
) -> Entry:
    """Enter a filing as of its receipt. Accepting again gives the same entry.

    `passages` are redacted from what was typed, for a public `reason`.
    """
    _take_up(submission, by)
    if submission.entry:
        return submission.entry
    _require_waiting(submission)
    hooks.accepting_filing(submission)
    redaction = Redaction(submission, passages, reason) if passages else None
    if redaction:
        redaction.apply(by)
        title, caption = redaction.mask.apply(title), redaction.mask.apply(caption)
    docket = submission.docket or open_case(submission, caption or submission.title, by)
    entry = enter_filing(
        docket,
        kind=submission.kind,
        title=title or submission.title,
        filed_by=submission.filed_by,
        by=submission.author,
        received_at=submission.received_at,
        utility=submission.on_behalf_of,
        papers=_papers(submission),
        reviewed=True,
        responds_to=submission.responds_to,
    )
    if redaction:
        redaction.give_notice(entry, by)
    submission.state, submission.entry = Submission.State.ACCEPTED, entry
    submission.save()
    record(docket, by, "filing.accepted", f"Accepted filing {submission.receipt}")
    if submission.text or not entry.pdf:
        print_cover.enqueue(str(submission.pk))

    for rule in docket.commission.profile.deadlines:
        if rule.after == entry.kind:
            due = f"{rule.title} (entry {entry.number})"
            set_deadline(docket, due, rule.period, entry.filed_on, kept_by_clerk=True)
    note_party(entry)
    follow_response(entry, outcome=submission.outcome, by=by)
    if entry.kind != Entry.Kind.COMMENT:
        serve(entry)
    rules = docket.commission.profile.filing_type(entry.kind)
    author, utility = submission.author, submission.on_behalf_of
    # A filer may have been removed while the filing was under review.
    if author and utility and not files_for(author, utility):
        author = None
    if author and not submission.on_paper and rules and rules.joins_service_list:
        list_filer(docket, author, submission.filed_by)
    _conclude(submission, "dockets/mail/accepted.txt")
    hooks.filing_accepted(entry)
    return entry


@transaction.atomic
def reject_filing(submission: Submission, *, reason: str, by: User) -> None:
    """Nothing of it becomes public. Its author keeps it, and can correct it."""
    _take_up(submission, by)
    _require_waiting(submission)
    submission.state, submission.rejection = Submission.State.REJECTED, reason
    submission.save()
    summary = f"Rejected filing {submission.receipt}"
    record(submission.commission, by, "filing.rejected", summary, reason=reason)
    _conclude(submission, "dockets/mail/rejected.txt")


@job()
def print_cover(attempt: Attempt, submission_id: str, redacts_id: int | None = None) -> None:
    """Print what was typed, so that every entry has a PDF, which can be sealed like any other.

    After words are withheld it is printed again, as the public version of the earlier one.
    """
    html = _cover_html(submission_id)
    file = store(render_pdf(html))
    with attempt.finishing():
        submission = Submission.objects.get(pk=submission_id)
        entry = submission.entry
        assert entry
        lock(entry.docket)
        if html != _cover_html(submission_id):  # Words were withheld while it was being printed.
            print_cover.enqueue(submission_id, redacts_id)
            return
        attach(
            entry,
            file,
            title=entry.get_kind_display() if submission.text else "Cover sheet",
            filename=cover_name(entry),
            media_type=PDF,
            redacts=entry.documents.filter(pk=redacts_id or 0).first(),
            stamp=False,
        )


def cover_name(entry: Entry) -> str:
    return f"{entry.docket.number}-entry-{entry.number}.pdf"


def is_cover(document: Document) -> bool:
    """Say whether the site printed a document from what its filer typed."""
    entry = document.entry
    return document.filename == plain_filename(cover_name(entry)) and hasattr(entry, "submission")


def _cover_html(submission_id: str) -> str:
    submission = Submission.objects.get(pk=submission_id)
    entry = submission.entry
    assert entry
    return paper_html("pdf/cover.html", entry.docket, entry.filed_on, submission=submission)


def _take_up(submission: Submission, by: User) -> None:
    require(by, submission.commission, Role.CLERK)
    submission.refresh_from_db(from_queryset=Submission.objects.select_for_update())


def _require_waiting(submission: Submission) -> None:
    if submission.state != Submission.State.SENT:
        raise Refused(f"This filing is not with the clerk: it is {submission.state}.")


def _papers(submission: Submission) -> list[Paper]:
    return [
        Paper(
            each.file,
            PurePosixPath(each.filename).stem,
            each.filename,
            each.media_type,
            sealed=each.sealed,
            redacts=each.redacts.file if each.redacts else None,
        )
        for each in submission.files.select_related("file", "redacts__file")
    ]


def _conclude(submission: Submission, template: str) -> None:
    if submission.docket:
        refresh_clerks_work(submission.docket)
    else:
        clear_task(review_key(submission))
    if submission.email:
        queue_mail(submission.email, template, {"submission": submission})
