"""`price`: price a bill from a table of rates or from URDB records, with no database."""

import json
import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django.core.management.base import BaseCommand, CommandError

from common.spreadsheets import TableError
from common.spreadsheets.commands import add_answer_flag, contents, how_to_answer
from common.spreadsheets.dates import date_readings
from ratemaking.billing import Readings, Usage, metering, urdb
from ratemaking.billing.printing import as_text
from ratemaking.billing.reports import Data, priced, priced_records
from ratemaking.billing.tables import read_rates
from ratemaking.errors import CannotCalculate, InputNeeded
from ratemaking.units import UNITS, unit_in

REFUSED = 2

# The flag that gives each input that a bill may need.
_FLAGS = {
    "readings": "--load",
    "demand": "--demand",
    "unit": "--unit",
    "heat_factor": "--heat-factor",
    "power_factor": "--power-factor",
    "holidays": "--holiday",
}
_FIGURE = re.compile(r"-?(?:(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)")


class Command(BaseCommand):
    help = "Price a bill, or each month of hourly use. Exits with 2 for refused input."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("tariff", type=Path, help="a table of rates, or URDB records as JSON")
        add("--class", default="", help="the customer's class, where the table has several")
        add("--service", default="", help="the customer's service, if there are several")
        add("--division", default="", help="the customer's division, if there are several")
        add("--usage", type=_figure, help="the quantity used between the two dates")
        add("--from", type=_day, metavar="DATE", help="the date of the first reading")
        add("--to", type=_day, metavar="DATE", help="the date of the second reading (not billed)")
        add(
            "--load",
            type=Path,
            help="hourly use, as a table or Green Button XML, in place of --usage",
        )
        add("--time-zone", type=_zone, help="such as America/Chicago, for a load with times in UTC")
        add("--unit", type=_unit, default="", help="the unit of --usage, if not the tariff's")
        add("--heat-factor", type=_figure, help="therms in a CCF, or GJ in 1,000 m³")
        add("--whole-units", action="store_true", help="round the converted usage to whole units")
        add("--demand", type=_figure, help="the period's highest demand")
        add(
            "--earlier-peaks",
            type=_figure,
            nargs="+",
            default=[],
            help="for a ratchet, latest first",
        )
        add("--power-factor", type=_figure, help="turns a load's kW into kVA")
        add("--holiday", type=_day, nargs="*", action="extend", help="holidays, if none are listed")
        add_answer_flag(parser)
        add("--json", action="store_true", help="print JSON in place of a table")

    def handle(self, **options: Any) -> None:
        try:
            for number, data in enumerate(self._priced(options)):
                text = json.dumps(data) if options["json"] else "\n" * bool(number) + as_text(data)
                self.stdout.write(text)
        except TableError as error:
            message = "\n".join([str(error), *how_to_answer(error.questions)])
            raise CommandError(message, returncode=REFUSED) from None
        except InputNeeded as error:
            message = f"{error} See {_FLAGS[error.name]}."
            raise CommandError(message, returncode=REFUSED) from None
        except CannotCalculate as error:
            raise CommandError(error, returncode=REFUSED) from None
        except BrokenPipeError:
            return
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}.", returncode=REFUSED) from None

    def _priced(self, options: dict[str, Any]) -> Iterable[Data]:
        content, name = contents(options["tariff"], urdb.MOST_BYTES)
        use, factor = self._use(options), options["power_factor"]
        if urdb.is_json(content):
            return priced_records(urdb.read_records(content), use, power_factor=factor)
        table = read_rates(content, name, dict(options["answer"]))
        self._note(name, table.notes)
        charges = table.charges(options["class"], options["service"], options["division"])
        return [priced(charges, use, holidays=options["holiday"], power_factor=factor)]

    def _use(self, options: dict[str, Any]) -> Usage | Readings:
        if (options["usage"] is None) == (options["load"] is None):
            raise CannotCalculate("Give either --usage with --from and --to, or --load.")
        readings = None
        if options["load"]:
            if options["unit"]:
                raise CannotCalculate("--unit is for --usage. A load's heading gives its unit.")
            content, name = contents(options["load"], metering.MOST_BYTES)
            zone, answers = options["time_zone"], dict(options["answer"])
            readings = metering.read_readings(content, name, zone=zone, answers=answers)
            self._note(name, readings.notes)
            of_one_bill = ("from", "to", "demand", "earlier_peaks", "heat_factor", "whole_units")
            if not any(options[flag] for flag in of_one_bill):
                readings.check_covers(*readings.span)
                return readings
        if not (options["from"] and options["to"]):
            raise CannotCalculate("Give the dates of the two meter readings with --from and --to.")
        return Usage(
            options["from"],
            options["to"],
            options["usage"],
            options["unit"],
            demand=options["demand"],
            earlier_peaks=tuple(options["earlier_peaks"]),
            readings=readings,
            heat_factor=options["heat_factor"],
            whole_units=options["whole_units"],
            power_factor=options["power_factor"],
        )

    def _note(self, name: str, notes: Iterable[str]) -> None:
        for note in notes:
            self.stderr.write(f"Note: {name}: {note}", style_func=str)


def _figure(text: str) -> Decimal:
    if not _FIGURE.fullmatch(text):
        raise ArgumentTypeError(f"“{text}” is not a number. Write it like 1244.5.")
    return Decimal(text.replace(",", ""))


def _day(text: str) -> date:
    days = set(date_readings(text, month_alone=False).values())
    if len(days) != 1:
        raise ArgumentTypeError(f"“{text}” is not an unambiguous date. Write it like 2025-01-31.")
    return days.pop()


def _unit(text: str) -> str:
    if text and (unit := unit_in(text)):
        return unit.name
    if text:
        raise ArgumentTypeError(f"“{text}” is not one of these units: {', '.join(UNITS)}.")
    return ""


def _zone(text: str) -> ZoneInfo:
    if text not in available_timezones():
        raise ArgumentTypeError(f"“{text}” is not a time zone. Write it like America/Chicago.")
    return ZoneInfo(text)
