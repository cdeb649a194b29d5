"""Counting the days to a deadline, and saying how they were counted."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date, timedelta

from common.wording import long_date

_ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    days: int
    # Count business days alone.
    business: bool = False
    # A last day that is no business day gives way to the next that is.
    moves: bool = False
    citation: str = ""


@dataclass(frozen=True)
class Count:
    due: date
    explanation: str


@dataclass(frozen=True)
class Calendar:
    holidays: Container[date]

    def is_business_day(self, day: date) -> bool:
        return day.weekday() < 5 and day not in self.holidays

    def business_day_from(self, day: date) -> date:
        """`day`, or the next business day if it is not one."""
        while not self.is_business_day(day):
            day += _ONE_DAY
        return day

    def count(self, period: Period, start: date) -> Count:
        """The day of the act that starts a period is not counted."""
        due = start
        for _ in range(period.days):
            due = self.business_day_from(due + _ONE_DAY) if period.business else due + _ONE_DAY
        unit = "business days" if period.business else "days"
        words = f"{period.days} {unit} from {long_date(start)} is {_with_weekday(due)}."
        if not self.is_business_day(due):
            if period.moves:
                due = self.business_day_from(due)
                words += f" That is no business day, so the day moves to {_with_weekday(due)}."
            else:
                words += " The day does not move for a weekend or a holiday."
        return Count(due, f"{words} {period.citation}".strip())


def _with_weekday(day: date) -> str:
    return f"{day:%A}, {long_date(day)}"
