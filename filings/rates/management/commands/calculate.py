"""`calculate`: run a rate method on a case file, with no database."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from ratemaking.errors import CannotCalculate
from ratemaking.methods.cases import LARGEST_CASE, as_data, as_text, calculate_case
from ratemaking.methods.definitions import (
    LARGEST_DEFINITION,
    defined_method,
    definition_warnings,
    read_definition,
)

REFUSED = 2


class Command(BaseCommand):
    help = "Run a rate method on a case file. Exits with 2 for refused input."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("case", type=Path, help="JSON with a method and its inputs")
        parser.add_argument("--json", action="store_true", help="print JSON, not a workpaper")
        parser.add_argument("--definition", type=Path, help="TOML that defines the method")

    def handle(self, **options: Any) -> None:
        method, warnings = None, []
        if path := options.get("definition"):
            with _refusing(path):
                definition = read_definition(_text(path))
                method = defined_method(definition)
                warnings = [str(each) for each in definition_warnings(definition)]
            for warning in warnings:
                self.stderr.write(f"Warning: {path.name}: {warning}", self.style.WARNING)
        with _refusing(path := options["case"]), path.open("rb") as file:
            result = calculate_case(file.read(LARGEST_CASE + 1), path.name, method)
        if options["json"]:
            self.stdout.write(json.dumps(as_data(result) | {"warnings": warnings}, indent=2))
        else:
            self.stdout.write(as_text(result, method))


def _text(path: Path) -> str:
    with path.open(encoding="utf-8") as file:
        return file.read(LARGEST_DEFINITION + 1)


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}.", returncode=REFUSED) from None
    except UnicodeDecodeError:
        raise CommandError(f"{path.name}: Save it as UTF-8 text.", returncode=REFUSED) from None
    except CannotCalculate as error:
        raise CommandError(f"{path.name}: {error}", returncode=REFUSED) from None
