"""Declaring, queueing and running jobs."""

import logging
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import Any, Concatenate, Generic, ParamSpec

from celery import current_app
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.module_loading import import_string

from common.jobs.attempts import Attempt, Superseded, due
from common.jobs.models import Job

logger = logging.getLogger(__name__)
P = ParamSpec("P")

RESEND_AFTER = timedelta(seconds=20)
FIRST_RETRY = timedelta(seconds=10)
_UNEXPECTED = "Something went wrong on the site's side. Its log has the details."


class Stop(Exception):
    """The job cannot succeed as things stand. People see the message."""


class TryAgain(Exception):
    """The job may succeed later. People see the message."""


@dataclass(frozen=True)
class Handler(Generic[P]):
    function: Callable[Concatenate[Attempt, P], None]
    attempts: int
    # Called with the message and the job's arguments, in the transaction that marks the failure.
    on_failure: Callable[..., None] | None

    def enqueue(self, *args: P.args, **kwargs: P.kwargs) -> Job:
        """Arguments are positional and must fit JSON. The worker hears of it after commit."""
        if kwargs:
            raise TypeError("A job's arguments are positional.")
        name = f"{self.function.__module__}.{self.function.__name__}"
        row = Job.objects.create(handler=name, arguments=list(args))
        transaction.on_commit(partial(_send, row.pk))
        return row


def job(
    *, attempts: int = 3, on_failure: Callable[..., None] | None = None
) -> Callable[[Callable[Concatenate[Attempt, P], None]], Handler[P]]:
    """Declare a job. It makes its changes inside `with attempt.finishing():`."""
    return lambda function: Handler(function, attempts, on_failure)


def run(job_id: uuid.UUID | str) -> None:
    if not (attempt := Attempt.claim(job_id)):
        return
    handler: Handler[Any] = import_string(attempt.job.handler)
    try:
        if attempt.job.attempts > handler.attempts:
            raise Stop("The job was interrupted each time that it ran.")
        with attempt.holding_lease():
            handler.function(attempt, *attempt.job.arguments)
        attempt.end(Job.State.DONE)
    except Superseded:
        logger.warning("Job %s was finished by another attempt.", job_id)
    except Stop as stop:
        _fail(attempt, handler, str(stop))
    except TryAgain as delay:
        _retry(attempt, handler, str(delay))
    except Exception:
        logger.exception("Job %s (%s) raised an error.", job_id, attempt.job.handler)
        _retry(attempt, handler, _UNEXPECTED)


def run_due() -> None:
    """Run every job that is due in this process, with no worker."""
    while waiting := due().order_by("created_at").first():
        run(waiting.pk)


def sweep() -> None:
    """Send again each job whose message was lost, whose worker died or whose retry is due."""
    unheard = Q(sent_at__lt=timezone.now() - RESEND_AFTER) | Q(sent_at__lt=F("not_before"))
    for job_id in due().filter(unheard).order_by("created_at").values_list("pk", flat=True)[:200]:
        Job.objects.filter(pk=job_id).update(sent_at=timezone.now())
        _send(job_id)


def _send(job_id: uuid.UUID) -> None:
    try:
        current_app.send_task("jobs.run", [str(job_id)])
    except Exception as error:  # Whatever the broker's trouble, the row is safe for the sweep.
        logger.warning("The broker did not take job %s: %s", job_id, error)


def _retry(attempt: Attempt, handler: Handler[Any], message: str) -> None:
    if attempt.job.attempts < handler.attempts:
        attempt.postpone(FIRST_RETRY * 3 ** (attempt.job.attempts - 1), message)
    else:
        _fail(attempt, handler, message)


@transaction.atomic
def _fail(attempt: Attempt, handler: Handler[Any], message: str) -> None:
    if attempt.end(Job.State.FAILED, message) and handler.on_failure:
        handler.on_failure(message, *attempt.job.arguments)
