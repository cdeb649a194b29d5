"""A bill while its lines are being worked out."""

from collections.abc import Sequence
from typing import Generic, NamedTuple

from ratemaking.billing.arithmetic import N
from ratemaking.billing.charges import A_DAY, DAY, YEAR, Basis, Charge
from ratemaking.billing.demand import DemandMeter
from ratemaking.billing.periods import Span
from ratemaking.steps import Unit

Portion = tuple[Charge, Span]


class Item(NamedTuple, Generic[N]):
    """A bill's line in one arithmetic. A quantity of None means a quantity of one."""

    charge: Charge
    span: Span
    quantity: N | None
    unit: str
    amount: N
    key: str


class Draft(Generic[N]):
    def __init__(self, meter: DemandMeter[N], charges: Sequence[Charge]) -> None:
        self.meter, self.charges = meter, charges
        self.numbers, self.usage, self.notes = meter.numbers, meter.usage, meter.notes
        self.items: list[Item[N]] = []
        self.total = self.numbers.zero
        self._begun = 0

    def begin(self, charge: Charge, span: Span) -> tuple[str, str]:
        """Give a new line its key and its label."""
        self._begun += 1
        terms = charge.block, charge.season, charge.hours, span != self.meter.period and span
        return f"line.{self._begun}", self.numbers.describe(charge.name, *terms)

    def price(self, key: str, label: str, charge: Charge) -> N:
        label = f"Rate: {label}"
        return self.numbers.given(f"{key}.rate", label, charge.price, charge.source, Unit.RATE)

    def add(self, item: Item[N], label: str) -> None:
        """Put a line on the bill, rounded to the cent."""
        amount = self.numbers.rounded(item.key, label, item.amount, Unit.MONEY, 2)
        self.items.append(Item(item.charge, item.span, item.quantity, item.unit, amount, item.key))

    def times(self, charge: Charge, span: Span) -> N | None:
        """Give the number of days, months or years for which a price is charged."""
        if charge.basis == Basis.VOLUMETRIC:
            return None
        if charge.basis == Basis.DAILY or charge.unit == DAY or charge.unit.endswith(A_DAY):
            return self.meter.days(span)
        months = self.meter.months(span)
        if charge.unit != YEAR:
            return months
        if months is None:
            months = self.numbers.given(
                "months", "Months billed", 1, self.usage.source, Unit.NUMBER
            )
        return months / 12
