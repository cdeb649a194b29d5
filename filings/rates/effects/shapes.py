"""The stored form of a letter's effect: bills and revenue at present and proposed rates."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ratemaking.rounding import rounded


@dataclass(frozen=True)
class Compared:
    present: Decimal
    proposed: Decimal

    @property
    def change(self) -> Decimal:
        return self.proposed - self.present

    @property
    def percent(self) -> Decimal | None:
        return rounded(self.change * 100 / self.present, 1) if self.present > 0 else None


@dataclass(frozen=True)
class ComparedBill(Compared):
    usage: Decimal
    demand: Decimal | None = None


@dataclass(frozen=True)
class ClassBills:
    """A month's bills of one class in one season, across a range of usage."""

    name: str
    # In the plural, as they are printed.
    units: str = ""
    demand_units: str = ""
    bills: list[ComparedBill] = field(default_factory=list)
    # The usage of the bill that stands for the class, and where that usage came from.
    usual: Decimal = Decimal(0)
    basis: str = ""
    # What was assumed.
    note: str = ""
    # Why it has no bills, if it has none.
    reason: str = ""

    @property
    def usual_bill(self) -> ComparedBill:
        return next(bill for bill in self.bills if bill.usage == self.usual)


@dataclass(frozen=True)
class RevenueLine(Compared):
    name: str
    # The billing determinant and its cell, and each rate as the tariff writes it.
    quantity: str
    present_rate: str
    proposed_rate: str


@dataclass(frozen=True)
class ClassRevenue:
    name: str
    lines: list[RevenueLine] = field(default_factory=list)
    note: str = ""
    reason: str = ""

    @property
    def total(self) -> Compared:
        return added_up(self.lines)


@dataclass(frozen=True)
class Effect:
    # The day whose rates are the present ones.
    day: date
    classes: list[ClassBills] = field(default_factory=list)
    revenues: list[ClassRevenue] = field(default_factory=list)
    # Whether it draws on figures that the filer supplied beside the sheets.
    has_filers_figures: bool = False


@dataclass(frozen=True)
class Determinant:
    """A quantity that a class is billed for in a year, such as its bills or a block's therms."""

    customer: str
    name: str
    quantity: Decimal
    cell: str


def added_up(parts: "list[RevenueLine] | list[Compared]") -> Compared:
    present = sum((part.present for part in parts), Decimal(0))
    return Compared(present, sum((part.proposed for part in parts), Decimal(0)))
