"""The rates billed in a month, against the tariff in effect."""

from collections.abc import Sequence
from datetime import date
from enum import Enum, auto

from common.months import last_day
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.sheet import Sheet
from ratemaking.steps import Unit

_COMPONENTS = {"pga_rate": "PGA rate", "aca_rate": "ACA rate"}


class Billed(Enum):
    UNTESTED = auto()
    AT_TARIFF = auto()
    BETWEEN_RATES = auto()
    OFF_TARIFF = auto()


def compare_with_tariff(sheet: Sheet, month: date, tariff: Sequence[TariffRate]) -> Billed:
    in_effect = _in_effect(month, tariff)
    billed = {name: step for name in _COMPONENTS if (step := sheet.get(f"filed.{name}"))}
    if not in_effect or not billed:
        return Billed.UNTESTED

    outcome = Billed.AT_TARIFF
    for name, step in billed.items():
        allowed = [getattr(rate, name) for rate in in_effect]
        sheet.take(f"tariff.{name}", f"{_COMPONENTS[name]} in the tariff", allowed[-1], Unit.RATE)
        low, high = min(rate.value for rate in allowed), max(rate.value for rate in allowed)
        if not low <= step.value <= high:
            outcome = Billed.OFF_TARIFF
        elif low != high and outcome is Billed.AT_TARIFF:
            outcome = Billed.BETWEEN_RATES
    return outcome


def _in_effect(month: date, tariff: Sequence[TariffRate]) -> list[TariffRate]:
    """The rates on the first of the month and any that follow within it; none if it is unknown."""
    rates = sorted(tariff, key=lambda rate: rate.effective)
    at_start = [rate for rate in rates if rate.effective <= month][-1:]
    later = [rate for rate in rates if month < rate.effective <= last_day(month)]
    return at_start + later if at_start else []
