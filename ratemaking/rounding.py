"""The one rounding rule: half away from zero."""

from decimal import ROUND_HALF_UP, Decimal


def rounded(value: Decimal, places: int) -> Decimal:
    """Round half away from zero. To two places, 2.345 is 2.35 and -2.345 is -2.35."""
    result = value.quantize(Decimal(1).scaleb(-places), rounding=ROUND_HALF_UP)
    return result if result else abs(result)  # A negative zero would print as "-0.00".


def cents(value: Decimal) -> Decimal:
    """Round an amount to the cent."""
    return rounded(value, 2)
