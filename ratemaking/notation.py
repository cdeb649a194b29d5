"""Figures as an accountant writes them: grouped, with negatives in parentheses."""

from decimal import Decimal

from ratemaking.rounding import cents, rounded
from ratemaking.steps import Step, Unit, Workpaper

_LEAST_PLACES = {Unit.MONEY: 2, Unit.RATE: 4, Unit.PERCENT: 2, Unit.VOLUME: 0, Unit.NUMBER: 0}


def exact(value: Decimal, unit: Unit, least: int | None = None) -> Decimal:
    """Give `value` its unit's usual places, or `least` of them, or more where it has more."""
    if unit is Unit.MONEY:
        return cents(value)
    places = -int(value.normalize().as_tuple().exponent)
    return rounded(value, max(places, _LEAST_PLACES[unit] if least is None else least))


def written(
    value: Decimal, unit: Unit = Unit.MONEY, *, symbol: bool = True, places: int | None = None
) -> str:
    """Format a figure, as in `($2,766.30)`, `$0.0369`, `3.71%` or `97,707`.

    Table columns pass `symbol=False` to omit the dollar sign.
    """
    digits = f"{abs(exact(value, unit, places)):,f}"
    if unit is Unit.PERCENT:
        digits += "%"
    elif symbol and unit in (Unit.MONEY, Unit.RATE):
        digits = f"${digits}"
    return f"({digits})" if value < 0 else digits


def shown(step: Step, *, symbol: bool = True) -> str:
    """Format a step's value in its own unit and decimal places."""
    return written(step.value, step.unit, symbol=symbol, places=step.places)


def worked(step: Step, workpaper: Workpaper) -> str:
    """Write the step's formula with the values of its inputs filled in."""
    return step.formula.format(*map(shown, workpaper.inputs_of(step)))


def owed_to(balance: Decimal) -> str:
    """Say to whom a balance is owed. A negative balance is owed to customers."""
    if not balance:
        return "owed to neither side"
    return "owed to customers" if balance < 0 else "owed to the utility"
