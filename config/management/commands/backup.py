"""`backup`: the database and the files, while the site runs."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.record.backups.saving import back_up
from common.refusals import Refused


class Command(BaseCommand):
    help = "Copy the database and every stored file into a new folder."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path)

    def handle(self, *, folder: Path, **options: Any) -> None:
        try:
            rows, files = back_up(folder)
        except (Refused, OSError) as error:
            raise CommandError(f"No backup was made. {error}") from None
        self.stdout.write(f"Backed up {rows:,} rows and {files:,} files to {folder}.")
