"""A block of usage or demand, and how a tariff writes it: `4-50`, `first 10.9 per day`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Self

from ratemaking.billing.typed import plain
from ratemaking.errors import BadNotation

_NUMBER = r"(\d{1,3}(?:,\d{3}){1,4}(?:\.\d{1,12})?|\d{1,15}(?:\.\d{1,12})?|\.\d{1,12})"
_FIRST = re.compile(rf"(?:first|up to|through) {_NUMBER}|{_NUMBER} or less")
_OVER = re.compile(rf"(?:all )?(?:over|above|more than|in excess of) {_NUMBER}")
_BETWEEN = re.compile(rf"(?:over|above) {_NUMBER},? (?:up to|to|through) {_NUMBER}")
_FROM = re.compile(
    rf"(?:from )?{_NUMBER}(?: ?(?:-|to|through) ?{_NUMBER}| ?\+| or more| (?:&|or) (?:over|up))"
)
_SCALE = re.compile(r"(?: per | a | ?/ ?)(kw|day)\b| (daily)\b")


class Per(StrEnum):
    """The period or the demand for which a block's bounds are stated."""

    MONTH = ""
    DAY = "per day"
    KW = "per kW"
    KW_DAY = "per kW per day"

    @property
    def by_day(self) -> bool:
        return self in (Per.DAY, Per.KW_DAY)

    @property
    def by_demand(self) -> bool:
        return self in (Per.KW, Per.KW_DAY)


@dataclass(frozen=True)
class Bounds:
    """The quantity above one figure, up to and including another."""

    above: Decimal = Decimal(0)
    through: Decimal | None = None
    per: Per = Per.MONTH

    def __post_init__(self) -> None:
        if self.above < 0 or (self.through is not None and self.through <= self.above):
            raise BadNotation("A block must end above the figure at which it begins.")

    @classmethod
    def written(cls, first: Decimal, last: Decimal | None, per: Per = Per.MONTH) -> Self:
        """Read `4 to 50` as usage above 3, through 50, and `10.91 to 43.6` as above 10.9."""
        exponent = min(int(first.normalize().as_tuple().exponent), 0)
        return cls(max(first - Decimal(1).scaleb(exponent), Decimal(0)), last, per)

    def __str__(self) -> str:
        if self.through is None:
            words = f"over {_digits(self.above)}"
        elif not self.above:
            words = f"first {_digits(self.through)}"
        elif self.above % 1 or self.through % 1:
            words = f"over {_digits(self.above)} through {_digits(self.through)}"
        else:
            words = f"{_digits(self.above + 1)}-{_digits(self.through)}"
        return f"{words} {self.per}".strip()


@dataclass(frozen=True)
class Block:
    """The quantity within all of its bounds. `first 3000 and first 200 per kW` has two."""

    bounds: tuple[Bounds, ...]

    @classmethod
    def of(cls, above: Decimal, through: Decimal | None = None, per: Per = Per.MONTH) -> Self:
        return cls((Bounds(above, through, per),))

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a block as `str` writes it, or as a tariff does. Raises `BadNotation`."""
        words = re.sub(r" and (over|up|above)(?= per | and |$)", " or more", plain(text))
        bounds = [_bounds(part, text) for part in re.split(" and | within ", words)]
        if len({each.per for each in bounds}) < len(bounds):
            raise BadNotation(f"“{text}” is more than one block. Give each block its own rate.")
        return cls(tuple(sorted(bounds, key=lambda each: each.per)))

    @property
    def by_demand(self) -> bool:
        return any(each.per.by_demand for each in self.bounds)

    def __str__(self) -> str:
        return " and ".join(map(str, self.bounds))


def _bounds(part: str, text: str) -> Bounds:
    scales = {found[1] or "day" for found in _SCALE.finditer(part)}
    per = Per(" ".join(words for words in (Per.KW, Per.DAY) if words[4:].lower() in scales))
    part = _SCALE.sub("", part)
    if found := _FIRST.fullmatch(part):
        return Bounds(Decimal(0), _figure(found[1] or found[2]), per)
    if found := _OVER.fullmatch(part):
        return Bounds(_figure(found[1]), None, per)
    if found := _BETWEEN.fullmatch(part):
        return Bounds(_figure(found[1]), _figure(found[2]), per)
    if found := _FROM.fullmatch(part):
        return Bounds.written(_figure(found[1]), _figure(found[2]) if found[2] else None, per)
    raise BadNotation(
        f"“{text}” is not a block. Write it like “first 3”, “4-50”, “over 3000”, "
        "“first 10.9 per day” or “over 200 per kW”."
    )


def _figure(text: str) -> Decimal:
    return Decimal(text.replace(",", ""))


def _digits(figure: Decimal) -> str:
    return f"{figure.normalize():f}"
