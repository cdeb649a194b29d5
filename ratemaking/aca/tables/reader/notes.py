"""Tells the filer how a reading departs from the ledger's headings and signs."""

from dataclasses import replace

from common.spreadsheets import Kind, Place, Review, TableSpec
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.text import quoted, words
from common.wording import listed
from ratemaking.aca.tables.reader.entries import SheetEntries
from ratemaking.aca.tables.reader.hints import ENTRIES
from ratemaking.aca.tables.reader.reading import Reading
from ratemaking.aca.tables.reader.runs import Series
from ratemaking.units import CUBIC_FEET

_UNITS = {
    Kind.MONEY: "dollars",
    Kind.NUMBER: "{}",
    Kind.RATE: "dollars per {}",
    Kind.PERCENT: "percent a year",
}
_TURNED = ("beginning", "ending", "interest")


def note_reading(reading: Reading, spec: TableSpec, review: Review, unit: str) -> None:
    """Note each column that was combined, reversed, converted or left out."""
    is_turned = reading.orientation < 0
    if is_turned:
        review.note(
            "The ledger shows an over-recovery as positive. The signs of its balances and interest "
            "were reversed, so that a positive balance is owed to the utility.",
            (reading["ending"] or reading["beginning"])[0].series.place,
        )
    for role, uses in reading.uses.items():
        name, first = quoted(spec[role].heading), uses[0].series
        if len(uses) > 1:
            added = listed(use.series for use in uses if use.sign == uses[0].sign)
            less = listed(use.series for use in uses if use.sign != uses[0].sign)
            whole = (
                f"the sum of {added}" if sum(u.sign == uses[0].sign for u in uses) > 1 else added
            )
            review.note(f"{name} is {whole}{less and f', less {less}'}.", _at(first))
        elif first.named != role:
            review.note(f"{first} was read as {name}{_because(reading, role, spec)}.", _at(first))
        for use in uses:
            if use.sign < 0 and use.sign == uses[0].sign and not (is_turned and role in _TURNED):
                review.note(f"The sign of {use.series} was reversed.", _at(use.series))
            if own := use.unit or "thousands of dollars" * (use.series.scale > 1):
                to = _UNITS[spec[role].kind].format(unit or CUBIC_FEET)
                review.note(f"{use.series} was converted from {own} to {to}.", _at(use.series))
    if not reading.is_proven and not reading["ending"]:
        review.note(
            "The ledger has no running balance, so its signs could not be verified. Each month's "
            "balance was carried forward from its entries.",
            reading.run.place,
        )
    for series in reading.unused:
        if series.filled and not series.heading.given_role:
            review.note(f"{series} {why_unused(series, reading)}.", _at(series))


def _at(series: Series) -> Place:
    """A column's place without its heading, which the note itself quotes."""
    return replace(series.place, heading="")


def why_unused(series: Series, reading: Reading) -> str:
    if total := reading.total_of(series):
        return f"is a part of {total}, and was not counted again"
    if reading.is_proven and series.hint in ENTRIES:
        return "was left out, since the months foot without it"
    return "was not needed, and was left out"


def _because(reading: Reading, role: str, spec: TableSpec) -> str:
    proves = reading.is_proven and spec[role].kind is Kind.MONEY and role != "invoiced_cost"
    return ", with which the months foot" if proves else ""


def note_other_columns(found: SheetEntries, readings: list[Reading]) -> None:
    """Name the columns of text, and those that the filer left out."""
    with_figures = {series.key for reading in readings for series in reading.run.series}
    filled = {key for entry in found.entries if entry.is_month for key in entry.record.cells}
    for key, heading in found.headings.items():
        if key in filled - with_figures and words(heading.text) != ["year"]:
            why = (
                "at the filer's request"
                if heading.given_role == LEAVE_OUT
                else "since it has no figures"
            )
            name = quoted(heading.text) if heading.text else "A column with no heading"
            found.review.note(f"{name} was left out, {why}.", replace(heading.place, heading=""))
