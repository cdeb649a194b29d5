"""A bill over time, as the tariff's rates changed."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

from accounts.profile.mechanisms import Bills
from common.plots.stepped import Point
from filings.rates.bills.annual import typical_impact
from filings.rates.bills.monthly import Use, price_bill
from filings.rates.bills.tariff import Inquiry, Tariff
from ratemaking.errors import CannotCalculate
from tariffs.dated_rates import RatePeriod, rates_if_approved
from tariffs.models import Rate

Pricing = Callable[[Sequence[Rate]], Decimal | None]


def over_time(periods: Sequence[RatePeriod], price: Pricing, until: date = date.max) -> list[Point]:
    """List a bill's amount on each date before `until` on which it changed, oldest first."""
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
    """Make a function that prices a month's usage under any set of rates."""
    return lambda rates: bill.total if (bill := price_bill(use, rates, rules)) else None


def typical_year(rules: Bills, division_id: int | None) -> Pricing:
    """Make a function that prices the typical household's year under any set of rates."""

    def price(rates: Sequence[Rate]) -> Decimal | None:
        impact = typical_impact(rates, rates, rules, division_id)
        return impact["after"] if impact else None

    return price


def history_of(tariff: Tariff, inquiry: Inquiry) -> tuple[list[Point], Pricing, bool]:
    """Follow the typical household's year if the customer is of its class, or else this bill.

    The last of the three tells which it was.
    """
    customer, typical = inquiry.customer, tariff.rules.typical
    own = [period for period in tariff.periods if customer.pays(period.rate)]
    if typical and customer.is_like(typical):
        price = typical_year(tariff.rules, customer.division_id)
        if points := over_time(own, price):
            return points, price, True

    def this_bill(rates: Sequence[Rate]) -> Decimal:
        return tariff.price(inquiry, lambda day: rates).total

    return over_time(own, this_bill), this_bill, False


def first_proposed(tariff: Tariff, price: Pricing, last: Point) -> Point | None:
    """Find the first pending filing that would change the amount."""
    waiting = tariff.utility.letters.open().filter(effective_on=None).order_by("requested_on")
    for letter in waiting.select_related("amendment"):
        day = max(letter.requested_on, last[0])
        try:
            amount = price(rates_if_approved(letter.amendment, day))
        except CannotCalculate:
            continue
        if amount is not None and amount != last[1]:
            return day, amount
    return None
