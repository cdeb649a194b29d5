"""One worker's attempt at a job: its lease, its progress and its right to finish."""

import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.db import DatabaseError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from common.jobs.models import Job

LEASE = timedelta(seconds=40)
_UNFINISHED = (Job.State.WAITING, Job.State.RUNNING)


class Superseded(Exception):
    """Another attempt has taken the job over."""


class Attempt:
    def __init__(self, job: Job) -> None:
        self.job = job

    @classmethod
    def claim(cls, job_id: uuid.UUID | str) -> "Attempt | None":
        """Take the job, unless it has finished, is not yet due, or is held by a live worker."""
        claim, now = uuid.uuid4(), timezone.now()
        due().filter(pk=job_id).update(
            state=Job.State.RUNNING, claim=claim, attempts=F("attempts") + 1, not_before=now + LEASE
        )
        job = Job.objects.filter(pk=job_id, claim=claim).first()
        return cls(job) if job else None

    def absorb_repeats(self) -> None:
        """End the waiting jobs that ask for the same work, before this one reads the record.

        The acts that queued them have committed, so this attempt will see what they changed.
        """
        same = Job.objects.filter(handler=self.job.handler, arguments=self.job.arguments)
        done = {"state": Job.State.DONE, "percent": 100, "finished_at": timezone.now()}
        same.filter(state=Job.State.WAITING).update(**done)

    def progress(self, percent: int, message: str) -> None:
        self._row().update(percent=percent, message=message)

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """The transaction for the job's effects. It commits for one attempt only."""
        with transaction.atomic():
            if not self.end(Job.State.DONE):
                raise Superseded
            yield

    def end(self, state: Job.State, message: str = "", *, stopped: bool = False) -> bool:
        ended = {"state": state, "message": message, "finished_at": timezone.now()}
        return bool(self._row().update(percent=100, stopped=stopped, blocked=False, **ended))

    def postpone(self, delay: timedelta, message: str) -> None:
        later = timezone.now() + delay
        self._row().update(
            state=Job.State.WAITING, not_before=later, message=message, blocked=False
        )

    def block(self, delay: timedelta, message: str) -> None:
        """Postpone the job, without counting this attempt against it."""
        waiting = {"state": Job.State.WAITING, "not_before": timezone.now() + delay}
        self._row().update(blocked=True, attempts=F("attempts") - 1, message=message, **waiting)

    @contextmanager
    def holding_lease(self) -> Iterator[None]:
        """Renew the lease while the job runs, so that it lapses only if the worker dies."""
        over = threading.Event()

        def renew() -> None:
            while not over.wait(LEASE.total_seconds() / 4):
                with suppress(DatabaseError):
                    self._row().update(not_before=timezone.now() + LEASE)
                connection.close()

        threading.Thread(target=renew, daemon=True).start()
        try:
            yield
        finally:
            over.set()

    def _row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, claim=self.job.claim, state=Job.State.RUNNING)


def due() -> QuerySet[Job]:
    return Job.objects.filter(state__in=_UNFINISHED, not_before__lte=timezone.now())


def blocked() -> QuerySet[Job]:
    return Job.objects.filter(state__in=_UNFINISHED, blocked=True)
