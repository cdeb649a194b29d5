"""`recalculate`: audit a ledger from files, with no database."""

import json
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from django.core.management.base import BaseCommand, CommandError

from common.spreadsheets import MAX_BYTES, TableError
from ratemaking.aca import tables
from ratemaking.aca.audit import audit
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.summary import as_data, as_text
from ratemaking.errors import CannotCalculate

REFUSED = 2
T = TypeVar("T")


class Command(BaseCommand):
    help = "Audit an ACA ledger. Exits with 0, findings or not, and with 2 for refused input."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("ledger", type=Path)
        parser.add_argument("--prime", type=Path, required=True, help="monthly prime rates")
        parser.add_argument("--tariff", type=Path, help="dated PGA and ACA rates")
        parser.add_argument("--opening", type=Path, help="last audited balances")
        parser.add_argument("--invoices", type=Path, help="suppliers' invoices")
        parser.add_argument("--json", action="store_true", help="print JSON in place of a table")

    def handle(self, **options: Any) -> None:
        try:
            inputs = _read_inputs(options)
            result = audit(inputs)
        except (TableError, CannotCalculate) as error:
            raise CommandError(error, returncode=REFUSED) from None
        for note in inputs.ledger.notes:
            self.stderr.write(f"Note: {note}", style_func=str)
        data = options["json"]
        self.stdout.write(json.dumps(as_data(result), indent=2) if data else as_text(result))


def _read_inputs(paths: dict[str, Any]) -> AuditInputs:
    ledger = tables.read_ledger(*_contents(paths["ledger"]))
    divisions = [account.division for account in ledger.accounts]

    def optional(name: str, read: Callable[..., T], absent: T) -> T:
        path = paths[name]
        return read(*_contents(path), divisions, skip_unknown=True) if path else absent

    return AuditInputs(
        ledger=ledger,
        prime=tables.read_prime(*_contents(paths["prime"])),
        tariff=optional("tariff", tables.read_tariff, ()),
        opening=optional("opening", tables.read_opening, {}),
        invoices=optional("invoices", tables.read_invoices, ()),
    )


def _contents(path: Path) -> tuple[bytes, str]:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1), path.name  # Enough for the reader to refuse it.
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}.", returncode=REFUSED) from None
