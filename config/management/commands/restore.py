"""The `restore` command, which loads a backup into an empty SQLite or PostgreSQL database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from botocore.exceptions import BotoCoreError, ClientError
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from common.record.backups.restoring import restore
from common.refusals import Refused
from config.diagnosis import database_name


class Command(BaseCommand):
    help = "Restore a backup into an empty database, migrate it, and verify the record."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="the backup's folder")

    def handle(self, *, folder: Path, **options: Any) -> None:
        try:
            restore(folder)
        except (Refused, OSError, BotoCoreError, ClientError) as error:
            raise CommandError(f"Nothing was restored. {error}") from None
        self.stdout.write(f"Restored {folder} into {database_name()}.")
        call_command("verify_record", stdout=self.stdout)
