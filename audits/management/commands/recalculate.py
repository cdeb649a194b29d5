"""`recalculate`: audit a ledger from files, with no database."""

import json
from argparse import ArgumentParser
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.management.base import BaseCommand, CommandError
from msgspec import structs

from audits.management.commands._definition_flags import (
    add_definition_flags,
    definition_from,
    projections,
)
from common.spreadsheets import Answers, Remarks, TableError
from common.spreadsheets.commands import add_answer_flag, contents, how_to_answer
from ratemaking.aca import tables
from ratemaking.aca.audit import audit
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.summary import as_data, as_text
from ratemaking.errors import CannotCalculate

# DuckDB, the bill engine and the workbook writer take longer to import than a ledger takes to
# audit, so each is imported by the flag that needs it.
if TYPE_CHECKING:
    from ratemaking.aca.bills.whole import ChargesOf

REFUSED = 2
# Assumed where neither the ledger nor the definition names a unit.
_USUAL_UNIT = "CCF"
T = TypeVar("T")


class Command(BaseCommand):
    help = (
        "Audit a deferred account. The exit status is 0 whether or not there are findings, and 2 "
        "if the input is refused."
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("ledger", type=Path, nargs="+", help="one file, or one for each division")
        add("--prime", type=Path, help="monthly prime rates, where interest depends on them")
        add("--tariff", type=Path, help="the dated rates of the tariff")
        add("--opening", type=Path, help="last audited balances")
        add("--invoices", type=Path, help="suppliers' invoices")
        add("--bills", type=Path, help="the bill register")
        add("--rates", type=Path, help="every rate of the tariff, to test the bills' totals")
        add_definition_flags(parser)
        add("--seed", type=int, default=0, help="the random seed that selects the bill sample")
        add(
            "--sample",
            type=Path,
            help="write the bill sample and the largest billing errors to this CSV",
        )
        add("--workpaper", type=Path, help="write the workpaper to this xlsx workbook")
        add_answer_flag(parser)
        add("--json", action="store_true", help="print JSON instead of a table")

    def handle(self, **options: Any) -> None:
        for flag in ("sample", "rates"):
            if options[flag] and not options["bills"]:
                raise CommandError(f"--{flag} needs --bills.", returncode=REFUSED)
        remarks = Remarks()
        try:
            inputs = _read_inputs(options, remarks)
            result = audit(inputs)
            result = replace(result, unit=result.unit or _USUAL_UNIT)
            if options["workpaper"]:
                from ratemaking.aca.workbooks import workpaper_workbook

                options["workpaper"].write_bytes(workpaper_workbook(result))
            if options["sample"] and inputs.bills:
                from ratemaking.aca.bills.listing import bills_csv

                options["sample"].write_bytes(bills_csv(inputs.bills, result.definition.words))
        except TableError as error:
            message = "\n".join([str(error), *how_to_answer(error.questions)])
            raise CommandError(message, returncode=REFUSED) from None
        except CannotCalculate as error:
            raise CommandError(error, returncode=REFUSED) from None
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}.", returncode=REFUSED) from None
        for line in (
            *(f"Note: {note}" for note in remarks.notes),
            *(f"Lead: {lead}" for lead in inputs.ledger.leads),
            *how_to_answer(remarks.questions),
        ):
            self.stderr.write(line, style_func=str)
        data = options["json"]
        self.stdout.write(json.dumps(as_data(result), indent=2) if data else as_text(result))


def _read_inputs(options: dict[str, Any], remarks: Remarks) -> AuditInputs:
    answers, definition = dict(options["answer"]), definition_from(options)
    files = [contents(path) for path in options["ledger"]]
    ledger = tables.read_ledgers(files, (), answers, definition=definition)
    remarks.notes += ledger.notes
    remarks.questions += ledger.questions
    divisions = list(dict.fromkeys(account.division for account in ledger.accounts))

    def noting(path: Path, read: Callable[..., T], *args: object, **more: object) -> T:
        own = Remarks(questions=remarks.questions)
        table = read(*args, answers=answers, remarks=own, **more)
        remarks.notes += [f"{path.name}: {note}" for note in own.notes]
        return table

    def optional(name: str, read: Callable[..., T], absent: T, **more: object) -> T:
        if not (path := options[name]):
            return absent
        return noting(path, read, *contents(path), divisions, skip_unknown=True, **more)

    in_its_unit = structs.replace(
        definition, factor=structs.replace(definition.factor, unit=ledger.unit)
    )
    prime = {}
    if definition.interest.uses_prime:
        if not (path := options["prime"]):
            raise CannotCalculate(
                "This account's interest follows the prime rate. Give the rates with --prime, "
                "a fixed rate with --rate, or --interest none."
            )
        prime = noting(path, tables.read_prime, *contents(path))
    elif options["prime"]:
        remarks.notes.append("--prime was not read, because this account does not use it.")
    inputs = AuditInputs(
        ledger=ledger,
        prime=prime,
        tariff=optional("tariff", tables.read_tariff, (), definition=in_its_unit),
        opening=optional("opening", tables.read_opening, {}),
        invoices=optional("invoices", tables.read_invoices, ()),
        projected_volume=projections(options["projected_sales"], ledger.accounts),
        definition=definition,
    )
    if path := options["bills"]:
        from ratemaking.aca.bills.examination import examine_bills

        bills = noting(
            path,
            examine_bills,
            path,
            ledger,
            inputs.tariff,
            seed=options["seed"],
            definition=definition,
            whole_tariff=options["rates"] and _whole_tariff(options["rates"], answers, remarks),
        )
        if options["rates"] and not bills.whole:
            raise CannotCalculate(
                f"--rates tests the bills' totals, and {path.name} needs the columns “From”, “To” "
                "and “Total bill” for that."
            )
        for reason, count in bills.whole.untested if bills.whole else ():
            remarks.notes.append(f"{path.name}: Not tested as a whole ({count:,}): {reason}")
        return replace(inputs, bills=bills)
    return inputs


def _whole_tariff(path: Path, answers: Answers, remarks: Remarks) -> "ChargesOf":
    from ratemaking.billing.tables import read_rates

    table = read_rates(*contents(path), answers)
    remarks.notes += [f"{path.name}: {note}" for note in table.notes]
    return lambda division, customer_class: table.charges(customer_class, "", division)
