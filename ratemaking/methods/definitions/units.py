"""Parses a unit such as `$/kWh` into its display form and its dimensions."""

import re
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from common.spreadsheets.text import one_line
from ratemaking.methods.measures import Measure
from ratemaking.steps import Unit
from ratemaking.units import unit_named

_PER = re.compile(r" ?/ ?|(?:^| )(?:per|an?) ", re.IGNORECASE)
_SCALED = re.compile(r"(10{1,6}|1(?:,000){1,2}|thousands?|millions?) (?:of )?(.+)")
_SCALES = {"thousand": "1000", "million": "1000000"}
_TIME = re.compile(r"(?:^|[- ])(?:day|month|mo|quarter|year|yr|annum)s?$")
_PERCENT = ("%", "percent")
_COINS = {"$": 1, "dollar": 1, "usd": 1, "¢": 100, "c": 100, "cent": 100, "mill": 1000}
_POWER = {"kw": 1, "mw": 1000}


@dataclass(frozen=True)
class Dimension:
    """Powers of basic units, and how many of those one of this unit is."""

    powers: frozenset[tuple[str, int]] = frozenset()
    size: Fraction = Fraction(1)

    def times(self, other: "Dimension", power: int = 1) -> "Dimension":
        powers = Counter(dict(self.powers))
        powers.update({name: own * power for name, own in other.powers})
        kept = frozenset(item for item in powers.items() if item[1])
        return Dimension(kept, self.size * other.size**power)

    def __str__(self) -> str:
        above, below = (
            [
                name + (f"^{abs(n)}" if abs(n) > 1 else "")
                for name, n in sorted(self.powers)
                if n * s > 0
            ]
            for s in (1, -1)
        )
        return "/".join([" × ".join(above) or "1", *below]) if self.powers else "a plain number"


def is_percent(unit: str) -> bool:
    return _parts(unit)[0].casefold() in _PERCENT


def measure_of(unit: str) -> Measure:
    """Say how figures in a unit are shown. Only dollars are shown with a dollar sign."""
    first, *others = _parts(unit)
    per = " ".join(f"a {each}" if _TIME.match(each) else f"per {each}" for each in others)
    if is_percent(unit):
        return Measure(Unit.PERCENT, per)
    if (coins := _COINS.get(_singular(first))) == 1:
        is_amount = all(_TIME.match(each) for each in others)
        return Measure(Unit.MONEY if is_amount else Unit.RATE, per)
    is_volume = not others and (unit_named(first) or _singular(first) == "billing unit")
    words = f"{'cents' if coins == 100 else first} {per}".strip()
    return Measure(Unit.VOLUME if is_volume else Unit.NUMBER, words)


def dimension_of(unit: str) -> Dimension:
    """Periods of time count as plain numbers, so that twelve monthly charges come to dollars."""
    first, *others = _parts(unit)
    dimension = _basic(first)
    for each in others:
        dimension = dimension.times(_basic(each), -1)
    return dimension


def _parts(unit: str) -> list[str]:
    return [part.strip() for part in _PER.split(one_line(unit))]


def _singular(name: str) -> str:
    return name.casefold().removesuffix("s")


def _basic(name: str) -> Dimension:
    size = Fraction(1)
    name = name if "degree" in name.casefold() else _TIME.sub("", name)
    if not unit_named(name) and (scaled := _SCALED.fullmatch(name)):
        size = Fraction(_SCALES.get(_singular(scaled[1]), scaled[1].replace(",", "")))
        name = scaled[2]
    key = _singular(name)
    if not key or key in _PERCENT:
        return Dimension()
    if key in _COINS:
        key, size = "$", size / _COINS[key]
    elif key in _POWER:
        key, size = "kW", size * _POWER[key]
    elif unit := unit_named(name):
        key, size = unit.usual, size * Fraction(unit.size)
    return Dimension(frozenset({(key, 1)}), size)
