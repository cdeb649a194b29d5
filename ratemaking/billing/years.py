"""The annual bill of a typical customer, from twelve months of equal usage, without rounding."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ratemaking.billing.arithmetic import Plain
from ratemaking.billing.charges import DAY, Basis, Charge
from ratemaking.billing.pricing import calculate
from ratemaking.billing.ratios import Ratio
from ratemaking.billing.tariff import Tariff
from ratemaking.billing.usage import Usage
from ratemaking.steps import Source, Unit
from ratemaking.terms import to_places

# The months of a year of 365 days.
_MONTHS = list(pairwise([*(date(2001, month, 1) for month in range(1, 13)), date(2002, 1, 1)]))


@dataclass(frozen=True)
class AnnualLine:
    charge: Charge
    # For a percentage, the dollars that it applies to.
    quantity: Fraction
    unit: str
    amount: Fraction


class _Twelfths(Plain):
    """Takes a twelfth of the usage, which no decimal could state exactly."""

    def given(
        self, key: str, label: str, value: Decimal | int, source: Source, unit: Unit
    ) -> Ratio:
        return super().given(key, label, value, source, unit) / (12 if key == "usage" else 1)

    def rounded(self, key: str, label: str, figure: Ratio, unit: Unit, places: int) -> Ratio:
        return figure


def price_year(
    charges: Sequence[Charge], quantity: Decimal, unit: str = "", demand: Decimal | None = None
) -> list[AnnualLine]:
    """Price twelve bills, each for a twelfth of `quantity`, and add up each charge's lines."""
    months, times = (_MONTHS, 1) if any(map(_depends_on_month, charges)) else (_MONTHS[:1], 12)
    lines: dict[Charge, AnnualLine] = {}
    tariff, billed = Tariff(charges), Fraction(0)
    for start, end in months:
        earlier = None if start.month < 12 else to_places(billed, 2)
        peaks = () if demand is None else (demand,) * 11
        usage = Usage(start, end, quantity, unit, demand, peaks, billed_earlier=earlier)
        bill = calculate(_Twelfths(), tariff, usage)
        billed += _exact(bill.total)
        for item in bill.items:
            had = lines.get(item.charge) or AnnualLine(item.charge, Fraction(0), "", Fraction(0))
            count = Fraction(1) if item.quantity is None else _exact(item.quantity)
            lines[item.charge] = AnnualLine(
                item.charge,
                had.quantity + count * times,
                item.unit,
                had.amount + _exact(item.amount) * times,
            )
    return list(lines.values())


def _exact(figure: Ratio) -> Fraction:
    return Fraction(figure.above, figure.below)


def _depends_on_month(charge: Charge) -> bool:
    by_day = charge.basis == Basis.DAILY or charge.unit.endswith(DAY)
    sized_by_day = charge.block and any(bounds.per.by_day for bounds in charge.block.bounds)
    return bool(charge.season or by_day or sized_by_day or charge.basis == Basis.MINIMUM)
