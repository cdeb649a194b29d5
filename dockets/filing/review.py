"""Accepting a filing into the record, or rejecting it with a reason."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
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
from dockets.comments.grouping import group_comment
from dockets.door import Paper, enter_filing
from dockets.entries import attach, lock, lock_both
from dockets.filing.correcting import Corrections
from dockets.filing.effects import give_effect
from dockets.models import Docket, Document, Entry, Submission
from dockets.papers import paper_html
from dockets.queues import clear_task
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
    docket: Docket | None = None,
    new_docket: bool = False,
    kind: str = "",
    case_type: str = "",
    filed_by: str = "",
    share_sealed: bool = False,
    in_bulk: bool = False,
) -> Entry:
    """Accept a filing and enter it on the docket as of its receipt, with any corrections.

    `passages` are redacted from what was typed, for a public `reason`. `share_sealed` confirms that
    those admitted in another `docket` may read its sealed files. One of many that are accepted
    `in_bulk` is printed by the slow workers, so that service does not wait behind it.
    Accepting a filing again returns the same entry.
    """
    _take_up(submission, by)
    if submission.entry:
        return submission.entry
    _require_waiting(submission)
    if docket and new_docket:
        raise Refused("Enter a docket number or open a new docket, but not both.", field="docket")
    corrections, sent_to, sent_as = Corrections(submission), submission.docket, submission.kind
    docket = None if new_docket else docket or sent_to
    corrections.redirect(docket, kind, case_type, share_sealed=share_sealed)
    hooks.accepting_filing(submission)
    redaction = Redaction(submission, passages, reason) if passages else None
    if redaction:
        redaction.apply(by)
        title, caption, filed_by = map(redaction.mask.apply, (title, caption, filed_by))
    corrections.rename(title, filed_by)
    docket = docket or open_case(submission, caption or title or submission.title, by)
    if sent_to and sent_to != docket:
        lock_both(sent_to, docket)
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
    corrections.log(entry, by)
    if submission.text or not entry.pdf:
        print_cover.slow_if(in_bulk).enqueue(str(submission.pk))
    if (sent_to, sent_as) != (submission.docket, submission.kind):
        group_comment(submission)
        refresh_clerks_work(docket)
    give_effect(entry, by=by)
    _conclude(submission, sent_to, "dockets/mail/accepted.txt", corrections=corrections.made)
    hooks.filing_accepted(entry)
    return entry


@transaction.atomic
def reject_filing(submission: Submission, *, reason: str, by: User) -> None:
    """Reject a filing and send the filer the reason. It stays private and can be corrected."""
    _take_up(submission, by)
    _require_waiting(submission)
    submission.state, submission.rejection = Submission.State.REJECTED, reason
    submission.save()
    summary = f"Rejected filing {submission.receipt}"
    record(submission.commission, by, "filing.rejected", summary, reason=reason)
    _conclude(submission, submission.docket, "dockets/mail/rejected.txt")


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
        state = "still a draft" if submission.is_draft else f"already {submission.state}"
        raise Refused(f"This filing is not pending review. It is {state}.")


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


def _conclude(
    submission: Submission, sent_to: Docket | None, template: str, **context: object
) -> None:
    if sent_to:
        lock(sent_to)
        refresh_clerks_work(sent_to)
    else:
        clear_task(review_key(submission))
    if submission.email:
        queue_mail(submission.email, template, {"submission": submission, **context})
