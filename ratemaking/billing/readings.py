"""A meter's use, hour by hour on the local clock."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from common.wording import long_date
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Source

MOST_DAYS = 1200
MOST_IN_AN_HOUR = 10**7

# Use is held in whole numbers of this many decimal places, so that its sums are exact.
_PLACES = 7
_READINGS = Source(citation="Hourly readings")

Grid = NDArray[np.int64]
Mask = NDArray[np.bool_]


class _Days(NamedTuple):
    """Each day's hours, summed up once for all the bills that are priced."""

    totals: list[int]
    peaks: list[int]
    are_whole: list[bool]
    have_exports: list[bool]


@dataclass(frozen=True, eq=False)
class Readings:
    """Hourly usage. Each grid has a row for each day from `first_day` and a column per hour."""

    first_day: date
    use: Grid
    # The same, except that the hour that comes twice in autumn has the greater and not the sum.
    peaks: Grid
    known: Mask
    unit: str = "kWh"
    source: Source = _READINGS
    # What a person should know of how the file was read.
    notes: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        hours: Iterable[tuple[datetime, Decimal]],
        unit: str = "kWh",
        source: Source = _READINGS,
        notes: Iterable[str] = (),
    ) -> Self:
        """Gather the use in each hour, given by the local time at which the hour begins."""
        hours = list(hours)
        if not hours:
            raise CannotCalculate("There are no readings.")
        days = [start.toordinal() for start, _ in hours]
        first, count = min(days), max(days) - min(days) + 1
        if count > MOST_DAYS:
            raise CannotCalculate(f"The readings span {count:,} days. The limit is {MOST_DAYS:,}.")
        if large := next((start for start, use in hours if abs(use) > MOST_IN_AN_HOUR), None):
            raise CannotCalculate(f"The usage at {hour_name(large)} is implausibly large.")
        places = np.array(days) - first, np.array([start.hour for start, _ in hours])
        figures = np.array([round(use.scaleb(_PLACES)) for _, use in hours], np.int64)
        use, peaks = np.zeros((2, count, 24), np.int64)
        known = np.zeros((count, 24), np.bool_)
        np.add.at(use, places, figures)
        np.maximum.at(peaks, places, figures)
        known[places] = True
        return cls(date.fromordinal(first), use, peaks, known, unit, source, tuple(notes))

    @cached_property
    def span(self) -> tuple[date, date]:
        """Return the first complete day, and the day after the last complete day."""
        whole = np.flatnonzero(self.known.all(axis=1))
        if not whole.size:
            raise CannotCalculate("The readings do not cover one whole day.")
        first, last = (self.first_day + timedelta(int(n)) for n in (whole[0], whole[-1]))
        return first, last + timedelta(1)

    def months(self) -> Iterator[tuple[date, date]]:
        """Divide `span` into calendar months, of which the first and last may be short."""
        start, end = self.span
        while start < end:
            following = min((start.replace(day=1) + timedelta(32)).replace(day=1), end)
            yield start, following
            start = following

    def covers(self, start: date, end: date) -> bool:
        inside = start >= self.first_day and (end - self.first_day).days <= len(self.known)
        return inside and all(self._days.are_whole[self._rows(start, end)])

    def check_covers(self, start: date, end: date) -> None:
        """Refuse a period in which an hour is missing."""
        if not self.covers(start, end):
            first, after = self.span
            if start < first or end > after:
                raise CannotCalculate(
                    f"The readings run from {long_date(first)} up to {long_date(after)}, and do "
                    f"not cover the period from {long_date(start)} up to {long_date(end)}."
                )
            missing = ~self.known[self._rows(start, end)]
            raise CannotCalculate(
                f"The readings lack {int(missing.sum()):,} of the period's hours. The first begins "
                f"at {_first_of(missing, start)}."
            )

    def check(self, start: date, end: date) -> None:
        """Refuse a period in which an hour is missing, or energy flowed back to the utility."""
        self.check_covers(start, end)
        if any(self._days.have_exports[rows := self._rows(start, end)]):
            raise CannotCalculate(
                f"Energy was sent to the utility at {_first_of(self.use[rows] < 0, start)}. "
                "Net metering is not priced."
            )

    def total(self, start: date, end: date, hours: Mask | None = None) -> Decimal:
        rows = self._rows(start, end)
        if hours is None:
            return _figure(sum(self._days.totals[rows]))
        return _figure(np.add.reduce(self.use[rows][hours]))

    def peak(self, start: date, end: date, hours: Mask | None = None) -> Decimal:
        rows = self._rows(start, end)
        if hours is None:
            return _figure(max(self._days.peaks[rows], default=0))
        return _figure(np.maximum.reduce(self.peaks[rows][hours], initial=0))

    @cached_property
    def _days(self) -> _Days:
        sums = self.use.sum(axis=1), self.peaks.max(axis=1)
        faults = self.known.all(axis=1), self.use.min(axis=1) < 0
        return _Days(*(np.asarray(each).tolist() for each in (*sums, *faults)))

    def _rows(self, start: date, end: date) -> slice:
        return slice(max((start - self.first_day).days, 0), max((end - self.first_day).days, 0))


def hour_name(start: datetime) -> str:
    return f"{start:%H:%M} on {long_date(start.date())}"


def _first_of(hours: Mask, start: date) -> str:
    day, hour = divmod(int(hours.argmax()), 24)
    return f"{hour:02}:00 on {long_date(start + timedelta(day))}"


def _figure(whole: int) -> Decimal:
    return Decimal(int(whole)).scaleb(-_PLACES).normalize() + 0
