"""A priced bill and its lines."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ratemaking.billing.charges import Charge
from ratemaking.billing.ratios import Ratio
from ratemaking.billing.usage import Usage
from ratemaking.steps import Workpaper

TOTAL = "total"


class Line(NamedTuple):
    charge: Charge
    first_day: date
    last_day: date
    # How many of `unit` are charged for. A percentage has the dollars that it applies to, and a
    # minimum the dollars that counted toward it.
    exact_quantity: Ratio
    unit: str
    amount: Decimal
    # The key of its amount in the bill's workpaper.
    key: str

    @property
    def name(self) -> str:
        return self.charge.name

    @property
    def price(self) -> Decimal:
        return self.charge.price

    @property
    def quantity(self) -> Decimal:
        """Return the quantity to at most six decimals. The amount uses the exact quantity."""
        if self.unit == "$":
            return self.exact_quantity.as_decimal(2)
        return self.exact_quantity.as_decimal(6).normalize() + 0

    def as_json(self) -> dict[str, str]:
        return {
            "name": self.name,
            "basis": self.charge.basis.value,
            "terms": self.charge.terms,
            "first_day": str(self.first_day),
            "last_day": str(self.last_day),
            "quantity": f"{self.quantity:f}",
            "unit": self.unit,
            "rate": f"{self.price:f}",
            "amount": f"{self.amount:f}",
        }


@dataclass(frozen=True)
class Bill:
    usage: Usage
    lines: tuple[Line, ...]
    total: Decimal
    # What the reader should know of how it was priced, in whole sentences.
    notes: tuple[str, ...]
    _trace: Callable[[], Workpaper] = field(compare=False, repr=False)

    @cached_property
    def paper(self) -> Workpaper:
        """Return the bill's steps, computed on first use. The sum has the key `TOTAL`."""
        return self._trace()

    def as_json(self) -> dict[str, object]:
        lines = [line.as_json() for line in self.lines]
        return {"total": f"{self.total:f}", "lines": lines, "notes": list(self.notes)}
