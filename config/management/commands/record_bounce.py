"""The `record_bounce` command, which reads a returned message from a pipe or a file."""

import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.mail.bounces import record_bounce


class Command(BaseCommand):
    help = "Record a delivery failure report for a message that the site sent."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", nargs="?", type=Path, help="the report (default: standard input)"
        )

    def handle(self, *, file: Path | None, **options: Any) -> None:
        try:
            raw = file.read_bytes() if file else sys.stdin.buffer.read()
        except OSError as error:
            raise CommandError(f"The report cannot be read: {error}") from None
        # Other mail is not an error, since a mail server would return it to its sender.
        job = record_bounce(raw)
        self.stdout.write(
            job.message if job else "This message does not report a new delivery failure."
        )
