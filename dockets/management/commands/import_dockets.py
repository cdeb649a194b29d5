"""`import_dockets`: load an earlier system's dockets from a table and a folder of files."""

from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from typing import Any

from django.core.checks import Tags
from django.core.management.base import BaseCommand, CommandError

from accounts.models import Commission
from common.refusals import Refused
from common.spreadsheets import MAX_BYTES, TableError
from dockets.importing.loading import count_new, load_docket
from dockets.importing.plan import read_plan
from dockets.importing.reading import ReadingAhead

REFUSED = 2


class Command(BaseCommand):
    help = "Load dockets from a table and a folder. Running it again adds only what is missing."
    # The other checks would load every page's code before a file could be read.
    requires_system_checks = (Tags.database,)

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("table", type=Path, help="a table with one row for each file")
        parser.add_argument("folder", type=Path, help="the folder that contains the files")
        parser.add_argument(
            "--commission",
            help="the commission's short name in URLs, such as tn; required if there are several",
        )
        parser.add_argument(
            "--dry-run", action="store_true", help="check and count, but load nothing"
        )

    def handle(self, *, table: Path, folder: Path, dry_run: bool, **options: Any) -> None:
        commission = _commission(options["commission"])
        try:
            with table.open("rb") as file:
                plan = read_plan(commission, file.read(MAX_BYTES + 1), table.name, folder)
            counts = [count_new(commission, docket) for docket in plan.dockets]
        except (TableError, Refused, OSError) as error:
            raise CommandError(f"Nothing was loaded.\n{error}", returncode=REFUSED) from None

        for note in plan.notes:
            self.stdout.write(f"Note: {note}")
        rows = list(zip(plan.dockets, counts, strict=True))
        with ReadingAhead(docket for docket, new in rows if new.total() and not dry_run) as reading:
            for n, (docket, new) in enumerate(rows, start=1):
                is_loaded = new.total() and not dry_run
                for held in load_docket(commission, docket, reading) if is_loaded else ():
                    self.stdout.write(f"Held under seal for the clerk's review: {held.path.name}")
                self.stdout.write(f"[{n}/{len(counts)}] {docket.number}: {_worded(new)}")
                self.stdout.flush()
        total = _worded(sum(counts, Counter()))
        self.stdout.write(f"Dry run. It would add: {total}" if dry_run else f"Added: {total}")


def _commission(slug: str | None) -> Commission:
    found = list(Commission.objects.filter(slug=slug) if slug else Commission.objects.all())
    if len(found) != 1:
        known = ", ".join(Commission.objects.values_list("slug", flat=True)) or "none"
        raise CommandError(f"Name a commission with --commission ({known}).", returncode=REFUSED)
    return found[0]


def _worded(new: Counter[str]) -> str:
    counted = [f"{name} {new[name]:,}" for name in ("dockets", "entries", "files") if new[name]]
    return ", ".join(counted) or "nothing new"
