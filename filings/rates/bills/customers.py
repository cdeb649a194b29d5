"""Who a bill is for, and which of a tariff's rates they pay."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from accounts.profile.mechanisms import Bills
from common.wording import listed
from ratemaking.errors import CannotCalculate
from tariffs.models import Basis, Rate

_ORDER = (Basis.MONTHLY, Basis.DEMAND, Basis.VOLUMETRIC, Basis.MINIMUM)


@dataclass(frozen=True)
class Customer:
    customer_class: str = ""
    service: str = ""
    division_id: int | None = None

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.customer_class, self.service))) or "All customers"

    def pays(self, rate: Rate) -> bool:
        series = rate.series
        return (
            series.division_id in (None, self.division_id)
            and series.customer_class in ("", self.customer_class.casefold())
            and series.service in ("", self.service.casefold())
        )


def billed(rates: Iterable[Rate], rules: Bills) -> list[Rate]:
    """A rate with a flow month prices an imbalance, and is on no monthly bill."""
    left_out = {name.casefold() for name in rules.not_billed}
    return [r for r in rates if not r.flow_month and r.series.component not in left_out]


def customers_of(rates: Iterable[Rate], rules: Bills) -> list[Customer]:
    """Each class with each of its services. A class that names none takes those common to all."""
    services: dict[str, dict[str, None]] = {}
    for rate in billed(rates, rules):
        services.setdefault(rate.customer_class, {})[rate.service] = None
    common = [name for name in services.get("", ()) if name]
    classes = [name for name in services if name] or list(services)
    return [
        Customer(name, service)
        for name in classes
        for service in [each for each in services[name] if each] or common or [""]
    ]


def charges_of(customer: Customer, rates: Iterable[Rate], rules: Bills) -> dict[str, Rate]:
    """The customer's rates by the name of their line. Of two for one line, the narrower holds."""
    paid = [rate for rate in billed(rates, rules) if customer.pays(rate)]
    paid.sort(
        key=lambda rate: [
            bool(name) for name in (rate.customer_class, rate.service, rate.division_id)
        ]
    )
    lines = {(_ORDER.index(Basis(r.basis)), r.series.component, r.rider): r for r in paid}
    chosen = [lines[key] for key in sorted(lines)]
    if len(units := {rate.unit for rate in chosen if rate.unit}) > 1:
        raise CannotCalculate(
            f"The rates of {customer} are in different units, {listed(sorted(units))}, so one "
            "usage cannot price them."
        )
    names = [rate.name.casefold() for rate in chosen]
    return {
        f"{rate.name}, {rate.basis}"
        if names.count(rate.name.casefold()) > 1 and rate.basis != Basis.VOLUMETRIC
        else rate.name: rate
        for rate in chosen
    }


def share_of(rate: Rate, rules: Bills) -> Decimal | None:
    shares = {name.casefold(): share for name, share in rules.shares.items()}
    return shares.get(rate.series.component) if rate.basis == Basis.VOLUMETRIC else None
