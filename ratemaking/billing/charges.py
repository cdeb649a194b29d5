"""A charge: one price of a tariff, with what it is charged on and when."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from ratemaking.billing.blocks import Block
from ratemaking.billing.hours import Hours
from ratemaking.billing.ratchets import Ratchet
from ratemaking.billing.seasons import Season
from ratemaking.errors import BadNotation
from ratemaking.steps import Source
from ratemaking.units import UNITS

DAY, MONTH, YEAR = "day", "month", "year"
KW, KVA, HORSEPOWER = "kW", "kVA", "hp"
# After a unit of demand, it makes the price one for each day: `kW-day`.
A_DAY = "-day"


class Basis(StrEnum):
    MONTHLY = "monthly"
    DAILY = "daily"
    VOLUMETRIC = "volumetric"
    DEMAND = "demand"
    MINIMUM = "minimum"
    PERCENT = "percent"


_DEMAND = (KW, KVA, HORSEPOWER, *UNITS)
# A blank unit is the usual one: a month, a day, or whatever the usage or demand is given in.
UNITS_OF = {
    Basis.MONTHLY: ("", MONTH, YEAR),
    Basis.DAILY: ("", DAY),
    Basis.VOLUMETRIC: ("", *UNITS),
    Basis.DEMAND: ("", *_DEMAND, *(unit + A_DAY for unit in _DEMAND)),
    Basis.MINIMUM: ("", MONTH, DAY, YEAR),
    Basis.PERCENT: ("",),
}


@dataclass(frozen=True)
class Charge:
    """One price of a tariff. Raises `BadNotation` for a term that its basis cannot have."""

    name: str
    basis: Basis
    # In dollars, or in percent: 3.09278 is 3.09278%.
    price: Decimal
    unit: str = ""
    # On a monthly, daily or minimum charge, it is the usage that the charge covers.
    block: Block | None = None
    season: Season | None = None
    hours: Hours | None = None
    # It also sets the demand by which a block for each kW is sized.
    ratchet: Ratchet | None = None
    # The names of the charges that a percentage or a minimum applies to. None named means all.
    applies_to: tuple[str, ...] = ()
    # The part of the usage that pays it, from 0 to 1.
    share: Decimal = Decimal(1)
    first_day: date | None = None
    last_day: date | None = None
    source: Source = field(default=Source(), compare=False)
    # The caller's own record of the rate. The engine only hands it back, on each line.
    reference: object = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if fault := self._fault():
            raise BadNotation(f"“{self.name}” {fault}.")

    def _fault(self) -> str:
        metered = self.basis in (Basis.VOLUMETRIC, Basis.DEMAND)
        on_demand = self.basis == Basis.DEMAND or bool(self.block and self.block.by_demand)
        if self.unit not in UNITS_OF[self.basis]:
            return f"is a {self.basis} charge, which cannot be stated per {self.unit}"
        if self.hours and not metered:
            return "has a time-of-use period, which only a volumetric or demand charge can have"
        if self.ratchet and not on_demand:
            return "has a ratchet but is not a demand charge"
        if self.applies_to and self.basis not in (Basis.PERCENT, Basis.MINIMUM):
            return "names other charges, which only a percentage or a minimum can do"
        if self.block and not metered:
            covers = self.basis != Basis.PERCENT and not any(b.above for b in self.block.bounds)
            if not covers:
                return f"is a {self.basis} charge, and cannot be limited to the block {self.block}"
        if self.block and self.basis == Basis.DEMAND and any(b.per for b in self.block.bounds):
            return "is a demand charge, whose blocks cannot be sized by days or by demand"
        if not 0 <= self.share <= 1 or (self.share != 1 and self.basis != Basis.VOLUMETRIC):
            return (
                "has an invalid share. Only a volumetric charge may have one, and it must be "
                "from 0 to 1"
            )
        if self.first_day and self.last_day and self.last_day < self.first_day:
            return "ends before it takes effect"
        return ""

    def applies_on(self, day: date) -> bool:
        return (
            (self.first_day is None or self.first_day <= day)
            and (self.last_day is None or day <= self.last_day)
            and (self.season is None or day in self.season)
        )

    @cached_property
    def time_of_use(self) -> Hours | None:
        """Return its hours, or None if it applies at all hours."""
        return None if self.hours is None or self.hours.is_always else self.hours

    @cached_property
    def terms(self) -> str:
        """Describe its block, season and hours, as in `4-50, Nov-Mar`."""
        return ", ".join(str(term) for term in (self.block, self.season, self.hours) if term)
