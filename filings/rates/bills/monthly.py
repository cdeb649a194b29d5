"""A month's bill, and what pending filings would make of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from accounts.models import Utility
from accounts.profile.mechanisms import Bills
from filings.rates.bills.customers import Customer, charges_of, share_of
from filings.rates.mechanisms import mechanisms_of
from ratemaking.methods.library import monthly_bill
from ratemaking.methods.measures import plural
from ratemaking.rounding import rounded
from tariffs.dated_rates import pending_amendments, rates_if_approved
from tariffs.models import Amendment, Basis, Rate


@dataclass(frozen=True)
class Use:
    customer: Customer
    usage: Decimal
    demand: Decimal | None = None


@dataclass(frozen=True)
class Line:
    name: str
    rate: Rate
    # What the rate is charged on, such as `92% of 187 m³`.
    quantity: str
    amount: Decimal


@dataclass(frozen=True)
class Bill:
    lines: list[Line]
    minimum: Decimal
    top_up: Decimal
    total: Decimal


@dataclass(frozen=True)
class Prospect:
    """The same use, priced as a pending filing proposes."""

    amendment: Amendment
    now: Bill
    then: Bill

    @property
    def change(self) -> Decimal:
        return self.then.total - self.now.total

    @property
    def size(self) -> Decimal:
        return abs(self.change)

    @property
    def percent(self) -> Decimal | None:
        return rounded(self.size * 100 / self.now.total, 1) if self.now.total > 0 else None

    @property
    def lines(self) -> list[tuple[str, Decimal, Decimal]]:
        """Each line that would change, with its amount now and then."""
        now, then = ({line.name: line.amount for line in b.lines} for b in (self.now, self.then))
        pairs = (
            (name, now.get(name, Decimal(0)), then.get(name, Decimal(0))) for name in now | then
        )
        return [(name, old, new) for name, old, new in pairs if old != new]


def price_bill(use: Use, rates: Sequence[Rate], rules: Bills) -> Bill | None:
    """None if the customer has no rates among these."""
    charges = charges_of(use.customer, rates, rules)
    minimums = [rate.charged for rate in charges.values() if rate.basis == Basis.MINIMUM]
    if not (lines := {n: rate for n, rate in charges.items() if rate.basis != Basis.MINIMUM}):
        return None
    rows = [
        {
            "name": name,
            "basis": rate.basis,
            "rate": as_charged(rate),
            "share": share_of(rate, rules),
        }
        for name, rate in lines.items()
    ]
    inputs = {"usage": use.usage, "demand": use.demand, "minimum_bill": max(minimums, default=None)}
    result = monthly_bill.METHOD.calculate(inputs | {"charges": rows})
    amounts = [result.paper[output.step] for output in result.outputs if output.path[0] == "lines"]
    return Bill(
        [
            Line(name, rate, _quantity(use, rate, rules), step.value)
            for (name, rate), step in zip(lines.items(), amounts, strict=True)
        ],
        result["minimum"],
        result["top_up"],
        result["total"],
    )


def prospects(utility: Utility, use: Use, bill: Bill, day: date) -> list[Prospect]:
    """For each filing made by `day` whose rates are still to come."""
    rules, found = mechanisms_of(utility.commission).bills, []
    for amendment in pending_amendments(utility):
        if amendment.filed_on and amendment.filed_on <= day:
            then = price_bill(use, rates_if_approved(amendment, day), rules)
            found += [Prospect(amendment, bill, then)] if then else []
    return found


def _quantity(use: Use, rate: Rate, rules: Bills) -> str:
    if rate.basis == Basis.MONTHLY:
        return ""
    volume = f"{use.demand if rate.basis == Basis.DEMAND else use.usage:,f} {plural(rate.unit)}"
    share = share_of(rate, rules)
    return volume if share is None else f"{(share * 100).normalize():f}% of {volume}"


def as_charged(rate: Rate) -> Decimal:
    """In dollars, with the places that the tariff gives it."""
    return rounded(rate.charged, rate.places)
