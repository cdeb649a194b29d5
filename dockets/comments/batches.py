"""Accepting or rejecting many comments by one decision."""

from collections.abc import Sequence

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.jobs.attempts import Attempt
from common.jobs.queue import Stop, job
from common.refusals import Refused
from common.wording import counted
from dockets.clerks_work import refresh_clerks_work
from dockets.comments.models import Batch, Comment
from dockets.comments.queue import MOST_AT_ONCE
from dockets.entries import lock
from dockets.filing.review import accept_filing, reject_filing
from dockets.models import Docket, Submission

# Other jobs, such as service, take their turn after so many comments.
_IN_ONE_JOB = 20


def accept_comments(docket: Docket, *, receipts: Sequence[int], by: User) -> Batch:
    """Accept the comments with these receipt numbers, and queue a job to enter them.

    The whole request is refused if any comment requires individual review. Comments that have
    already been decided are skipped.
    """
    return _decide(docket, receipts, "", by)


def reject_comments(docket: Docket, *, receipts: Sequence[int], reason: str, by: User) -> Batch:
    """Reject the comments that have these receipt numbers. A job tells each sender the reason."""
    if not reason:
        raise Refused("Give the reason for rejecting these comments.", field="reason")
    return _decide(docket, receipts, reason, by)


@transaction.atomic
def _decide(docket: Docket, receipts: Sequence[int], rejection: str, by: User) -> Batch:
    require(by, docket.commission, Role.CLERK)
    if not 0 < len(receipts) <= MOST_AT_ONCE:
        raise Refused(f"Choose from 1 to {MOST_AT_ONCE} comments.")
    lock(docket)
    named = Comment.objects.filter(submission__receipt__in=receipts, group__docket=docket)
    if unknown := set(receipts).difference(named.values_list("submission__receipt", flat=True)):
        raise Refused(
            f"Filing {min(unknown)} is not a comment in {docket}, or its files are still being "
            "processed."
        )
    waiting = named.filter(submission__state=Submission.State.SENT, batch=None)
    if not rejection and (held := waiting.exclude(caution="").first()):
        raise Refused(f"Review comment {held.submission.receipt} by itself. {held.caution}")
    if not (chosen := dict(waiting.values_list("pk", "submission__receipt"))):
        raise Refused("These comments have already been decided.")
    batch = Batch.objects.create(
        docket=docket, decided_by=by, count=len(chosen), rejection=rejection
    )
    Comment.objects.filter(pk__in=list(chosen)).update(batch=batch)
    verb = "Rejected" if rejection else "Accepted"
    summary = f"{verb} {counted(batch.count, 'comment')} together"
    receipts = sorted(filter(None, chosen.values()))
    record(docket, by, f"comments.{verb.lower()}", summary, receipts=receipts)
    refresh_clerks_work(docket)
    carry_out.enqueue(batch.pk)
    return batch


def _return_to_queue(reason: str, batch_id: int) -> None:
    batch = Batch.objects.get(pk=batch_id)
    lock(batch.docket)
    batch.comments.filter(submission__state=Submission.State.SENT).update(batch=None)
    refresh_clerks_work(batch.docket)


@job(on_failure=_return_to_queue)
def carry_out(attempt: Attempt, batch_id: int) -> None:
    """Decide the next few comments of a batch, each by the usual act in its own transaction."""
    batch = Batch.objects.get(pk=batch_id)
    waiting = Submission.objects.filter(comment__batch=batch, state=Submission.State.SENT)
    for submission in waiting.order_by("receipt")[:_IN_ONE_JOB]:
        try:
            if batch.rejection:
                reject_filing(submission, reason=batch.rejection, by=batch.decided_by)
            else:
                accept_filing(submission, by=batch.decided_by, in_bulk=True)
        except (Refused, PermissionDenied) as refusal:
            if waiting.filter(pk=submission.pk).exists():  # Otherwise a clerk has just decided it.
                raise Stop(f"Comment {submission.receipt} was not decided. {refusal}") from None
    with attempt.finishing():
        if waiting.exists():
            carry_out.enqueue(batch_id)
