"""Adds up the charges that apply together, as the tiers of one period."""

from collections.abc import Sequence
from decimal import Decimal

from ratemaking.billing.blocks import Block, Bounds, Per
from ratemaking.billing.charges import Charge
from ratemaking.billing.urdb.tiers import Tier, blocks_of
from ratemaking.errors import CannotCalculate

Prices = dict[Block, Decimal]


def tiers_of(charges: Sequence[Charge]) -> list[Tier]:
    """Give the tiers that charge what `charges` do. Raises `CannotCalculate` if there are none."""
    flat = sum((c.price * c.share for c in charges if not c.block), Decimal(0))
    prices: Prices = {}
    for charge in charges:
        if charge.block:
            prices[charge.block] = (
                prices.get(charge.block, Decimal(0)) + charge.price * charge.share
            )
    if len({bounds.per for block in prices for bounds in block.bounds}) <= 1:
        return _in_one_unit(prices, flat)
    prices = {block: price + flat for block, price in prices.items()}
    for tiers in (_in_turn(prices), _nested(prices)):
        try:
            if dict(blocks_of(tiers, "", [])) == prices:
                return tiers
        except CannotCalculate:
            continue
    raise CannotCalculate(
        f"A URDB record cannot represent the blocks {'; '.join(map(str, prices))} together."
    )


def _in_one_unit(prices: Prices, flat: Decimal) -> list[Tier]:
    rungs = [(block.bounds[0], price) for block, price in prices.items()]
    edges = sorted({edge for b, _ in rungs for edge in (b.above, b.through) if edge})
    per = rungs[0][0].per if rungs else Per.MONTH
    tiers = []
    for floor, ceiling in zip([Decimal(0), *edges], [*edges, None], strict=True):
        own = (p for b, p in rungs if b.above <= floor and (b.through is None or floor < b.through))
        tiers.append(Tier(sum(own, flat), ceiling, per))
    return tiers


def _in_turn(prices: Prices) -> list[Tier]:
    tiers = []
    for block in sorted(prices, key=lambda block: sum(bounds.above for bounds in block.bounds)):
        top = next((b for b in block.bounds if b.through is not None), block.bounds[0])
        tiers.append(Tier(prices[block], top.through, top.per))
    return tiers


def _nested(prices: Prices) -> list[Tier]:
    groups: dict[Bounds, list[tuple[Bounds, Decimal]]] = {}
    for block, price in prices.items():
        outer = next((b for b in block.bounds if b.per.by_demand), Bounds(per=Per.KW))
        inner = next((b for b in block.bounds if not b.per.by_demand), Bounds())
        groups.setdefault(outer, []).append((inner, price))
    tiers = []
    for outer in sorted(groups, key=lambda bounds: bounds.above):
        steps = sorted(groups[outer], key=lambda step: step[0].above)
        tiers.append(Tier(steps[0][1] if len(steps) == 1 else Decimal(0), outer.through, outer.per))
        tiers += [Tier(price, b.through, b.per) for b, price in steps if len(steps) > 1]
    return tiers
