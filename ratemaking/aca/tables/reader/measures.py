"""Converts a reading's sales and rates to the account's own unit."""

from dataclasses import replace
from decimal import Decimal

from common.spreadsheets import Question, Review
from ratemaking.aca.definitions import Definition
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.billing import RATES
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.sales_unit import WrittenSales, stated_unit
from ratemaking.units import (
    CUBIC_FEET,
    HEAT,
    UNITS,
    SalesUnit,
    conversion,
    dollars_in,
    unit_in,
)

_MONEY = {Decimal(1): "dollars", Decimal("0.01"): "cents", Decimal("0.001"): "mills"}
_KEEP = "keep"
_LEAST_HEAT, _MOST_HEAT = Decimal("0.5"), Decimal(3)


def account_unit(readings: list[Reading], definition: Definition, asker: Asker) -> str:
    """Return the definition's unit, or else the ledger's, or "" if neither states one."""
    stated = {unit: reading for reading in readings if (unit := stated_unit(reading))}
    if definition.factor.unit or not stated:
        return definition.factor.unit
    unit, reading = next(iter(stated.items()))
    if unit.name != "Dth":
        return unit.usual
    # The usual account is kept in CCF, and to take Dth for Mcf is a common error.
    question = _heat_factor(reading, unit, UNITS[CUBIC_FEET], may_keep=True)
    place = reading["sales_volume"][0].series.place
    answer = asker.review.ask(question, "Or give the sales in CCF or in therms.", place)
    return unit.name if answer in (None, _KEEP) else CUBIC_FEET


def convert(
    reading: Reading, power: int | None, unit: str, definition: Definition, asker: Asker
) -> None:
    """Put the sales in `unit`, and the rates in dollars for it. `power` is what billing proved."""
    target = unit_in(unit or CUBIC_FEET)
    if not (target and reading["sales_volume"]):
        return
    is_part = bool(definition.accounts or reading.run.account)
    sales = WrittenSales(reading, power, target, is_part, asker)
    source = sales.unit()
    size = source and (
        conversion(source, target) or _by_heat(reading, source, target, asker.review)
    )
    if not (source and size):
        return
    size *= sales.multiple
    name = "thousands of " * (sales.multiple > 1) + source.name
    for role in ("sales_volume", "system_usage"):
        if size != 1 and reading[role]:
            reading.uses[role] = [replace(use, scale=size, unit=name) for use in reading[role]]
    is_exact = size.log10() == size.log10().to_integral()
    for role in [each for each in RATES if reading[each]]:
        if is_exact:
            reading.uses[role] = [_rate(use, power, size, source, target) for use in reading[role]]
        else:
            message = (
                "The rates billed were left out, because the tariff rates are for a different unit."
            )
            asker.review.note(message, reading.uses.pop(role)[0].series.place)


def _rate(use: Use, power: int | None, size: Decimal, sales: SalesUnit, target: SalesUnit) -> Use:
    """Where the rates give the recoveries, that settles their scale, and otherwise their words."""
    words = use.series.heading.given_unit or use.series.words
    dollars, per = dollars_in(words), unit_in(words) or sales
    scale = dollars / (conversion(per, target) or size)
    if power is not None:
        scale = Decimal(10) ** power / size
    names = (
        f"{_MONEY[money]} per {each.name}"
        for money in (dollars, Decimal("0.01"), Decimal(1))
        for each in (per, *UNITS.values())
        if money / (conversion(each, target) or size) == scale and each.usual == per.usual
    )
    return replace(use, scale=scale.normalize(), unit=next(names, "another unit") * (scale != 1))


def _by_heat(
    reading: Reading, source: SalesUnit, target: SalesUnit, review: Review
) -> Decimal | None:
    """How many of `target` one `source` is, where one is a volume and the other is heat."""
    place = reading["sales_volume"][0].series.place
    if {source.usual, target.usual} != {CUBIC_FEET, HEAT}:
        review.refuse(
            f"The sales are in {source.name}, but this account is kept in {target.name}. "
            f"State them in {target.name}.",
            place,
        )
        return None
    question = _heat_factor(reading, source, target, may_keep=False)
    if not (answer := review.ask(question, f"Or give the sales in {target.name}.", place)):
        return None
    if not _LEAST_HEAT <= (therms := Decimal(answer)) <= _MOST_HEAT:
        review.offer(question)
        review.refuse(f"The heat factor cannot be {answer}. It is usually near 1.03.", place)
        return None
    review.note(
        f"Converted at a heat factor of {therms} therms per CCF, as the filer specified.", place
    )
    return source.size / target.size * (therms if target.usual == HEAT else 1 / therms)


def _heat_factor(
    reading: Reading, source: SalesUnit, target: SalesUnit, *, may_keep: bool
) -> Question:
    """The key names the period, since the heat content of gas changes from year to year."""
    last = max(entry.row.day("month") for entry in reading.run.entries)
    return Question(
        f"ledger:heat factor:{last:%Y-%m}",
        f"The sales are in {source.name}, and the factor is {'usually ' * may_keep}set per "
        f"{target.name}. How many therms were in one CCF of this gas?",
        [(_KEEP, "Do not convert: set the factor per Dth")] * may_keep,
        typed="The heat factor, such as 1.037",
    )
