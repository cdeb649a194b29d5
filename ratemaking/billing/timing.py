"""Picks out the hours of a billing period that fall in a time-of-use period."""

from collections.abc import Container, Sequence
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from ratemaking.billing.charges import Charge
from ratemaking.billing.hours import HOLIDAY, Hours
from ratemaking.billing.periods import Span
from ratemaking.billing.readings import MOST_DAYS, Mask
from ratemaking.days import day_named
from ratemaking.errors import InputNeeded

_WEEKDAYS = np.arange(MOST_DAYS + 7) % 7


class Clock:
    """Selects time-of-use hours. Holidays differ only if the tariff refers to them."""

    def __init__(self, charges: Sequence[Charge], holidays: Container[date] | None) -> None:
        periods = [charge.hours for charge in charges if charge.hours]
        self.rules = {rule for hours in periods for rule in hours.holidays}
        self.holidays_apart = bool(self.rules) or any(h.holiday is not None for h in periods)
        self.holidays = holidays
        self._kinds: dict[Span, list[int]] = {}

    def mask(self, hours: Hours, span: Span) -> Mask:
        """Mark the hours of `span` that are in the period, with a row for each day."""
        if not self.holidays_apart:
            return _weeks(hours, span.start.weekday(), span.days)
        if span not in self._kinds:
            holidays = self._holidays(span)
            self._kinds[span] = [HOLIDAY if d in holidays else d.weekday() for d in span.dates()]
        return _table(hours).take(self._kinds[span], axis=0)

    def _holidays(self, span: Span) -> Container[date]:
        if self.rules:
            years = range(span.start.year - 1, span.end.year + 1)
            days = {day_named(rule, year) for rule in self.rules for year in years}
            # One that falls on a Sunday is observed on the Monday.
            return days | {day + timedelta(1) for day in days if day.weekday() == 6}
        if self.holidays is None:
            raise InputNeeded(
                "holidays",
                "The time-of-use periods treat holidays differently, and the tariff does not "
                "list them. End one period with words like “; holidays are January 1, July 4”.",
            )
        return self.holidays


def _weeks(hours: Hours, first_weekday: int, days: int) -> Mask:
    return _table(hours).take(_WEEKDAYS[first_weekday : first_weekday + days], axis=0)


@lru_cache(maxsize=256)
def _table(hours: Hours) -> Mask:
    kinds = (*hours.week, hours.on_holidays)
    return np.array([[hour in included for hour in range(24)] for included in kinds])
