"""Declaring, queueing and running jobs."""

import logging
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial
from typing import Any, Concatenate, Generic, ParamSpec

from celery import current_app
from django.core.cache import cache
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.module_loading import import_string

from common.jobs.attempts import Attempt, Superseded, blocked, due
from common.jobs.models import Job

logger = logging.getLogger(__name__)
P = ParamSpec("P")

QUICK, SLOW = "quick", "slow"
# Given to each new job. A request sets it, and a job hands it on to those that it queues.
scope: ContextVar[str] = ContextVar("job_scope", default="")

SWEPT = "swept"
RESEND_AFTER = timedelta(seconds=20)
FIRST_RETRY = timedelta(seconds=10)
BLOCKED_RETRY = timedelta(minutes=1)
_UNEXPECTED = "An unexpected error occurred. The details are in the server's log."


class Stop(Exception):
    """The job cannot succeed as things stand. People see the message."""


class TryAgain(Exception):
    """The job may succeed later. People see the message."""


class Blocked(TryAgain):
    """The site's own setup is at fault. The job waits for as long as the correction takes."""

    def __init__(self, message: str, *, blocks_all: bool = False) -> None:
        super().__init__(message)
        # The other blocked jobs would meet the same fault, and need not each find that out.
        self.blocks_all = blocks_all


@dataclass(frozen=True)
class Handler(Generic[P]):
    """A declared job: its function, its number of attempts and its queue."""

    function: Callable[Concatenate[Attempt, P], None]
    attempts: int
    # Called with the message and the job's arguments, in the transaction that marks the failure.
    on_failure: Callable[..., None] | None
    slow: bool

    @property
    def name(self) -> str:
        return f"{self.function.__module__}.{self.function.__name__}"

    def slow_if(self, is_slow: object) -> "Handler[P]":
        """Send the job to the slow queue if `is_slow`, for one that only some inputs make long."""
        return replace(self, slow=bool(is_slow))

    def enqueue(self, *args: P.args, **kwargs: P.kwargs) -> Job:
        """Queue the job, to run after the commit. Arguments must be positional and fit JSON."""
        if kwargs:
            raise TypeError("A job's arguments are positional.")
        queue = SLOW if self.slow else QUICK
        row = Job.objects.create(
            handler=self.name, arguments=list(args), queue=queue, scope=scope.get()
        )
        transaction.on_commit(partial(_send, row))
        return row


def job(
    *, attempts: int = 3, on_failure: Callable[..., None] | None = None, slow: bool = False
) -> Callable[[Callable[Concatenate[Attempt, P], None]], Handler[P]]:
    """Declare a job. It makes its changes inside `with attempt.finishing():`.

    One that may take minutes is `slow`, and has its own workers, so that it holds up no other.
    """
    return lambda function: Handler(function, attempts, on_failure, slow)


@contextmanager
def scoped(name: str) -> Iterator[None]:
    """Return `name` as their scope to the jobs that are queued inside the block."""
    outer = scope.set(name)
    try:
        yield
    finally:
        scope.reset(outer)


def run(job_id: uuid.UUID | str) -> None:
    """Claim and run one attempt at a job, and record its outcome."""
    if not (attempt := Attempt.claim(job_id)):
        return
    handler: Handler[Any] = import_string(attempt.job.handler)
    started = time.monotonic()
    try:
        if attempt.job.attempts > handler.attempts:
            raise TryAgain("The job was interrupted each time that it ran.")
        with attempt.holding_lease(), scoped(attempt.job.scope):
            handler.function(attempt, *attempt.job.arguments)
        attempt.end(Job.State.DONE)
    except Superseded:
        logger.warning("Job %s was finished by another attempt.", job_id)
    except Stop as stop:
        _fail(attempt, handler, str(stop), stopped=True)
    except Blocked as fault:
        _block(attempt, fault)
    except TryAgain as delay:
        _retry(attempt, handler, str(delay))
    except Exception:
        logger.exception("Job %s (%s) raised an error.", job_id, attempt.job.handler)
        _retry(attempt, handler, _UNEXPECTED)
    finally:
        facts = {"job": job_id, "handler": attempt.job.handler, "attempt": attempt.job.attempts}
        logger.info("job", extra=facts | {"ms": round(1000 * (time.monotonic() - started))})


@transaction.atomic
def run_again(failed: Job) -> None:
    """Queue a failed job again, or retry a blocked one at once."""
    fresh = {"attempts": 0, "percent": 0, "message": "", "finished_at": None}
    row, now = Job.objects.filter(pk=failed.pk), timezone.now()
    revived = row.filter(state=Job.State.FAILED).update(
        state=Job.State.WAITING, not_before=now, **fresh
    )
    if revived or row.filter(state=Job.State.WAITING, blocked=True).update(not_before=now):
        transaction.on_commit(partial(_send, failed))


def give_up(waiting: Job) -> bool:
    """Fail a blocked job, unless a worker has taken it up meanwhile."""
    reason = f"Staff stopped trying. {waiting.message}"
    return _fail_unclaimed(waiting, Q(state=Job.State.WAITING, blocked=True), reason)


def fail_afterwards(done: Job, message: str) -> bool:
    """Fail a job that had seemed to succeed, as when its message is returned."""
    return _fail_unclaimed(done, Q(state=Job.State.DONE), message)


def run_due(*, leaving: Iterable[Handler] = ()) -> None:
    """Run the jobs that are due in this process, with no worker, except those of `leaving`."""
    left = [each.name for each in leaving]
    while waiting := due().exclude(handler__in=left).order_by("created_at").first():
        run(waiting.pk)


def sweep() -> None:
    """Send again each job whose message was lost, whose worker died or whose retry is due."""
    cache.set(SWEPT, True, 120)
    unheard = Q(sent_at__lt=timezone.now() - RESEND_AFTER) | Q(sent_at__lt=F("not_before"))
    for queue in (QUICK, SLOW):
        for row in due().filter(unheard, queue=queue).order_by("created_at").only("queue")[:100]:
            Job.objects.filter(pk=row.pk).update(sent_at=timezone.now())
            _send(row)


def _send(row: Job) -> None:
    try:
        current_app.send_task("jobs.run", [str(row.pk)], queue=row.queue)
    except Exception as error:  # Whatever the broker's trouble, the row is safe for the sweep.
        logger.warning("The broker did not take job %s: %s", row.pk, error)


def _block(attempt: Attempt, fault: Blocked) -> None:
    logger.error("Job %s waits for the site's setup to be corrected: %s", attempt.job.pk, fault)
    attempt.block(BLOCKED_RETRY, str(fault))
    if fault.blocks_all:
        # Hundreds of wrong passwords would lock the account, and of time-outs, fill the workers.
        waiting = blocked().filter(state=Job.State.WAITING)
        waiting.update(not_before=timezone.now() + BLOCKED_RETRY, message=str(fault))


def _retry(attempt: Attempt, handler: Handler[Any], message: str) -> None:
    if attempt.job.attempts < handler.attempts:
        attempt.postpone(FIRST_RETRY * 3 ** (attempt.job.attempts - 1), message)
    else:
        _fail(attempt, handler, message)


@transaction.atomic
def _fail(attempt: Attempt, handler: Handler[Any], message: str, *, stopped: bool = False) -> None:
    if attempt.end(Job.State.FAILED, message, stopped=stopped) and handler.on_failure:
        handler.on_failure(message, *attempt.job.arguments)


@transaction.atomic
def _fail_unclaimed(row: Job, expected: Q, message: str) -> bool:
    ended = {"state": Job.State.FAILED, "message": message, "finished_at": timezone.now()}
    if not Job.objects.filter(expected, pk=row.pk).update(stopped=True, blocked=False, **ended):
        return False
    row.refresh_from_db()
    if on_failure := import_string(row.handler).on_failure:
        on_failure(message, *row.arguments)
    return True
