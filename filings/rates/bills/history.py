"""A bill over time, as the tariff's rates changed."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

from accounts.profile.mechanisms import Bills
from common.plots.stepped import Point
from filings.rates.bills.annual import typical_impact
from filings.rates.bills.monthly import Use, price_bill
from ratemaking.errors import CannotCalculate
from tariffs.dated_rates import RatePeriod
from tariffs.models import Rate

Pricing = Callable[[Sequence[Rate]], Decimal | None]


def over_time(periods: Sequence[RatePeriod], price: Pricing, until: date = date.max) -> list[Point]:
    """The amount on each day before `until` on which it changed, oldest first."""
    days = {day for period in periods for day in (period.starts_on, period.ends_on) if day}
    points: list[Point] = []
    for day in sorted(day for day in days if day < until):
        try:
            amount = price([period.rate for period in periods if period.covers(day)])
        except CannotCalculate:
            continue  # The rates of that day cannot price this use; those of other days may.
        if amount is not None and (not points or points[-1][1] != amount):
            points.append((day, amount))
    return points


def monthly_total(use: Use, rules: Bills) -> Pricing:
    return lambda rates: bill.total if (bill := price_bill(use, rates, rules)) else None


def typical_year(rules: Bills, division_id: int | None) -> Pricing:
    def price(rates: Sequence[Rate]) -> Decimal | None:
        impact = typical_impact(rates, rates, rules, division_id)
        return impact["after"] if impact else None

    return price
