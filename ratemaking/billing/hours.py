"""A time-of-use period: `weekdays 16-21`, `weekdays 0-16, 21-24; weekends; holidays`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from ratemaking.billing.typed import plain
from ratemaking.days import WEEKDAYS, day_named
from ratemaking.errors import BadNotation

ALL_DAY = frozenset(range(24))
HOLIDAY = 7

_GROUPS = {"daily": range(7), "weekdays": range(5), "weekends": range(5, 7)}
_ALIASES = {"every day": "daily", "all days": "daily", "weekday": "weekdays", "weekend": "weekends"}
_TIME = r"(\d\d?)(?::(\d\d))? ?(am|pm)?"
_SPAN = re.compile(rf"{_TIME} ?(?:-|to) ?{_TIME}")
_EXCEPT = re.compile(r",? (?:except|excluding) holidays")
_LIST = re.compile(r" ?, ?(?:and )?| and ")


@dataclass(frozen=True)
class Hours:
    """The hours of each day that are in the period, each known by its beginning, 0 to 23."""

    # Monday to Sunday.
    week: tuple[frozenset[int], ...]
    # None where the period does not speak of holidays.
    holiday: frozenset[int] | None = None
    # The tariff's own holidays, such as `last Monday in May`. One rate may list them for all.
    holidays: tuple[str, ...] = ()

    @classmethod
    def of(cls, weekdays: Iterable[int], weekends: Iterable[int] = ()) -> Self:
        return cls((frozenset(weekdays),) * 5 + (frozenset(weekends),) * 2)

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a period as `str` writes it, or as a tariff does. Raises `BadNotation`."""
        days: dict[int, frozenset[int]] = {}
        holidays: tuple[str, ...] = ()
        for typed in filter(None, (" ".join(part.split()) for part in text.split(";"))):
            if typed.casefold().startswith("holidays are "):
                holidays = tuple(map(_holiday, _LIST.split(typed[len("holidays are ") :])))
                continue
            clause = plain(typed).replace(".", "")
            clause = clause.replace("noon", "12 pm").replace("midnight", "12 am")
            clause, excepted = _EXCEPT.subn("", clause)
            names, *times = re.split(r"(?=\d)", clause.removesuffix(" all day"), maxsplit=1)
            hours = _hours(times[0], text) if times else ALL_DAY
            for day in _days(names.strip(" ,:") or "daily", text):
                days[day] = days.get(day, frozenset()) | hours
            if excepted:
                days.setdefault(HOLIDAY, frozenset())
        if not any(days.values()):
            raise _not_hours(text)
        return cls(tuple(days.get(n, frozenset()) for n in range(7)), days.get(HOLIDAY), holidays)

    @property
    def is_always(self) -> bool:
        return self.on_holidays == ALL_DAY and all(hours == ALL_DAY for hours in self.week)

    @property
    def on_holidays(self) -> frozenset[int]:
        """Return its hours on a holiday. By default they are the hours common to every day."""
        return frozenset.intersection(*self.week) if self.holiday is None else self.holiday

    def __str__(self) -> str:
        clauses = []
        for hours in filter(None, dict.fromkeys(self.week)):
            days = [day for day in range(7) if self.week[day] == hours]
            group = next((name for name, those in _GROUPS.items() if list(those) == days), "")
            names = group or ", ".join(WEEKDAYS[day][:3].title() for day in days)
            clauses.append(names + _spans(hours))
        if self.holiday:
            clauses.append("holidays" + _spans(self.holiday))
        elif self.holiday is not None:
            clauses[-1] += " except holidays"
        if self.holidays:
            clauses.append(f"holidays are {', '.join(self.holidays)}")
        return "; ".join(clauses)


def _spans(hours: frozenset[int]) -> str:
    firsts = [hour for hour in sorted(hours) if hour - 1 not in hours]
    ends = [hour + 1 for hour in sorted(hours) if hour + 1 not in hours]
    spans = ", ".join(f"{first}-{end}" for first, end in zip(firsts, ends, strict=True))
    return "" if hours == ALL_DAY else f" {spans}"


def _days(names: str, text: str) -> list[int]:
    days: list[int] = []
    for name in (_ALIASES.get(name, name) for name in _LIST.split(names)):
        if name in ("holiday", "holidays"):
            days.append(HOLIDAY)
        elif name in _GROUPS:
            days += _GROUPS[name]
        else:
            ends = [_weekday(end, text) for end in re.split(r" ?- ?| to | through ", name)]
            days += [(ends[0] + n) % 7 for n in range((ends[-1] - ends[0]) % 7 + 1)]
    return days


def _weekday(name: str, text: str) -> int:
    for day, full in enumerate(WEEKDAYS):
        if len(name) >= 3 and f"{full}s".startswith(name):
            return day
    raise _not_hours(text)


def _hours(spans: str, text: str) -> frozenset[int]:
    hours: set[int] = set()
    for span in _LIST.split(spans):
        if not (found := _SPAN.fullmatch(span)):
            raise _not_hours(text)
        if int(found[2] or 0) or int(found[5] or 0):
            raise BadNotation(
                f"“{text}” includes part of an hour. A period must begin and end on the hour."
            )
        # In `4-9 pm` both are in the afternoon, and in `11-2 pm` only the second is.
        first, end = _hour(found[1], found[3] or found[6], text), _hour(found[4], found[6], text)
        if found[6] and not found[3] and first > (end or 24):
            first -= 12
        if first == end or (found[3] and not found[6]):
            raise _not_hours(text)
        hours.update(hour % 24 for hour in range(first, end if end > first else end + 24))
    return frozenset(hours)


def _hour(digits: str, half: str | None, text: str) -> int:
    if int(digits) > (12 if half else 24):
        raise _not_hours(text)
    return int(digits) % 12 + 12 * (half == "pm") if half else int(digits)


def _holiday(words: str) -> str:
    try:
        day_named(words, 2001)
    except ValueError:
        raise BadNotation(
            f"“{words}” is not a date that recurs every year. Write it like “July 4” or “last "
            "Monday in May”."
        ) from None
    return words


def _not_hours(text: str) -> BadNotation:
    return BadNotation(
        f"“{text}” does not say which hours are in the period. Write it like “weekdays 16-21 "
        "except holidays” or “weekdays 0-16, 21-24; weekends; holidays”."
    )
