"""`check_jobs`: a health check for the workers and the scheduler."""

from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.core.cache import cache
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from common.jobs.attempts import due
from common.jobs.models import Job
from common.jobs.queue import QUICK, SLOW, SWEPT

PATIENCE = timedelta(minutes=2)


class Command(BaseCommand):
    help = "Fail if a queue has work and no one working on it, or if the sweep has stopped."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("what", choices=[QUICK, SLOW, "sweep"])

    def handle(self, *, what: str, **options: Any) -> None:
        if what == "sweep":
            if not cache.get(SWEPT):
                raise CommandError("The scheduler's sweep has not run for two minutes.")
            return
        now = timezone.now()
        working = Job.objects.filter(queue=what, state=Job.State.RUNNING, not_before__gt=now)
        if (
            due().filter(queue=what, not_before__lt=now - PATIENCE).exists()
            and not working.exists()
        ):
            raise CommandError(f"Jobs wait in the {what} queue, and no worker is taking them.")
