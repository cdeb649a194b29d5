"""The periods in which a tariff does not show a factor that an order has set.

An ordered factor governs until the next order, or until the tariff changes to a figure that is
neither the replaced figure nor an ordered one. Such a change is assumed to have its own authority.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from accounts.models import Utility
from tariffs import hooks
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.models import Rate


@dataclass(frozen=True)
class Lag:
    """A period in which the tariff does not show an ordered factor."""

    ordered: RatePeriod
    # What the tariff has in its place, if anything.
    shown: Rate | None

    def overlaps(self, first: date, last: date) -> bool:
        return self.ordered.starts_on <= last and first < (self.ordered.ends_on or date.max)


def lags_of(utility: Utility) -> list[Lag]:
    """List each stretch of days in which the tariff lags an order, oldest first."""
    if not (ordered := [each for found in hooks.ordered_factors(utility) for each in found]):
        return []
    tariff = rate_periods(utility)
    lags = (lag for each in ordered for lag in _lags(each, ordered, tariff))
    return sorted(lags, key=lambda lag: lag.ordered.starts_on)


def lags_between(utility: Utility, first: date, last: date) -> list[Lag]:
    """List the lags that overlap the dates from `first` through `last`."""
    return [each for each in lags_of(utility) if each.overlaps(first, last)]


def governing(rates: Sequence[Rate]) -> list[Rate]:
    """Filter a division's rates for one date, omitting any that an ordered factor overrides."""
    ordered = list(filter(is_ordered, rates))
    return [
        rate
        for rate in rates
        if is_ordered(rate) or not any(takes_the_place_of(each, rate) for each in ordered)
    ]


def is_ordered(rate: Rate) -> bool:
    """Tell whether a rate is an ordered factor that the tariff lacks, and so has no row."""
    return rate.pk is None


def takes_the_place_of(ordered: Rate, other: Rate) -> bool:
    """Tell whether an ordered factor governs, in its own division, where `other` would."""
    everywhere = ordered.series._replace(division_id=None)
    return ordered.succeeds(other) or other.series == everywhere


def _lags(
    order: RatePeriod, orders: Sequence[RatePeriod], tariff: Sequence[RatePeriod]
) -> Iterator[Lag]:
    rate, start, eve = order.rate, order.starts_on, order.starts_on - timedelta(days=1)
    rivals = [each for each in tariff if takes_the_place_of(rate, each.rate)]
    known = {each.rate.value for each in rivals if each.covers(eve) or each.covers(start)}
    known |= {o.rate.value for o in orders if o.starts_on <= start and o.rate.series == rate.series}
    moves = (e.starts_on for e in rivals if e.starts_on > start and e.rate.value not in known)
    end = min([order.ends_on or date.max, *moves])
    edges = {day for each in rivals for day in (each.starts_on, each.ends_on) if day}
    days = sorted({start, end} | {day for day in edges if start < day < end})
    for day, next_day in pairwise(days):
        in_effect = [each.rate for each in rivals if each.covers(day)]
        own = [each for each in in_effect if each.series.component == rate.series.component]
        shown = max(own, key=lambda each: each.division_id is not None, default=None)
        replaced = next((each for each in in_effect if each not in own and each.value), None)
        if replaced or not shown or (shown.value, shown.unit) != (rate.value, rate.unit):
            period = RatePeriod(rate, day, None if next_day == date.max else next_day)
            yield Lag(period, replaced or shown)
