"""Seasonal and expiring rates, divided into the periods that an audit reads."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

from common.wording import long_date
from tariffs.dated_rates import RatePeriod
from tariffs.models import Rate

_A_DAY = timedelta(days=1)


def in_season(periods: Iterable[RatePeriod], today: date) -> Iterator[RatePeriod]:
    """Divide each seasonal rate's period into its seasons, up to a year ahead."""
    for period in periods:
        if not (season := period.rate.charge.season):
            yield period
            continue
        horizon = max(today, period.starts_on) + timedelta(days=366)
        count = (min(period.ends_on or horizon, horizon) - period.starts_on).days
        days = (period.starts_on + timedelta(n) for n in range(count))
        for applies, group in groupby(days, season.__contains__):
            if applies:
                first, *rest = group
                after = max([first, *rest]) + _A_DAY
                is_open = after == horizon and horizon in season
                yield replace(period, starts_on=first, ends_on=period.ends_on if is_open else after)


def lapses(periods: Iterable[RatePeriod]) -> Iterator[RatePeriod]:
    """Give a rate of zero for the days after each rate's last, and for those outside its season.

    The zero applies only where no other rate of its component is in effect.
    """
    for period in periods:
        rate = period.rate
        if rate.season:
            yield replace(period, rate=_zero(rate, f"applies only {rate.scope}"))
        if rate.last_day and period.last_day == rate.last_day:
            ended = _zero(rate, f"ended on {long_date(rate.last_day)}")
            yield RatePeriod(ended, rate.last_day + _A_DAY, None)


def _zero(rate: Rate, why: str) -> Rate:
    zero = copy(rate)
    zero.source = copy(rate.source)
    zero.source.citation = f"The {rate.component} rate {why}; {rate.source.citation}"
    zero.value, zero.has_lapsed = Decimal(0), True
    return zero
