"""The units in which gas, electricity and water are sold, and how a file names them."""

import re
from dataclasses import dataclass
from decimal import Decimal

from common.spreadsheets.text import words

CUBIC_FEET, HEAT = "CCF", "therm"


@dataclass(frozen=True)
class SalesUnit:
    name: str
    # The usual unit of its kind, and how many of those it is. Within a kind, conversion is exact.
    usual: str
    size: Decimal
    spelling: str


UNITS = {
    name: SalesUnit(name, usual, Decimal(size), spelling)
    for name, usual, size, spelling in (
        ("MMcf", CUBIC_FEET, "10000", r"mmcf|million cubic f(?:ee|oo)t"),
        ("Mcf", CUBIC_FEET, "10", r"mcfs?|(?:thousands?|1 ?000) (?:of )?(?:cu(?:bic)? f\w*t|cf)"),
        ("CCF", CUBIC_FEET, "1", r"[ch]cfs?|(?:hundreds?|100) (?:of )?(?:cu(?:bic)? f\w*t|cf)"),
        ("cubic foot", CUBIC_FEET, "0.01", r"s?cf|cu(?:bic)? f\w*t"),
        ("Dth", HEAT, "10", r"dths?|dkt|dt|de[ck]atherms?|mmbtus?"),
        ("therm", HEAT, "1", r"therms?|thms?"),
        ("GWh", "kWh", "1000000", r"gwh"),
        ("MWh", "kWh", "1000", r"mwhs?|megawatt hours?"),
        ("kWh", "kWh", "1", r"kwhs?|kilowatt hours?"),
        ("m³", "m³", "1", r"m 3|cubic met(?:er|re)s?"),
        ("GJ", "GJ", "1", r"gj|gigajoules?"),
        ("kgal", "kgal", "1", r"kgals?|(?:thousands?|1 ?000) (?:of )?gal(?:lon)?s?"),
        ("gallon", "kgal", "0.001", r"gal(?:lon)?s?"),
    )
}
_SPELLINGS = [(re.compile(rf"\b(?:{unit.spelling})\b"), unit) for unit in UNITS.values()]
_THOUSANDS = re.compile(r"\bthousands?\b|(?<![\d,.])000(?:'?s)?\b|\$k\b", re.IGNORECASE)
# In dollars for the usual unit: the least and the most that a year's cost is likely to come to,
# and a price that no tariff has. They are our own bounds, and they only ever stop a reading.
_PRICES = {
    CUBIC_FEET: ("0.01", "2.5", "10"),
    HEAT: ("0.01", "2.5", "10"),
    "kWh": ("0.0005", "0.75", "2"),
    "m³": ("0.005", "1.5", "20"),
    "GJ": ("0.1", "40", "200"),
    "kgal": ("0.05", "40", "200"),
}


def unit_in(text: str) -> SalesUnit | None:
    """Find the unit named in a heading or a title, such as Mcf in `Sales (MCF)`."""
    plain = " ".join(words(text))
    return next((unit for spelling, unit in _SPELLINGS if spelling.search(plain)), None)


def unit_named(name: str) -> SalesUnit | None:
    """Find the unit that is spelled as the whole of `name`, such as `therms` or `1,000 gallons`."""
    plain = " ".join(words(name))
    return next((unit for spelling, unit in _SPELLINGS if spelling.fullmatch(plain)), None)


def in_thousands(text: str) -> bool:
    """Tell whether a heading says `($000)` or `in thousands`, other than in a unit's name."""
    spelled_out = re.search(r"(?:thousands?|000) (?:of )?(?:cu|cf|gal)", text, re.IGNORECASE)
    return bool(_THOUSANDS.search(text)) and not spelled_out


def dollars_in(text: str) -> Decimal:
    """Return the dollar value of a rate of 1 under a heading that may say cents or mills."""
    named = set(words(text.replace("¢", " cents ")))
    if named & {"mill", "mills"}:
        return Decimal("0.001")
    in_cents = named & {"cent", "cents"} or re.search(r"\bc ?/", text, re.IGNORECASE)
    return Decimal("0.01") if in_cents else Decimal(1)


def conversion(unit: SalesUnit, target: SalesUnit) -> Decimal | None:
    """Return how many of `target` make one `unit`, or None if they measure different things."""
    return unit.size / target.size if unit.usual == target.usual else None


def is_likely_price(price: Decimal, unit: SalesUnit) -> bool:
    """Tell whether a price in dollars is within the usual range for the unit."""
    low, high, _ = map(Decimal, _PRICES[unit.usual])
    return low <= price / unit.size <= high


def is_possible_price(price: Decimal, unit: SalesUnit) -> bool:
    """Tell whether a price in dollars is low enough that some tariff could charge it."""
    return abs(price) / unit.size <= Decimal(_PRICES[unit.usual][2])
