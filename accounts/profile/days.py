"""The `[days]` table: the commission's time zone, and the days on which its office is closed."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, time
from functools import lru_cache
from typing import Annotated
from zoneinfo import available_timezones

import msgspec
from holidays import country_holidays

from accounts.profile.holidays import Holiday, SaturdayRule, observed
from accounts.profile.table import Table


@dataclass(frozen=True)
class Closure:
    name: str
    # The statute that the profile cites, if it lists this day.
    authority: str = ""
    # It is one of the profile's `closed` dates, and not a yearly holiday.
    added: bool = False


class Days(Table, frozen=True):
    time_zone: str
    country: str
    subdivision: str | None = None
    closed: tuple[date, ...] = ()
    # What arrives after this hour, or on a day that the office is closed, counts as of the next
    # business day. Without it, a filing counts on the day that it arrives.
    cut_off: time | None = None
    # How many days before a deadline those who must act are reminded.
    reminders: tuple[int, ...] = (14, 3, 0)
    # Without a list, the public holidays of the country and subdivision stand in for the office's.
    holidays: Annotated[tuple[Holiday, ...], msgspec.Meta(max_length=60)] | None = None
    holiday_statute: str = ""
    if_saturday: SaturdayRule = "Friday"
    # Holidays on which the office is open after all.
    open: tuple[date, ...] = ()

    def __post_init__(self) -> None:
        if self.time_zone not in available_timezones():
            raise ValueError(
                f"“{self.time_zone}” is not a time zone. Write it like “America/Denver”"
            )
        for place, subdivision in ((self.country, None), (self.subdivision, self.subdivision)):
            try:
                country_holidays(self.country, subdiv=subdivision)
            except (NotImplementedError, TypeError):
                kind = f"a state or province of {self.country}" if subdivision else "a country"
                raise ValueError(f"“{place}” is not the two-letter code of {kind}") from None
        if both := set(self.closed) & set(self.open):
            raise ValueError(f"“{min(both)}” is listed as both closed and open")

    def __contains__(self, day: object) -> bool:
        """Say whether the office is closed on `day` for a reason other than the weekend."""
        return isinstance(day, date) and day in self.closures(day.year)

    def closures(self, year: int) -> Mapping[date, Closure]:
        """Give the year's closed days in order."""
        return _closures(self, year)

    def holidays_in(self, year: int) -> dict[date, Closure]:
        """Give the year's holidays, before any day is added or removed."""
        if self.holidays is None:
            public = country_holidays(self.country, subdiv=self.subdivision, years=year)
            return {day: Closure(name) for day, name in public.items()}
        return {
            day: Closure(
                holiday.name if holiday.day_in(year) == day else f"{holiday.name} (observed)",
                "" if holiday.unverified else self.holiday_statute,
            )
            for day, holiday in observed(self.holidays, year, self.if_saturday).items()
        }


@lru_cache(maxsize=256)
def _closures(days: Days, year: int) -> Mapping[date, Closure]:
    added = {day: Closure("Office closed", added=True) for day in days.closed if day.year == year}
    closures = added | days.holidays_in(year)
    return {day: closures[day] for day in sorted(closures) if day not in days.open}
