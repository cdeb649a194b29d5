"""A period's tiers, each known by its ceiling, and the blocks that they stand for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from common.spreadsheets.text import one_line, quoted
from ratemaking.billing.blocks import Block, Bounds, Per
from ratemaking.billing.urdb.fields import BOUNDLESS, figure, has_figures
from ratemaking.errors import CannotCalculate

MOST_TIERS = 40
TIER_UNITS = {
    Per.MONTH: "kWh",
    Per.DAY: "kWh daily",
    Per.KW: "kWh/kW",
    Per.KW_DAY: "kWh/kW daily",
}

_PER = {unit.lower(): per for per, unit in TIER_UNITS.items()}
# `sell` is for exports, and a load that has any is refused.
_KEYS = {"max", "unit", "rate", "adj", "sell"}


@dataclass(frozen=True)
class Tier:
    price: Decimal
    ceiling: Decimal | None = None
    per: Per = Per.MONTH


def read_tiers(period: object, where: str, notes: list[str], *, energy: bool) -> list[Tier]:
    """Read a period. A price is `rate` plus `adj`, and the last tier has no ceiling."""
    if isinstance(period, dict) and len(period) == 1:  # The bulk download names the list.
        (period,) = period.values()
    if not isinstance(period, list) or not all(isinstance(tier, dict) for tier in period):
        raise CannotCalculate(f"{where} is not a list of tiers.")
    if len(period) > MOST_TIERS:
        raise CannotCalculate(f"{where} has more than {MOST_TIERS} tiers.")
    tiers = []
    for number, tier in enumerate(period):
        at = f"{where}[{number}]"
        if other := next((k for k in tier if k not in _KEYS and has_figures(tier[k])), None):
            raise CannotCalculate(f"{at} has {quoted(one_line(other))}, which is not supported.")
        if energy and tier.get("rate") is None and tier.get("adj") is None:
            notes.append(f"{at} has no rate, and is treated as free.")
        price = figure(tier.get("rate"), f"{at}.rate") + figure(tier.get("adj"), f"{at}.adj")
        ceiling = BOUNDLESS
        if number + 1 < len(period) and tier.get("max") not in (None, ""):
            ceiling = figure(tier["max"], f"{at}.max", may_be_boundless=True)
        unit = one_line(str(tier.get("unit") or "kWh"))
        if (
            energy
            and unit.lower() not in _PER
            and (ceiling < BOUNDLESS or "kwh" not in unit.lower())
        ):
            raise CannotCalculate(f"{at}.unit is {quoted(unit)}, which is not supported.")
        if not energy and tier.get("unit") and unit.lower() != "kw":
            raise CannotCalculate(f"{at}.unit is {quoted(unit)}, which is not supported.")
        per = _PER.get(unit.lower(), Per.MONTH)
        tiers.append(Tier(price, ceiling if ceiling < BOUNDLESS else None, per))
    return tiers


def blocks_of(
    tiers: Sequence[Tier], where: str, notes: list[str]
) -> list[tuple[Block | None, Decimal]]:
    """Give each tier's block and price."""
    found = _nested(tiers, where, notes) if _is_nested(tiers) else _in_turn(tiers, where, notes)
    return [(_block(bounds), tier.price) for bounds, tier in found]


def _in_turn(
    tiers: Sequence[Tier], where: str, notes: list[str]
) -> Iterator[tuple[list[Bounds], Tier]]:
    """Each tier begins above all the ceilings before it, whatever their units."""
    floors: dict[Per, Decimal] = {}
    for number, tier in enumerate(tiers, 1):
        floor = floors.get(tier.per, Decimal(0))
        if tier.ceiling is not None and tier.ceiling < floor:
            raise CannotCalculate(f"{where} has a max of {tier.ceiling:f} after one of {floor:f}.")
        if tier.ceiling == floor:
            notes.append(f"{where} has a tier whose max leaves nothing in it.")
            continue
        others = [Bounds(above, None, per) for per, above in floors.items() if per != tier.per]
        yield [*others, Bounds(floor, tier.ceiling, tier.per)], tier
        if tier.ceiling is None:
            if any(later.price != tier.price for later in tiers[number:]):
                notes.append(f"{where} has a tier with no max, so those after it are not reached.")
            return
        floors[tier.per] = tier.ceiling


def _is_nested(tiers: Sequence[Tier]) -> bool:
    """A tier for each kW that has no price of its own is a heading over tiers in kWh."""
    if len(tiers) < 3:
        return False
    heading, first = tiers[:2]
    has_steps = not first.per.by_demand and first.ceiling is not None
    return heading.per.by_demand and not heading.price and has_steps


def _nested(
    tiers: Sequence[Tier], where: str, notes: list[str]
) -> Iterator[tuple[list[Bounds], Tier]]:
    groups: list[list[Tier]] = []
    for tier in tiers:
        if tier.per.by_demand or (groups[-1][1:] and groups[-1][-1].ceiling is None):
            groups.append([])
        groups[-1].append(tier)
    steps = {id(heading): own for heading, *own in groups}
    headings = [group[0] for group in groups]
    if headings[-1].ceiling is not None:
        raise CannotCalculate(f"{where} has no tier above its last max for each kW.")
    for outer, heading in _in_turn(headings, where, notes):
        *bounded, last = steps[id(heading)] or [heading]
        for inner, tier in _in_turn([*bounded, Tier(last.price)], where, notes):
            yield [*outer, *inner], tier


def _block(bounds: list[Bounds]) -> Block | None:
    limiting = [each for each in bounds if each.above or each.through is not None]
    return Block(tuple(sorted(limiting, key=lambda each: each.per))) if limiting else None
