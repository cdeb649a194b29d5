"""The usages at which a class's bills are compared."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from accounts.profile.mechanisms import Typical
from filings.rates.effects.classes import ClassRates
from filings.rates.effects.determinants import Quantities
from ratemaking.billing import Basis, Per
from ratemaking.rounding import rounded
from ratemaking.units import UNITS, conversion

_MULTIPLES = [Decimal(each) for each in ("0", "0.25", "0.5", "1.5", "2", "4")]
# A month's usage to illustrate a class of which nothing is known, by the usual unit of its kind.
_ILLUSTRATIONS = {"CCF": 100, "therm": 100, "kWh": 1000, "m³": 250, "GJ": 10, "kgal": 10}
_MOST_BLOCKS = 4


@dataclass(frozen=True)
class Usages:
    # Each month's usage with its demand, if that is known.
    points: list[tuple[Decimal, Decimal | None]]
    usual: Decimal
    basis: str
    note: str = ""


def usages_for(
    rates: ClassRates,
    unit: str,
    typical: tuple[Typical, str] | None,
    quantities: Quantities,
    stated: Sequence[Mapping[str, str]],
) -> Usages:
    """Choose a range around the class's usual month, from the best source that there is.

    `typical` has the profile's household and its unit, and `stated` the small and large customers
    of a rate calculation.
    """
    bills, usage, demand = quantities.totals(rates)
    ratio = demand / usage if usage and demand is not None else None
    note = "Demand is in the same ratio to usage as in the billing determinants." if ratio else ""
    name = rates.customer.customer_class.casefold()
    row = next((each for each in stated if each["class"].casefold() == name), None)
    size = conversion(UNITS[typical[1]], UNITS[unit]) if typical and typical[1] in UNITS else None
    if typical and size and rates.customer.is_like(typical[0]):
        usual, basis = typical[0].annual_usage * size / 12, "typical household"
    elif bills and usage:
        usual, basis = usage / bills, "class average"
    elif row:
        return _between(row)
    else:
        usual, basis = _ILLUSTRATIONS[UNITS[unit].usual] / UNITS[unit].size, "for illustration"
        usual = _above_the_minimum(usual, rates)
    usual = rounded(usual, 0 if usual >= 20 else 1).normalize() + 0
    levels = {usual, *(_round_figure(usual * each) for each in _MULTIPLES), *_block_edges(rates)}
    points = [
        (each, None if ratio is None else rounded(each * ratio, 1)) for each in sorted(levels)
    ]
    return Usages(points, usual, basis, note)


def _above_the_minimum(usage: Decimal, rates: ClassRates) -> Decimal:
    """Scale up a usage whose bill would be the minimum, which would hide the change in rates."""
    minimum = max((c.price for c in rates.present if c.basis == Basis.MINIMUM), default=0)
    price = sum(c.price * c.share for c in rates.present if c.basis == Basis.VOLUMETRIC)
    larger = (usage * 10**power for power in range(4))
    return next((each for each in larger if each * price >= minimum), usage)


def _between(row: Mapping[str, str]) -> Usages:
    def part_way(key: str, quarters: int) -> Decimal:
        small, large = (Decimal(row.get(f"{size}_{key}") or 0) for size in ("small", "large"))
        return small + (large - small) * quarters / 4

    points: dict[Decimal, Decimal | None] = {
        rounded(part_way("usage", n) / 12, 0): rounded(part_way("demand", n), 0) or None
        for n in range(5)
    }
    note = "The range runs between the small and the large customer of the rate calculation."
    return Usages(
        [(each, points[each]) for each in sorted(points)], min(points), "small customer", note
    )


def _block_edges(rates: ClassRates) -> list[Decimal]:
    """Where a block ends the bill changes its slope. One more usage lies well within the last."""
    blocks = (c.block for c in rates.charges if c.block and c.basis == Basis.VOLUMETRIC)
    edges = sorted(
        {b.above for block in blocks for b in block.bounds if b.per == Per.MONTH and b.above}
    )
    return [*edges[-_MOST_BLOCKS:], *(_round_figure(edge * 2) for edge in edges[-1:])]


def _round_figure(figure: Decimal) -> Decimal:
    """Keep two significant digits."""
    return (
        Decimal(f"{round(figure, 1 - figure.adjusted()).normalize():f}") if figure else Decimal(0)
    )
