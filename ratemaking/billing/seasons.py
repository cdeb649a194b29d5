"""The days of the year on which a rate applies: `Nov-Mar`, `Oct 15-Apr 14`, `May, Oct`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, cached_property
from typing import Self

from ratemaking.billing.typed import plain
from ratemaking.days import MONTHS
from ratemaking.errors import BadNotation

MonthDay = tuple[int, int]

_YEAR = [(day.month, day.day) for day in (date(2000, 1, 1) + timedelta(n) for n in range(366))]
_PLACE = {day: place for place, day in enumerate(_YEAR)}
_DAYS_OF = {month: [day for day in _YEAR if day[0] == month] for month in range(1, 13)}
_END = re.compile(r"([a-z]{3,9})\.?(?: (\d\d?)(?:st|nd|rd|th)?)?")


@dataclass(frozen=True)
class Season:
    days: frozenset[MonthDay]

    @classmethod
    def of_months(cls, months: Iterable[int]) -> "Season":
        return _of_months(frozenset(months))

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a season as `str` writes it, or as a tariff does. Raises `BadNotation`."""
        days: set[MonthDay] = set()
        for span in re.split(r" ?[,;] ?(?:and )?| and ", plain(text)):
            ends = re.split(r" ?- ?| to | through | thru ", span)
            if len(ends) > 2:
                raise _not_a_season(text)
            first, last = _PLACE[_named(ends[0], text)[0]], _PLACE[_named(ends[-1], text)[-1]]
            days.update((_YEAR * 2)[first : last + 1 + (366 if last < first else 0)])
        if (2, 28) in days:  # A season that ends with February keeps its leap day.
            days.add((2, 29))
        return cls(frozenset(days))

    def __contains__(self, day: date) -> bool:
        return (day.month, day.day) in self.days

    def includes(self, first: date, last: date) -> bool:
        """Tell whether all the days from `first` through `last` are in it."""
        if self.months and (first.year, first.month) == (last.year, last.month):
            return first.month in self.months
        return all(first + timedelta(n) in self for n in range((last - first).days + 1))

    @cached_property
    def months(self) -> frozenset[int] | None:
        """Return its months, or None if it begins or ends in the middle of one."""
        months = frozenset(month for month, _ in self.days)
        return months if sum(len(_DAYS_OF[month]) for month in months) == len(self.days) else None

    @cached_property
    def turns(self) -> frozenset[MonthDay]:
        """Return the days on which it begins, and the days after those on which it ends."""
        inside = [day in self.days for day in _YEAR]
        return frozenset(day for n, day in enumerate(_YEAR) if inside[n] != inside[n - 1])

    def __str__(self) -> str:
        return self._written

    @cached_property
    def _written(self) -> str:
        firsts = [n for n, day in enumerate(_YEAR) if day in self.days]
        spans = []
        for first in (n for n in firsts if _YEAR[n - 1] not in self.days):
            last = next(n for n in range(first, 732) if _YEAR[(n + 1) % 366] not in self.days)
            spans.append(_span(_YEAR[first], _YEAR[last % 366]))
        return ", ".join(spans) or "Jan-Dec"


@cache
def _of_months(months: frozenset[int]) -> Season:
    return Season(frozenset().union(*(_DAYS_OF[month] for month in months)))


def _span(first: MonthDay, last: MonthDay) -> str:
    whole = first[1] == 1 and last == _DAYS_OF[last[0]][-1]
    ends = (MONTHS[month - 1][:3].title() + f" {day}" * (not whole) for month, day in (first, last))
    return "-".join(dict.fromkeys(ends))


def _named(words: str, text: str) -> list[MonthDay]:
    """The one day or the whole month that `words` name."""
    if found := _END.fullmatch(words):
        for month, name in enumerate(MONTHS, 1):
            days = [(month, int(found[2]))] if found[2] else _DAYS_OF[month]
            if name.startswith(found[1]) and days[0] in _PLACE:
                return days
    raise _not_a_season(text)


def _not_a_season(text: str) -> BadNotation:
    return BadNotation(
        f"“{text}” does not say on which days the season begins and ends. "
        "Write it like “Nov-Mar” or “Oct 15-Apr 14”."
    )
