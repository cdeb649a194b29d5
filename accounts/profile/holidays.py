"""An office's holidays, written as a statute writes them, and the days on which they fall."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal

from accounts.profile.table import Table
from ratemaking.days import day_named

# Where a holiday that falls on a Saturday is observed.
SaturdayRule = Literal["Friday", "Monday", "Saturday"]

_ONE_DAY = timedelta(days=1)


class Holiday(Table, frozen=True):
    name: str
    on: str
    # The first and last years in which it is observed.
    since: int = date.min.year
    until: int = date.max.year
    if_saturday: SaturdayRule | None = None
    # The statute that the profile cites does not list it.
    unverified: bool = False

    def __post_init__(self) -> None:
        try:
            self.day_in(2001)
        except (ValueError, RecursionError):
            raise ValueError(
                f"“{self.on}” cannot be read as a yearly date. Write it like “July 4”, “last "
                "Monday in "
                "May”, “Friday before Easter” or “Friday after the fourth Thursday in November”"
            ) from None

    def day_in(self, year: int) -> date:
        return day_named(self.on, year)


def observed(holidays: Iterable[Holiday], year: int, usual: SaturdayRule) -> dict[date, Holiday]:
    """Give the days of `year` on which the holidays are observed.

    One that moves off a weekend takes the nearest weekday that is not already a holiday.
    """
    # A holiday may be observed in the year before or after its own.
    years = range(max(year - 1, date.min.year + 1), min(year + 2, date.max.year))
    falling = [(h.day_in(y), h) for h in holidays for y in years if h.since <= y <= h.until]
    days = {day: holiday for day, holiday in falling if day.weekday() < 5}
    for day, holiday in falling:
        rule = (holiday.if_saturday or usual) if day.weekday() == 5 else "Monday"
        if day.weekday() < 5 or rule == "Saturday":
            continue
        while day.weekday() >= 5 or day in days:
            day += -_ONE_DAY if rule == "Friday" else _ONE_DAY
        days[day] = holiday
    return {day: holiday for day, holiday in days.items() if day.year == year}
