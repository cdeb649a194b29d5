"""Customers, and the rates of a tariff that each one pays."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from accounts.profile.mechanisms import Bills, Typical
from ratemaking.billing import Charge
from ratemaking.billing.succession import Payer, paid_by
from ratemaking.billing.wording import scope_words, term_words
from tariffs.models import Basis, Rate

_ORDER = (Basis.MONTHLY, Basis.DAILY, Basis.DEMAND, Basis.VOLUMETRIC, Basis.MINIMUM, Basis.PERCENT)


@dataclass(frozen=True)
class Customer:
    customer_class: str = ""
    service: str = ""
    division_id: int | None = None

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.customer_class, self.service))) or "All customers"

    def is_like(self, typical: Typical) -> bool:
        """Tell whether it is of the typical household's class and service."""
        same_class = self.customer_class.casefold() == typical.customer_class.casefold()
        return same_class and self.service.casefold() in ("", typical.service.casefold())

    def pays(self, rate: Rate) -> bool:
        series = rate.series
        return (
            series.division_id in (None, self.division_id)
            and series.customer_class in ("", self.customer_class.casefold())
            and series.service in ("", self.service.casefold())
        )


def billed(rates: Iterable[Rate], rules: Bills) -> list[Rate]:
    """Select the rates that appear on a monthly bill. A rate with a flow month does not."""
    left_out = {name.casefold() for name in rules.not_billed}
    return [r for r in rates if not r.flow_month and r.series.component not in left_out]


def customers_of(rates: Iterable[Rate], rules: Bills) -> list[Customer]:
    """List each class with each of its services. A class with none has those common to all."""
    services: dict[str, dict[str, None]] = {}
    spelled: dict[str, str] = {}
    for rate in billed(rates, rules):
        name, service = (
            spelled.setdefault(each.casefold(), each)
            for each in (rate.customer_class, rate.service)
        )
        services.setdefault(name, {})[service] = None
    common = [name for name in services.get("", ()) if name]
    classes = [name for name in services if name] or list(services)
    return [
        Customer(name, service)
        for name in classes
        for service in [each for each in services[name] if each] or common or [""]
    ]


def charges_for(customer: Customer, rates: Iterable[Rate], rules: Bills) -> list[Charge]:
    """Give the billing engine the customer's rates of one day, undated and in a bill's order."""
    paid = sorted(filter(customer.pays, billed(rates, rules)), key=_place)
    division = next((rate.payer.division for rate in paid if rate.division_id), "")
    offered = []
    for rate in paid:
        share = share_of(rate, rules)
        charge = replace(rate.charge, last_day=None, share=Decimal(1) if share is None else share)
        offered.append((rate.payer, charge))
    return paid_by(Payer(customer.customer_class, customer.service, division), offered)


def charges_of(customer: Customer, rates: Iterable[Rate], rules: Bills) -> dict[str, Rate]:
    """Map each line of the customer's bill to its rate. The more specific of two rates applies."""
    chosen = [rate_of(charge) for charge in charges_for(customer, rates, rules)]
    names = [line_name(rate).casefold() for rate in chosen]
    return {
        f"{line_name(rate)}, {rate.basis}"
        if names.count(line_name(rate).casefold()) > 1 and rate.basis != Basis.VOLUMETRIC
        else line_name(rate): rate
        for rate in chosen
    }


def rate_of(charge: Charge) -> Rate:
    assert isinstance(charge.reference, Rate)
    return charge.reference


def line_name(rate: Rate, usage_unit: str = "") -> str:
    """Name a rate with its block, season and hours, except where its name repeats them."""
    limits = scope_words(charge := rate.charge, usage_unit)
    said = term_words(charge, usage_unit)
    return ", ".join([rate.name, *(words for words in said if words in limits)])


def usage_units(charges: Iterable[Charge]) -> list[str]:
    return sorted({c.unit for c in charges if c.unit and c.basis.value == Basis.VOLUMETRIC})


def in_season(charges: Iterable[Charge], day: date) -> list[Charge]:
    """Select the charges in season on a date, so that a whole month is priced at them."""
    return [replace(charge, season=None) for charge in charges if charge.applies_on(day)]


def share_of(rate: Rate, rules: Bills) -> Decimal | None:
    """Return the share of usage on which a rate is charged, or None if it is all of it."""
    shares = {name.casefold(): share for name, share in rules.shares.items()}
    return shares.get(rate.series.component) if rate.basis == Basis.VOLUMETRIC else None


def _place(rate: Rate) -> tuple[object, ...]:
    block = rate.charge.block
    lowest = [bounds.above for bounds in block.bounds] if block else []
    return _ORDER.index(Basis(rate.basis)), not block, rate.family, rate.rider, lowest
