"""The `check_jobs` command, a health check for the workers and the scheduler."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.jobs.health import PATIENCE, mail_trouble, queue_trouble, sweep_trouble
from common.jobs.queue import QUICK, SLOW

__all__ = ["PATIENCE", "Command"]


class Command(BaseCommand):
    help = "Fail if a queue has work and no worker, mail cannot be sent, or the sweep has stopped."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("what", choices=[QUICK, SLOW, "sweep"], help="what to check")

    def handle(self, *, what: str, **options: Any) -> None:
        trouble = sweep_trouble() if what == "sweep" else queue_trouble(what)
        if what == QUICK:
            trouble = trouble or mail_trouble()
        if trouble:
            raise CommandError(trouble)
