"""Loading an existing tariff's rates from a table, onto loaded sheets or with their own dates."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal

from django.db import transaction

from accounts.history import record
from accounts.models import Division, User, Utility
from accounts.roles import STAFF, require
from common.refusals import Refused
from common.spreadsheets import Column, Kind, Review, Row, TableSpec, read_table
from common.web.uploads import Upload
from common.wording import listed, long_date
from tariffs.books import book_of, lock_book
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.models import Basis, Rate, RateLine, Revision, VolumeUnit
from tariffs.pricing import NewRate, same_price
from tariffs.searching import index_sheets
from tariffs.sources import keep_source

MAX_RATES = 5_000


def _optional(key: str, heading: str, *aliases: str, kind: Kind = Kind.TEXT) -> Column:
    return Column(key, heading, kind, required=False, aliases=aliases)


RATES = TableSpec(
    "table of rates",
    (
        _optional("division", "Division"),
        _optional("class", "Class", "Customer class", "Rate class"),
        _optional("service", "Service"),
        Column("component", "Component", Kind.TEXT, aliases=("Charge", "Component or rider")),
        _optional("rider", "Rider"),
        _optional("basis", "Basis"),
        _optional("unit", "Unit", "Per"),
        Column("rate", "Rate", Kind.RATE, aliases=("Price", "Amount")),
        _optional("money", "Stated in", "Dollars or cents"),
        Column(
            "effective", "Effective", Kind.DATE, aliases=("Effective date",), usually_first=True
        ),
        _optional("flow_month", "Flow month", kind=Kind.MONTH),
        _optional("sheet", "Sheet", "Leaf", "Sheet number"),
    ),
)

_UNITS = {unit.casefold(): unit for unit in VolumeUnit.values} | {"m3": "m³", "therms": "therm"}
_BASES = {str(word).casefold(): value for value, label in Basis.choices for word in (value, label)}
_CHOICES: dict[str, Mapping[str, str]] = {
    "basis": _BASES,
    "unit": _UNITS | {"month": "month"},
    "rider": {"yes": "yes", "y": "yes", "true": "yes", "no": "no", "n": "no", "false": "no"},
    "money": {"dollars": "dollars", "$": "dollars", "cents": "cents", "¢": "cents"},
}


def load_rates(utility: Utility, upload: Upload, *, citation: str, by: User) -> int:
    """Returns how many rows the table had. One faulty row refuses them all."""
    require(by, utility.commission, *STAFF)
    table = read_table(upload.data, upload.name, RATES)
    if len(table.rows) > MAX_RATES:
        raise Refused(f"Load at most {MAX_RATES:,} rates at a time.", field="file")
    review = Review(upload.name)
    divisions = {division.name.casefold(): division for division in utility.divisions.all()}
    with transaction.atomic():
        book = book_of(utility)
        lock_book(book)
        source = keep_source(utility.commission, citation, by, upload)
        periods, seen = rate_periods(utility), set()
        loaded = list(Revision.objects.filter(amendment__book=book).public().whole())
        built_on = set(
            Revision.objects.filter(based_on__in=loaded).values_list("based_on", flat=True)
        )
        for row in table.rows:
            try:
                rate = _stated(row, divisions).row(utility, source)
                sheets = _sheets(row, loaded, built_on)
                if (identity := (rate.key, row.day("effective"))) in seen:
                    raise Refused(f"{rate} is given twice for this day.", field="component")
                seen.add(identity)
                _enter(rate, row, sheets, periods)
            except Refused as refusal:
                review.refuse(str(refusal), row.place(refusal.field or "rate"))
        review.stop_if_refused()
        index_sheets(book, {revision.sheet_id for revision in loaded})
        summary = f"Loaded tariff rates for {utility} from {upload.name}"
        record(utility.commission, by, "rates.imported", summary, sha256=source.file_id)
    return len(table.rows)


def conflict_with_sheets(rate: Rate, periods: Sequence[RatePeriod]) -> str:
    """Why a rate cannot be loaded for its day: a sheet shows another figure."""
    assert rate.effective_on
    for period in periods:
        shown = period.rate
        rivals = shown.succeeds(rate) and shown.flow_month == rate.flow_month
        on_sheet = period.revision_id and period.covers(rate.effective_on)
        if rivals and on_sheet and shown.value != rate.value:
            return (
                f"On {long_date(rate.effective_on)} a sheet of the tariff shows {shown.written} "
                f"for {shown}. Only a filing can change it."
            )
    return ""


def _enter(rate: Rate, row: Row, sheets: list[Revision], periods: Sequence[RatePeriod]) -> None:
    rate.effective_on = day = row.day("effective")
    if conflict := conflict_with_sheets(rate, periods):
        raise Refused(conflict)
    if not sheets:
        rate.save()
        return
    known = next((p.rate for p in periods if same_price(p.rate, rate) and p.covers(day)), None)
    if not known:
        rate.effective_on = None
        rate.save()
    for revision in sheets:
        RateLine.objects.get_or_create(revision=revision, rate=known or rate)


def _stated(row: Row, divisions: Mapping[str, Division]) -> NewRate:
    chosen = {key: _choice(row, key) for key in _CHOICES}
    name = row.text("division")
    if name and name.casefold() not in divisions:
        known = listed(divisions.values())
        raise Refused(f"“{name}” is not a division. Use {known}, or none.", field="division")
    in_cents, monthly = chosen["money"] == "cents", chosen["unit"] == "month"
    figure: Decimal = row.number("rate")
    if monthly and chosen["basis"] in (Basis.VOLUMETRIC, Basis.DEMAND):
        raise Refused(f"A {chosen['basis']} charge needs a unit of volume.", field="unit")
    return NewRate(
        row.text("component"),
        figure.scaleb(-2) if in_cents else figure,
        division=divisions.get(name.casefold()),
        customer_class=row.text("class"),
        service=row.text("service"),
        basis=chosen["basis"] or (Basis.MONTHLY if monthly else Basis.VOLUMETRIC),
        rider=chosen["rider"] == "yes",
        unit=chosen["unit"],
        in_cents=in_cents,
        flow_month=row.day("flow_month") if "flow_month" in row else None,
        sheet=row.place("rate").sheet,
        cell=row.place("rate").cell,
    )


def _choice(row: Row, key: str) -> str:
    word = unicodedata.normalize("NFKC", row.text(key)).casefold().removeprefix("per ").rstrip(".")
    if word and word not in _CHOICES[key]:
        known = ", ".join(dict.fromkeys(_CHOICES[key].values()))
        raise Refused(f"“{row.text(key)}” is not known here. Use one of: {known}.", field=key)
    return _CHOICES[key].get(word, "")


def _sheets(row: Row, revisions: Sequence[Revision], built_on: set[int | None]) -> list[Revision]:
    day, found = row.day("effective"), []
    for name in filter(None, map(str.strip, re.split("[;,]", row.text("sheet").casefold()))):
        named = (each for each in revisions if name == _name(each).casefold())
        revision = next((each for each in named if each.effective_on == day), None)
        if not revision:
            words = f"The book has no sheet {name.upper()} that took effect on {long_date(day)}."
            raise Refused(f"{words} Load the sheet first, or correct the date.", field="sheet")
        if revision.amendment.docket_id or revision.pk in built_on:
            raise Refused(f"{revision} is part of a filing, and cannot change.", field="sheet")
        found.append(revision)
    return found


def _name(revision: Revision) -> str:
    schedule = revision.sheet.schedule
    return schedule.code if schedule.kind == schedule.Kind.STATEMENT else revision.number
