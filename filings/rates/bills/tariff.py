"""A utility's dated rates, and the pricing of one customer's usage under them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Self

from accounts.models import Utility
from accounts.profile.mechanisms import Bills
from common.wording import long_date
from filings.rates.bills.customers import (
    Customer,
    billed,
    charges_for,
    customers_of,
    in_season,
    usage_units,
)
from filings.rates.mechanisms import bill_rules
from ratemaking import billing
from ratemaking.billing import Charge, Usage
from ratemaking.errors import InputNeeded
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.lags import Lag, lags_of
from tariffs.models import Basis, Rate, Revision

# The rates by which a day of the billing period is priced.
RatesOn = Callable[[date], Sequence[Rate]]

A_MONTH = timedelta(days=30)


@dataclass(frozen=True)
class Inquiry:
    """A request for a bill: the customer and the usage."""

    customer: Customer
    usage: Usage
    # With a day, the whole period is priced at that day's rates and in its season.
    on: date | None = None

    @classmethod
    def for_a_month(
        cls, customer: Customer, day: date, quantity: Decimal, demand: Decimal | None = None
    ) -> Self:
        return cls(customer, Usage(day, day + A_MONTH, quantity, demand=demand), day)

    @property
    def last_day(self) -> date:
        """The last day whose rates count."""
        return self.on or self.usage.end - timedelta(days=1)


@dataclass(frozen=True)
class Tariff:
    """A utility's rates over time, with the commission's rules for bills."""

    utility: Utility
    rules: Bills
    periods: list[RatePeriod]

    @classmethod
    def of(cls, utility: Utility) -> Self:
        return cls(utility, bill_rules(utility), rate_periods(utility))

    @cached_property
    def rates(self) -> list[Rate]:
        """Every billed rate, past or proposed. A pending filing may divide a rate by service."""
        proposed = self.utility.rates.filter(lines__revision__in=Revision.objects.undecided())
        proposed = proposed.select_related("division", "source__commission")
        known = [*(period.rate for period in self.periods), *proposed]
        return billed(dict.fromkeys(known), self.rules)

    @cached_property
    def customers(self) -> list[Customer]:
        return customers_of(self.rates, self.rules)

    @cached_property
    def lags(self) -> list[Lag]:
        return lags_of(self.utility)

    def on(self, day: date) -> list[Rate]:
        return [period.rate for period in self.periods if period.covers(day)]

    def with_unit(self, inquiry: Inquiry) -> Inquiry:
        """State the usage's unit, so that it is not read in another under another day's rates."""
        usage = inquiry.usage
        if usage.unit or usage.readings:
            return inquiry
        units = usage_units(self.charges(inquiry.customer, usage.start, usage.end, inquiry.on))
        return replace(inquiry, usage=replace(usage, unit=units[0])) if len(units) == 1 else inquiry

    def price(self, inquiry: Inquiry, rates_on: RatesOn | None = None) -> billing.Bill:
        """Price a bill at each day's rates, or at those that `rates_on` puts in their place."""
        usage = inquiry.usage
        charges = self.charges(inquiry.customer, usage.start, usage.end, inquiry.on, rates_on)
        return billing.price_bill(charges, usage)

    def charges(
        self,
        customer: Customer,
        start: date,
        end: date,
        on: date | None = None,
        rates_on: RatesOn | None = None,
    ) -> list[Charge]:
        """Give the customer's dated charges from `start` up to `end`. Every day must have rates."""
        rates_on, charges = rates_on or self.on, []
        period = (start + timedelta(n) for n in range((end - start).days))
        for rates, run in groupby(period, lambda day: rates_on(on or day)):
            days = list(run)
            if not self.serves(customer, rates):
                words = f"The tariff has no rates for {customer} on {long_date(on or days[0])}."
                raise InputNeeded("start", words)
            own = charges_for(customer, rates, self.rules)
            own = in_season(own, on) if on else own
            charges += [replace(each, first_day=days[0], last_day=days[-1]) for each in own]
        return charges

    def serves(self, customer: Customer, rates: Sequence[Rate]) -> bool:
        """Tell whether `rates` make a bill. The riders common to all classes are not one."""
        paid = list(filter(customer.pays, billed(rates, self.rules)))
        if any(r.customer_class or r.basis in (Basis.MONTHLY, Basis.DAILY) for r in paid):
            return True
        own = (rate for rate in self.rates if rate.customer_class and not rate.rider)
        return bool(paid) and not any(map(customer.pays, own))
