"""`calculate`: run a rate method on a case file, with no database."""

import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from ratemaking.errors import CannotCalculate
from ratemaking.methods.cases import LARGEST_CASE, as_data, as_text, calculate_case

REFUSED = 2


class Command(BaseCommand):
    help = "Run a rate method on a case file. Exits with 2 for refused input."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("case", type=Path, help="JSON with a method and its inputs")
        parser.add_argument("--json", action="store_true", help="print JSON, not a workpaper")

    def handle(self, **options: Any) -> None:
        path = options["case"]
        try:
            with path.open("rb") as file:
                result = calculate_case(file.read(LARGEST_CASE + 1), path.name)
        except OSError as error:
            raise CommandError(f"{path}: {error.strerror}.", returncode=REFUSED) from None
        except CannotCalculate as error:
            raise CommandError(f"{path.name}: {error}", returncode=REFUSED) from None
        data = options["json"]
        self.stdout.write(json.dumps(as_data(result), indent=2) if data else as_text(result))
