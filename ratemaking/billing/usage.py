"""A customer's usage between two meter readings."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ratemaking.billing.readings import Readings
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Source
from ratemaking.units import UNITS

MOST_DAYS = 400

_LARGEST = 10**12
_MOST_PLACES = 12
_YEARS = range(1900, 2200)
_ENTERED = Source(citation="As entered")


@dataclass(frozen=True)
class Usage:
    """Usage from `start` up to, but not including, `end`. Raises `CannotCalculate` if invalid."""

    start: date
    end: date
    # Either the quantity or `readings`. A blank unit is the tariff's own.
    quantity: Decimal | None = None
    unit: str = ""
    # The period's highest demand, in the unit of the tariff's demand charges.
    demand: Decimal | None = None
    # The peaks of the months before, the latest first. Readings supply their own.
    earlier_peaks: tuple[Decimal, ...] = ()
    readings: Readings | None = None
    # Therms in a CCF, or GJ in 1,000 m³.
    heat_factor: Decimal | None = None
    # Whether usage is rounded to whole units once it is converted, as on many gas bills.
    whole_units: bool = False
    # It turns the kW of hourly readings into kVA.
    power_factor: Decimal | None = None
    # On the bill that closes a year, what its other bills came to. An annual minimum needs it.
    billed_earlier: Decimal | None = None
    source: Source = _ENTERED

    def __post_init__(self) -> None:
        if self.start.year not in _YEARS or self.end.year not in _YEARS:
            raise CannotCalculate(f"A reading's year must be from {_YEARS[0]} to {_YEARS[-1]}.")
        if self.days < 1:
            raise CannotCalculate("The second reading's date must be after the first.")
        if self.days > MOST_DAYS:
            raise CannotCalculate(
                f"The period has {self.days:,} days, and a bill covers at most {MOST_DAYS}."
            )
        if (self.quantity is None) == (self.readings is None):
            raise CannotCalculate("Provide either the quantity used or hourly readings.")
        if self.unit and self.unit not in UNITS:
            raise CannotCalculate(f"“{self.unit}” is not one of these units: {', '.join(UNITS)}.")
        for name, figure in (
            ("Usage", self.quantity),
            ("Demand", self.demand),
            ("The heat factor", self.heat_factor),
            ("The power factor", self.power_factor),
            *(("An earlier peak", peak) for peak in self.earlier_peaks),
        ):
            if figure is not None:
                _check(name, figure)
        if self.power_factor is not None and not 0 < self.power_factor <= 1:
            raise CannotCalculate("The power factor must be more than 0 and at most 1.")

    @property
    def days(self) -> int:
        return (self.end - self.start).days


def _check(name: str, figure: Decimal) -> None:
    if not figure.is_finite() or figure >= _LARGEST:
        raise CannotCalculate(f"{name} is implausibly large.")
    if figure < 0:
        raise CannotCalculate(f"{name} cannot be negative.")
    if -int(figure.as_tuple().exponent) > _MOST_PLACES:
        raise CannotCalculate(f"{name} may have at most {_MOST_PLACES} decimal places.")
