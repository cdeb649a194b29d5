"""The daily jobs, which run once in each of a commission's local days."""

import logging

from celery import shared_task
from django.db import transaction

from accounts.models import Commission
from common.jobs.attempts import Attempt
from common.jobs.queue import TryAgain, job, scoped
from common.record.counters import locked_counter
from dockets import hooks

logger = logging.getLogger(__name__)


def begin_days() -> None:
    """Queue the daily job of each commission whose local date has changed."""
    for commission in Commission.objects.all():
        with transaction.atomic():
            last, today = locked_counter(f"day:{commission.slug}"), commission.today().toordinal()
            if last.value < today:
                last.value = today
                last.save()
                with scoped(commission.slug):
                    begin_day.enqueue(commission.pk)


@job()
def begin_day(attempt: Attempt, commission_id: int) -> None:
    """Do the day's duties in order, each in a transaction of its own.

    One that fails becomes a job by itself, which is retried and then shown to staff.
    """
    commission = Commission.objects.get(pk=commission_id)
    for name in hooks.day_began.by_name():
        if not _do(name, commission):
            daily_duty.enqueue(commission_id, name)


@job()
def daily_duty(attempt: Attempt, commission_id: int, name: str) -> None:
    """Retry one daily duty that failed."""
    commission = Commission.objects.get(pk=commission_id)
    with attempt.finishing():
        if not _do(name, commission):
            duty = name.rpartition(".")[2].replace("_", " ")
            raise TryAgain(f"The daily task “{duty}” failed. The site's log has the details.")


def _do(name: str, commission: Commission) -> bool:
    try:
        transaction.atomic(hooks.day_began.by_name()[name])(commission)
    except Exception:
        logger.exception("The daily duty %s failed for %s.", name, commission.slug)
        return False
    return True


shared_task(name="dockets.begin_days")(begin_days)
