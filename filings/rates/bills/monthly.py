"""A month's bill at one set of rates."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from accounts.models import Utility
from accounts.profile.mechanisms import Bills
from filings.rates.bills.customers import Customer, charges_for, in_season
from filings.rates.bills.itemized import Bill, Line, itemized
from filings.rates.bills.pending import Prospect, prospects_of
from filings.rates.bills.tariff import Inquiry, Tariff
from ratemaking import billing
from ratemaking.errors import CannotCalculate
from ratemaking.rounding import rounded
from tariffs.models import Rate

__all__ = ["Bill", "Line", "Prospect", "Use", "as_charged", "price_bill", "prospects"]

# Rates without seasons give the same bill in every month.
_ANY_DAY = date(2001, 4, 1)


@dataclass(frozen=True)
class Use:
    customer: Customer
    usage: Decimal
    demand: Decimal | None = None

    def on(self, day: date) -> Inquiry:
        return Inquiry.for_a_month(self.customer, day, self.usage, self.demand)


def price_bill(
    use: Use, rates: Sequence[Rate], rules: Bills, day: date | None = None
) -> Bill | None:
    """Price 30 days in the season of `day`. None if the customer has no rates among these."""
    if not (charges := charges_for(use.customer, rates, rules)):
        return None
    if not day and any(charge.season for charge in charges):
        raise CannotCalculate(f"The rates of {use.customer} have seasons, so a bill needs a date.")
    day = day or _ANY_DAY
    return itemized(billing.price_bill(in_season(charges, day), use.on(day).usage))


def prospects(utility: Utility, use: Use, bill: Bill, day: date) -> list[Prospect]:
    """Price the effect of each filing made by `day` that is undecided or still to come."""
    tariff = Tariff.of(utility)
    return prospects_of(tariff, tariff.with_unit(use.on(day)), bill)


def as_charged(rate: Rate) -> Decimal:
    """Return a rate in dollars, with as many decimals as the tariff states."""
    return rounded(rate.charged, rate.places)
