"""Units of measure, and how a figure in each is written."""

from dataclasses import dataclass
from decimal import Decimal

from ratemaking.steps import Unit


@dataclass(frozen=True)
class Measure:
    unit: Unit
    # What a volume counts, or what a rate is charged for: "therms", "per therm".
    words: str = ""

    def __str__(self) -> str:
        sign = {Unit.MONEY: "$", Unit.RATE: "$", Unit.PERCENT: "%"}.get(self.unit, "")
        return f"{sign} {self.words}".strip()

    def billed_in(self, unit: str) -> "Measure":
        """Replace the words “billing unit” with the tariff's own unit of volume."""
        words = self.words.replace("billing units", plural(unit)).replace("billing unit", unit)
        return Measure(self.unit, words)

    def written(self, value: Decimal) -> str:
        """Write a figure with all its decimals: a rate set to five places is `$0.21800`."""
        few_places = int(value.as_tuple().exponent) > -2
        digits = format(abs(value), ",.2f" if self.unit is Unit.MONEY and few_places else ",f")
        if self.unit in (Unit.MONEY, Unit.RATE):
            digits = f"${digits}"
        elif self.unit is Unit.PERCENT:
            digits += "%"
        return f"({digits})" if value < 0 else digits


def plural(unit: str) -> str:
    """Pluralize a unit. CCF, GJ and m³ are symbols, and do not change."""
    return f"{unit}s" if unit == "therm" else unit


DOLLARS = Measure(Unit.MONEY)
DOLLARS_A_MONTH = Measure(Unit.MONEY, "a month")
PERCENT = Measure(Unit.PERCENT)
PERCENT_A_YEAR = Measure(Unit.PERCENT, "a year")
RATIO = Measure(Unit.NUMBER)
DAYS = Measure(Unit.NUMBER, "days")

# For a method that works in whichever unit the tariff bills: CCF, therms or m³.
UNITS = Measure(Unit.VOLUME, "billing units")
PER_UNIT = Measure(Unit.RATE, "per billing unit")
PRICE = Measure(Unit.RATE)

THERMS = Measure(Unit.VOLUME, "therms")
PER_THERM = Measure(Unit.RATE, "per therm")
CUBIC_METRES = Measure(Unit.VOLUME, "m³")
PER_CUBIC_METRE = Measure(Unit.RATE, "per m³")
GIGAJOULES = Measure(Unit.VOLUME, "GJ")
PER_GIGAJOULE = Measure(Unit.RATE, "per GJ")
HEAT_CONTENT = Measure(Unit.NUMBER, "GJ per 1,000 m³")
