"""Completing each row's block and hours from the rows beside it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ratemaking.billing.blocks import Block, Bounds
from ratemaking.billing.charges import A_DAY, KW, Basis, Charge
from ratemaking.billing.names import family
from ratemaking.billing.succession import coincide
from ratemaking.billing.tables.rungs import Rung
from ratemaking.errors import BadNotation
from ratemaking.units import UNITS, conversion

_LARGEST_LIKELY_KGAL = 1000


class Ladders:
    """The blocks of one group of customers on one day, in the order of the table's rows."""

    def __init__(self, rows: Sequence[tuple[Charge, Rung | None]], *, has_ceilings: bool) -> None:
        self._rows = rows
        self._has_ceilings = has_ceilings
        self._placed: list[Charge] = []

    @classmethod
    def beside(cls, charges: Sequence[Charge]) -> "Ladders":
        """Begin from charges that have their blocks already, as those on a sheet have."""
        rows = [(each, Rung("block", through=_first_bounds(each).through)) for each in charges]
        ladders = cls(rows, has_ceilings=True)
        ladders._placed = [each for each in charges if each.block]
        return ladders

    def place(self, charge: Charge, rung: Rung | None) -> Charge:
        """Give the charge its block, in its own unit. Raises `BadNotation`."""
        if not rung:
            return charge
        scale = self._scale(charge, rung)
        block = rung.whole or Block((self._bounds(charge, rung, scale),))
        block = Block(tuple(_scaled(each, scale) for each in block.bounds))
        if block.bounds[0].above == 0 and block.bounds[0].through is None and not rung.whole:
            return charge
        if charge.unit == "kgal" and not rung.unit and _edge(block) >= _LARGEST_LIKELY_KGAL:
            raise BadNotation("State whether the block is in gallons or in thousands of gallons.")
        self._placed.append(placed := replace(charge, block=block))
        return placed

    def _bounds(self, charge: Charge, rung: Rung, scale: Decimal) -> Bounds:
        before = [each for each in reversed(self._placed) if _together(each, charge)]
        kin = [each for each in before if _family(each) == _family(charge)]
        covers = [each for each in before if each.basis not in (Basis.VOLUMETRIC, Basis.DEMAND)]
        # `Up to 50` follows only a fixed charge's block, and `next 47` whichever came last.
        last = [each for each in before[:1] if each in covers or not rung.may_begin]
        leading = kin[:1] or [*last, *([] if rung.may_begin else covers)]
        if rung.is_relative and not (rung.per or rung.through or rung.size) and leading:
            rung = replace(rung, per=_first_bounds(leading[0]).per)
        previous = next((end / scale for c in leading if (end := _first_bounds(c).through)), None)
        others = sorted(self._rows, key=lambda row: _family(row[0]) != _family(charge))
        ends = [other.through for _, other in others if other and other.through]
        bounds = rung.bounds(previous, [*filter(None, [previous]), *ends])
        if self._has_ceilings or rung.key not in ("from", "over") or rung.size:
            return bounds
        # With no column for their ends, each block runs to the next one's beginning.
        rungs = [
            other
            for each, other in self._rows
            if other and not other.is_relative and _family(each) == _family(charge)
            if _together(each, charge)
        ]
        # In `0, 500, 1000` the second block is above 500, as it is in `0, 501, 1001`.
        figures = [other.start for other in rungs if other.start]
        edges = [] if any(figure % 10 for figure in figures) else figures
        bounds = rung.bounds(previous, [*filter(None, [previous]), *ends, *edges])
        starts = (other.bounds(None, edges).above for other in rungs)
        return replace(bounds, through=min((s for s in starts if s > bounds.above), default=None))

    def _scale(self, charge: Charge, rung: Rung) -> Decimal:
        """How many of the rate's unit are in one of the block's."""
        unit = charge.unit.removesuffix(A_DAY)
        if charge.basis not in (Basis.VOLUMETRIC, Basis.DEMAND):
            metered = (each.unit for each, _ in self._rows if each.basis == Basis.VOLUMETRIC)
            unit = KW if rung.unit == KW else next(metered, "")
        is_heading = unit == KW and rung.unit == "kWh" and rung.key not in ("block", "component")
        if not (unit and rung.unit) or unit == rung.unit or is_heading:
            return Decimal(1)
        if {unit, rung.unit} <= UNITS.keys() and (
            scale := conversion(UNITS[rung.unit], UNITS[unit])
        ):
            return scale
        raise BadNotation(f"The block is in {rung.unit}, but the rate is per {unit}.")


def _together(one: Charge, other: Charge) -> bool:
    alike = (one.basis == Basis.DEMAND) == (other.basis == Basis.DEMAND)
    return alike and coincide(one, other)


def _family(charge: Charge) -> tuple[str, ...]:
    return family(charge.name, charge.basis)


def _first_bounds(charge: Charge) -> Bounds:
    return charge.block.bounds[0] if charge.block else Bounds()


def _edge(block: Block) -> Decimal:
    return block.bounds[0].above or block.bounds[0].through or Decimal(0)


def _scaled(bounds: Bounds, scale: Decimal) -> Bounds:
    return replace(
        bounds, above=bounds.above * scale, through=bounds.through and bounds.through * scale
    )
