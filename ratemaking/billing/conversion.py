"""Converts usage from the meter's unit to a charge's."""

from decimal import Decimal
from typing import Generic

from ratemaking.billing.arithmetic import Arithmetic, N
from ratemaking.billing.usage import Usage
from ratemaking.errors import CannotCalculate, InputNeeded
from ratemaking.steps import Source, Unit
from ratemaking.units import CUBIC_FEET, HEAT, UNITS

_DEFINED = Source(citation="By definition")
# For a volume and its energy: what the heat factor is, the volume that it is stated for, and
# bounds wide enough for propane, outside which it was given in some other unit.
_HEAT = {
    (CUBIC_FEET, HEAT): ("therms in a CCF", 1, Decimal("0.5"), Decimal("3.5")),
    ("m³", "GJ"): ("GJ in 1,000 m³", 1000, Decimal(18), Decimal(130)),
}


class Converter(Generic[N]):
    def __init__(self, numbers: Arithmetic[N], usage: Usage) -> None:
        self.numbers, self.usage = numbers, usage

    def convert(self, quantity: N, unit: str, target: str) -> N:
        """Give a quantity in `target`. Between volume and energy it needs the heat factor."""
        have, want = UNITS[unit], UNITS[target]
        if have.usual == want.usual:
            return self._scaled(quantity, unit, target)
        to_energy = (have.usual, want.usual) in _HEAT
        pair = (have.usual, want.usual) if to_energy else (want.usual, have.usual)
        if pair not in _HEAT:
            raise InputNeeded(
                "unit", f"The usage is in {unit}, which cannot be converted to {target}."
            )
        meaning, volume, least, most = _HEAT[pair]
        if (heat := self.usage.heat_factor) is None:
            raise InputNeeded(
                "heat_factor",
                f"The usage is in {unit} and a rate is per {target}. Enter the heat factor "
                f"({meaning}), which is printed on the bill.",
            )
        if not least <= heat <= most:
            raise CannotCalculate(
                f"The heat factor is the number of {meaning}, which is between {least} and "
                f"{most}. It cannot be {heat:f}."
            )
        label = f"Heat factor, {meaning}"
        factor = self.numbers.given("heat_factor", label, heat, self.usage.source, Unit.NUMBER)
        factor = factor if volume == 1 else factor / volume
        quantity = self._scaled(quantity, unit, have.usual)
        quantity = quantity * factor if to_energy else quantity / factor
        return self._scaled(quantity, want.usual, target)

    def _scaled(self, quantity: N, unit: str, target: str) -> N:
        size = (UNITS[unit].size / UNITS[target].size).normalize() + 0
        if size == 1:
            return quantity
        key, label = f"size.{unit}.{target}", f"One {unit} in {target}"
        return quantity * self.numbers.given(key, label, size, _DEFINED, Unit.NUMBER)
