"""Brings the rates and the usage of a supporting table into the account's own unit."""

from dataclasses import replace
from decimal import Decimal

from common.spreadsheets import Place, Review, Row, Table
from common.spreadsheets.text import quoted
from ratemaking.aca.tables.rows import given
from ratemaking.notation import written
from ratemaking.steps import Given, Unit
from ratemaking.units import CUBIC_FEET, conversion, dollars_in, is_possible_price, unit_in


def rate_in(unit: str, table: Table, row: Row, key: str, review: Review) -> Given:
    """Read a rate in dollars for `unit`, from a column that may be in cents or for another."""
    rate, place, heading = given(table, row, key), row.place(key), table.heading(row, key)
    scale = dollars_in(heading) / size_in(unit, heading, replace(place, row=None), review)
    if scale != 1:
        source = replace(rate.source, citation=f"converted from {quoted(heading)}")
        rate = Given(Decimal(f"{(rate.value * scale).normalize():f}"), source)
        review.note(f"{quoted(heading)} was converted to dollars per {unit or CUBIC_FEET}.")
    require_possible(rate.value, unit, place, review)
    return rate


def size_in(unit: str, heading: str, place: Place, review: Review) -> Decimal:
    """Return the size of a heading's unit in `unit`. A unit of another kind is refused."""
    own, target = unit_in(heading), unit_in(unit or CUBIC_FEET)
    if not (own and target):
        return Decimal(1)
    size = conversion(own, target)
    if size is None and unit:
        review.refuse(
            f"{quoted(heading)} is in {own.name}, but the account is kept in {target.name}. "
            f"State it in {target.name}.",
            place,
        )
    return size or Decimal(1)


def require_possible(rate: Decimal, unit: str, place: Place, review: Review) -> None:
    """Refuse a rate that no tariff has. It is almost always in cents, or for a larger unit."""
    target = unit_in(unit or CUBIC_FEET)
    if target and not is_possible_price(rate, target):
        review.refuse(
            f"{written(rate, Unit.RATE)} per {target.name} is not a possible rate. If it is in "
            "cents or for another unit, say so in its heading.",
            place,
        )
