"""Once in each of a commission's local days, whatever depends on the date gets its turn."""

from celery import shared_task
from django.db import transaction

from accounts.models import Commission
from common.jobs.attempts import Attempt
from common.jobs.queue import job, scoped
from common.record.counters import locked_counter
from dockets import hooks


def begin_days() -> None:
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
    with attempt.finishing():
        hooks.day_began(Commission.objects.get(pk=commission_id))


shared_task(name="dockets.begin_days")(begin_days)
