"""The unit in which an uploaded table states a figure, and its conversion to the method's own."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal

from common.spreadsheets import Review, Row, Table
from common.spreadsheets.text import quoted, words
from ratemaking.methods.inputs import Figure
from ratemaking.steps import Unit
from ratemaking.units import SalesUnit, conversion, dollars_in, in_thousands, unit_in, unit_named

_VOLUMES = {"therm", "dth", "dekatherm", "mmbtu", "gj", "ccf", "mcf", "kw", "mw"}
_SCALES = {"cent", "mill", "000", "thousand", "million"}
_COINS = {Decimal(1): "dollars", Decimal("0.01"): "cents", Decimal("0.001"): "mills"}
# A title speaks of prices only where it says so, as in “Border prices, $/MMBtu”.
_PRICE_UNIT = re.compile(r"(?:\$|¢|usd|dollars|cents) ?(?:/|per\b) ?\w+", re.IGNORECASE)


@dataclass(frozen=True)
class Stated:
    # Such as `dollars per Dth`.
    unit: str
    factor: Decimal

    def converted(self, value: Decimal) -> Decimal:
        return value * self.factor

    def citation(self, value: Decimal) -> str:
        return f"converted from {value:f} {self.unit}"

    def note(self, item: Figure) -> str:
        return (
            f"“{item.label}” is stated in {self.unit}. Each price was multiplied by "
            f"{self.factor:f} to give {item.measure}."
        )


@dataclass
class StatedUnits:
    """Checks the unit in each heading, since a price per MMBtu is not a price per therm."""

    table: Table
    review: Review
    _refused: set[str] = field(default_factory=set)

    def of(self, item: Figure, row: Row) -> Stated | None:
        """Give the unit of a row's figure if it must be converted. Refuse one that cannot be."""
        text = self.table.heading(row, item.key)
        is_price = item.measure.unit is Unit.RATE
        if is_price and not unit_in(text):
            titled = (found[0] for title in row.titles if (found := _PRICE_UNIT.search(title)))
            text = f"{text} {next(titled, '')}".strip()
        if not is_another_unit(text, item):
            return None
        if is_price and (stated := _price_unit(text, item)):
            return stated
        if text not in self._refused:
            self._refused.add(text)
            self.review.refuse(
                f"{quoted(text)} names another unit. Convert it to {item.measure}.",
                replace(row.place(item.key), heading=""),
            )
        return None


def is_another_unit(text: str, item: Figure) -> bool:
    """Tell whether the text names a volume or a scale that the figure's measure does not."""
    if text.strip().casefold() in (item.label.casefold(), str(item.measure).casefold()):
        return False
    stated = {word.removesuffix("s") for word in words(text.replace("¢", " cent "))}
    if "billing" in item.measure.words:
        stated -= _VOLUMES
    wanted = {word.removesuffix("s") for word in words(str(item.measure))}
    if wanted & {"cent", "mill"} and ("$" in text or "dollar" in stated):
        return True
    named, own = unit_in(text), _sales_unit(item)
    if named and named is own and not in_thousands(text):
        # A unit has several spellings, and some hold a scale: kgal is “1,000 gallons”.
        stated -= {"000", "thousand"} | (
            {"dth", "dekatherm", "mmbtu"} if named.name == "Dth" else set()
        )
    elif named and own:
        return True
    return bool((stated - wanted) & (_VOLUMES | _SCALES))


def _sales_unit(item: Figure) -> SalesUnit | None:
    """The unit that a figure counts, or is charged for, if its measure says no more than that."""
    return unit_named(item.measure.words.removeprefix("cents ").removeprefix("per "))


def _price_unit(text: str, item: Figure) -> Stated | None:
    coin, wanted = dollars_in(text), _sales_unit(item)
    if not wanted:
        return None
    unit = unit_in(text) or wanted
    if (size := conversion(wanted, unit)) is None or size * coin == 1:
        return None
    name = "MMBtu" if "mmbtu" in text.casefold() else unit.name
    return Stated(f"{_COINS[coin]} per {name}", (size * coin).normalize())
