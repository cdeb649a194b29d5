"""Sending a filing or a comment to the clerk."""

from django.db import transaction

from accounts.history import record
from accounts.models import User
from common import clock
from common.mail.sending import queue_mail
from common.record.counters import next_number
from common.refusals import Refused
from dockets.clerks_work import refresh_clerks_work, review_of
from dockets.comments.grouping import group_comment
from dockets.confirmations import confirmable
from dockets.entries import lock
from dockets.examination.reports import reports_on
from dockets.filing.drafts import require_open, require_owner
from dockets.filing.review import accept_filing
from dockets.models import Docket, Entry, Submission
from dockets.queues import set_task


@transaction.atomic
def send_filing(draft: Submission, *, by: User) -> None:
    """Submit a draft to the clerk. Submitting it again changes nothing.

    A paper filing needs no review, and is entered immediately.
    """
    require_owner(draft, by)
    if not draft.is_draft:
        return
    require_open(draft.docket)
    if not (draft.files.exists() or (draft.kind == Entry.Kind.COMMENT and draft.text)):
        raise Refused("Add at least one file before you submit the filing.")
    for report in reports_on(draft.files.all(), draft.commission):
        if report.is_refused:
            raise Refused(report.refusal)
    draft.author, draft.email = by, "" if draft.on_paper else by.email
    receive_filing(draft)
    if draft.on_paper:
        accept_filing(draft, by=by)


@confirmable
def send_comment(email: str, docket_id: int, name: str, text: str) -> str:
    """Submit a comment from a person with no account. The address is never published."""
    docket = Docket.objects.get(pk=docket_id)
    require_open(docket)
    comment = Submission(
        commission=docket.commission,
        docket=docket,
        email=email,
        filed_by=name,
        kind=Entry.Kind.COMMENT,
        title=f"Comment of {name}",
        text=text,
    )
    receive_filing(comment)
    return (
        f"The clerk has received your comment. Its receipt number is {comment.receipt}. You will "
        "get an "
        f"e-mail when it is entered in docket {docket.number}."
    )


def receive_filing(submission: Submission) -> None:
    """Assign a filing its receipt number, and put it in the clerk's queue."""
    commission = submission.commission
    submission.state = Submission.State.SENT
    submission.receipt = next_number(f"receipts:{commission.slug}")
    submission.received_at = submission.received_at or clock.now()
    submission.save()

    checksums = [each.file_id for each in submission.files.all()]
    summary = f"Received filing {submission.receipt} from {submission.filed_by}"
    record(commission, submission.author, "filing.received", summary, files=checksums)
    if submission.docket:
        lock(submission.docket)
        group_comment(submission)
        refresh_clerks_work(submission.docket)
    else:  # It has no docket until it is accepted, so its task is queued directly.
        work = review_of(submission)
        set_task(work.key, commission, work.title, work.url, work.roles)
    if submission.email:
        queue_mail(submission.email, "dockets/mail/receipt.txt", {"submission": submission})
