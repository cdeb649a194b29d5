"""Counting the days to a deadline, and finding the day that a holiday's rule names."""

import re
from calendar import monthrange
from collections.abc import Container
from dataclasses import dataclass
from datetime import date, timedelta

from dateutil.easter import easter

from common.wording import long_date

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_ORDINALS = ("first", "second", "third", "fourth", "last")
_WEEKDAY, _MONTH = f"({'|'.join(WEEKDAYS)})", f"({'|'.join(MONTHS)})"
_FIXED = re.compile(rf"{_MONTH} (\d\d?)")
_COUNTED = re.compile(rf"({'|'.join(_ORDINALS)}) {_WEEKDAY} (?:in|of) {_MONTH}")
_RELATIVE = re.compile(rf"{_WEEKDAY} (before|after) (.+)")
_ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """A number of days that a rule allows, and how they are counted."""

    days: int
    # Count business days alone.
    business: bool = False
    # If the last day is not a business day, the period runs to the next business day.
    moves: bool = False
    citation: str = ""


@dataclass(frozen=True)
class Count:
    """A due date, with an explanation of how it was counted."""

    due: date
    explanation: str


@dataclass(frozen=True)
class Calendar:
    holidays: Container[date]

    def is_business_day(self, day: date) -> bool:
        return day.weekday() < 5 and day not in self.holidays

    def business_day_from(self, day: date) -> date:
        """Return `day` if it is a business day, or else the next business day."""
        while not self.is_business_day(day):
            day += _ONE_DAY
        return day

    def count(self, period: Period, start: date) -> Count:
        """Compute the due date of a period. The day of the act that starts it is not counted.

        For example, 20 days from May 22, 2007 is Monday, June 11, 2007.
        """
        due = start
        for _ in range(period.days):
            due = self.business_day_from(due + _ONE_DAY) if period.business else due + _ONE_DAY
        unit = "business days" if period.business else "days"
        words = f"{period.days} {unit} from {long_date(start)} is {_with_weekday(due)}."
        if not period.days:
            words = f"The date is {_with_weekday(due)}."
        if not self.is_business_day(due):
            if period.moves:
                due = self.business_day_from(due)
                words += f" That is not a business day, so the date moves to {_with_weekday(due)}."
            else:
                words += " The date does not move for a weekend or a holiday."
        return Count(due, f"{words} {period.citation}".strip())


def _with_weekday(day: date) -> str:
    return f"{day:%A}, {long_date(day)}"


def day_named(rule: str, year: int) -> date:
    """Find a day such as `July 4` or `last Monday in May`, or raise `ValueError`."""
    words = " ".join(word for word in rule.lower().split() if word != "the")
    if words == "easter":
        sunday: date = easter(year)
        return sunday
    if found := _FIXED.fullmatch(words):
        return date(year, MONTHS.index(found[1]) + 1, int(found[2]))
    if found := _COUNTED.fullmatch(words):
        month, weekday = MONTHS.index(found[3]) + 1, WEEKDAYS.index(found[2])
        days = (date(year, month, n + 1) for n in range(monthrange(year, month)[1]))
        place = -1 if found[1] == "last" else _ORDINALS.index(found[1])
        return [day for day in days if day.weekday() == weekday][place]
    if found := _RELATIVE.fullmatch(words):
        start, step = day_named(found[3], year), _ONE_DAY if found[2] == "after" else -_ONE_DAY
        week = (start + step * n for n in range(1, 8))
        return next(day for day in week if day.weekday() == WEEKDAYS.index(found[1]))
    raise ValueError(words)
