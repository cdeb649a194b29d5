"""The `export_record` command, which writes a commission's public record to a ZIP file."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from accounts.models import Commission
from common.wording import listed
from config.api.exports import export_record


class Command(BaseCommand):
    help = "Write a commission's public record, with its schema, to a ZIP file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("commission", help="the commission's slug, such as tn")
        parser.add_argument("target", type=Path, help="the ZIP file to write")
        parser.add_argument("--files", action="store_true", help="include each public document")

    def handle(self, commission: str, target: Path, files: bool, **options: Any) -> None:
        known = {each.slug: each for each in Commission.objects.all()}
        if commission not in known:
            has = listed(known) or "none"
            raise CommandError(
                f"There is no commission {commission}. The commissions on this site are: {has}."
            )
        # An earlier export stays whole until this one is.
        partial = target.with_name(f"{target.name}.partial")
        try:
            with partial.open("wb") as file:
                try:
                    file.writelines(export_record(known[commission], files=files))
                    file.close()
                    partial.replace(target)
                finally:
                    partial.unlink(missing_ok=True)
        except OSError as error:
            raise CommandError(f"{target} was not written: {error}") from None
        self.stdout.write(f"Wrote {target} ({target.stat().st_size:,} bytes).")
