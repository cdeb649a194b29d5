"""The `backup` command, which copies the database and the files while the site runs."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from botocore.exceptions import BotoCoreError, ClientError
from django.core.management.base import BaseCommand, CommandError

from common.jobs.outcomes import Duty, note_outcome
from common.record.backups.saving import back_up
from common.refusals import Refused
from common.wording import counted
from config.diagnosis import database_name


class Command(BaseCommand):
    help = "Copy the database and every stored file into a new folder."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="the new folder to write")

    def handle(self, *, folder: Path, **options: Any) -> None:
        try:
            made = back_up(folder)
        except (Refused, OSError, BotoCoreError, ClientError) as error:
            raise _failure(f"No backup was made of {database_name()}. {error}") from None
        summary = f"Backed up {made.rows:,} rows and {made.files:,} files to {folder}."
        self.stdout.write(summary)
        for sha256, fault in made.faults.items():
            self.stdout.write(f"The file {sha256} {fault}.")
        if made.faults:
            raise _failure(
                f"The backup lacks a true copy of {counted(len(made.faults), 'file')}. Check "
                "TRUEUP_DATA or TRUEUP_S3_BUCKET, or restore the missing files from an earlier "
                "backup."
            )
        note_outcome(Duty.BACKUP, summary)


def _failure(message: str) -> CommandError:
    note_outcome(Duty.BACKUP, message, passed=False)
    return CommandError(message)
