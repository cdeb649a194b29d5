"""`NewRate`, a rate that is not saved yet, and the comparison of rates."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Self

from accounts.models import Division, Utility
from common.refusals import Refused
from ratemaking.billing import Block, Charge, Hours, Ratchet, Season
from ratemaking.billing.charges import A_DAY, DAY, YEAR
from ratemaking.errors import BadNotation
from ratemaking.rounding import rounded
from tariffs.models import Basis, Rate, RateSource
from tariffs.models.rates import GAS_COST

MOST_DIGITS = 15

_NOTATIONS = ("block", "season", "hours", "ratchet")
_ALIKE = (*_NOTATIONS, "unit", "last_day")


@dataclass(frozen=True)
class NewRate:
    component: str
    # Dollars, or percent. `in_cents` says only how a sheet shows it.
    value: Decimal
    division: Division | None = None
    customer_class: str = ""
    service: str = ""
    basis: str = Basis.VOLUMETRIC
    rider: bool = False
    # Blank for the commission's own unit of volume.
    unit: str = ""
    in_cents: bool = False
    flow_month: date | None = None
    # Its place in the source's file.
    sheet: str = ""
    cell: str = ""
    # Other components whose place it takes.
    replaces: tuple[str, ...] = ()
    # The least number of decimal places to show, where an order fixes that.
    places: int | None = None
    block: Block | None = None
    season: Season | None = None
    hours: Hours | None = None
    ratchet: Ratchet | None = None
    # The charges that a percentage or a minimum applies to. None named means all.
    charged_on: tuple[str, ...] = ()
    last_day: date | None = None
    # It applies throughout, though its name suggests a block, a season or a period.
    is_confirmed: bool = False

    @classmethod
    def of(cls, charge: Charge, **others: Any) -> Self:
        """State a charge of the billing engine as a rate. `others` are any other fields."""
        fields = {
            "component": charge.name,
            "value": charge.price,
            "basis": charge.basis.value,
            "charged_on": charge.applies_to,
            **{name: getattr(charge, name) for name in _ALIKE},
        }
        return cls(**fields | others)

    @classmethod
    def restating(cls, rate: Rate, value: Decimal) -> Self:
        """State a rate again with another value, and all its terms as they are."""
        kept = ("component", "division", "customer_class", "service", "rider", "in_cents")
        others = {name: getattr(rate, name) for name in (*kept, "flow_month", "is_confirmed")}
        return cls.of(rate.charge, value=value, **others)

    def row(self, utility: Utility, source: RateSource | None = None) -> Rate:
        """Build an unsaved row, refusing a rate that could not be stored exactly."""
        self._check(utility)
        is_gas_cost = self.component.upper() in GAS_COST
        least = (4 if is_gas_cost else 2) if self.places is None else self.places
        places = max(-int(self.value.as_tuple().exponent), least)
        rate = Rate(
            utility=utility,
            division=self.division,
            customer_class=self.customer_class,
            service=self.service,
            component=self.component.upper() if is_gas_cost else self.component,
            rider=self.rider,
            basis=self.basis,
            unit=self._unit(utility),
            in_cents=self.in_cents and self.basis != Basis.PERCENT,
            value=self.value,
            places=min(places, MOST_DIGITS),
            flow_month=self.flow_month and self.flow_month.replace(day=1),
            sheet=self.sheet,
            cell=self.cell,
            replaces="\n".join(self.replaces),
            **{name: str(getattr(self, name) or "") for name in _NOTATIONS},
            charged_on="\n".join(self.charged_on),
            last_day=self.last_day,
            is_confirmed=self.is_confirmed,
        )
        try:
            rate.charge  # noqa: B018  It raises if the terms do not fit the basis.
        except BadNotation as fault:
            raise Refused(str(fault)) from None
        if source:
            rate.source = source
        return rate

    def _unit(self, utility: Utility) -> str:
        if self.basis not in (Basis.VOLUMETRIC, Basis.DEMAND):
            is_unusual = self.unit == YEAR or (self.unit, self.basis) == (DAY, Basis.MINIMUM)
            if (self.unit, self.basis) == (DAY, Basis.MONTHLY):
                raise Refused(f"{self.component}: for a charge per day, choose the basis Daily.")
            return self.unit if is_unusual else ""
        usual = utility.sales_unit
        return usual + A_DAY if self.unit == A_DAY else self.unit or usual

    def _check(self, utility: Utility) -> None:
        if (
            not self.component
            or max(map(len, (self.component, self.customer_class, self.service))) > 100
        ):
            raise Refused(
                "A rate must have a component. Its component, class and service may each have at "
                "most 100 characters."
            )
        if self.basis not in Basis.values:
            raise Refused(f"{self.component}: “{self.basis}” is not a valid basis for a charge.")
        if self.division and self.division.utility_id != utility.pk:
            raise Refused(f"{self.division} is not a division of {utility}.")
        value = self.value
        if not value.is_finite() or abs(value) >= 10**7 or value != storable(value):
            raise Refused(
                f"{self.component}: {value} cannot be a rate. A rate has at most seven digits "
                "before the decimal point, and fifteen in all."
            )
        if self.flow_month and any(getattr(self, name) for name in (*_NOTATIONS, "last_day")):
            raise Refused(
                f"{self.component}: a rate for a flow month cannot have a block, a season, hours, "
                "a ratchet or a last day."
            )


def storable(value: Decimal) -> Decimal:
    """Round a rate to the digits that the record holds. One that fits keeps its own places."""
    places = min(MOST_DIGITS, MOST_DIGITS - 1 - value.adjusted())
    return (
        value if -int(value.as_tuple().exponent) <= places else rounded(value, places).normalize()
    )


def same_price(one: Rate, other: Rate) -> bool:
    """Tell whether two rates state the same figure, on the same terms, for the same charge."""

    def price(rate: Rate) -> tuple[object, ...]:
        return rate.key, rate.value, rate.in_cents, rate.is_confirmed, rate.scope and rate.component

    return price(one) == price(other) and same_terms(one, other)


def same_terms(one: Rate, other: Rate) -> bool:
    """Tell whether two rates of one series differ in nothing but their figures."""
    names = ("unit", "ratchet", "charged_on", "last_day")
    return all(getattr(one, name) == getattr(other, name) for name in names)
