"""Measures billing demand: the peak of a period or of some of its hours, and its ratchet."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache

import numpy as np
from dateutil.relativedelta import relativedelta

from common.wording import counted, listed
from ratemaking.billing.arithmetic import Arithmetic, N
from ratemaking.billing.charges import A_DAY, KVA, KW, Basis, Charge
from ratemaking.billing.hours import Hours
from ratemaking.billing.meter import Meter, needs_hours
from ratemaking.billing.periods import Span
from ratemaking.billing.readings import Readings
from ratemaking.billing.seasons import Season
from ratemaking.billing.timing import Clock
from ratemaking.billing.usage import Usage
from ratemaking.errors import InputNeeded
from ratemaking.steps import Unit


class DemandMeter(Meter[N]):
    def __init__(
        self, numbers: Arithmetic[N], usage: Usage, charges: Sequence[Charge], clock: Clock
    ) -> None:
        super().__init__(numbers, usage, charges, clock)
        self._demands: dict[object, N] = {}

    def demand(self, charge: Charge) -> N:
        """Give the billing demand: the period's peak, or its ratchet if that is greater."""
        if charge.basis == Basis.DEMAND:
            unit, hours, season = charge.unit.removesuffix(A_DAY), charge.time_of_use, charge.season
        else:  # A block is sized by the peak of all hours, in kW.
            unit, hours, season = KW, None, None
        same = unit, hours, season, charge.ratchet
        if (figure := self._demands.get(same)) is None:
            key = f"demand.{len(self._demands) + 1}"
            figure = self._peak(key, charge, unit, hours, season)
            if charge.ratchet:
                figure = self._ratcheted(key, figure, charge, unit, hours)
            label = self.numbers.describe("Billing demand", hours)
            figure = self._demands[same] = self.numbers.named(key, label, figure, Unit.VOLUME)
        return figure

    def _peak(
        self, key: str, charge: Charge, unit: str, hours: Hours | None, season: Season | None
    ) -> N:
        usage = self.usage
        if usage.demand is not None and not hours:
            _refuse_two_demands(self.charges)
            return self.numbers.given("demand", "Demand", usage.demand, usage.source, Unit.VOLUME)
        readings = self._hourly(charge, unit, hours)
        mask = self.clock.mask(hours, self.period) if hours else None
        if season and not season.includes(usage.start, self.period.last_day):
            days = np.array([day in season for day in self.period.dates()])
            inside = np.repeat(days[:, None], 24, axis=1)
            mask = inside if mask is None else mask & inside
        peak = readings.peak(usage.start, usage.end, mask)
        label = self.numbers.describe("Highest hourly kW", hours)
        given = self.numbers.given(f"{key}.peak", label, peak, readings.source, Unit.VOLUME)
        return self._from_kw(given, unit)

    def _hourly(self, charge: Charge, unit: str, hours: Hours | None) -> Readings:
        readings = self.usage.readings
        if readings and readings.unit == "kWh" and unit in ("", KW, KVA):
            if unit == KVA and self.usage.power_factor is None:
                raise InputNeeded(
                    "power_factor",
                    f"“{charge.name}” is charged per kVA, but the readings are in kW. Enter the "
                    "power factor.",
                )
            return readings
        if hours and not readings:
            raise needs_hours(charge)
        raise InputNeeded(
            "demand",
            f"“{charge.name}” depends on demand{unit and f' in {unit}'}, which was not provided.",
        )

    def _from_kw(self, figure: N, unit: str) -> N:
        if unit != KVA:
            return figure
        factor, source = self.usage.power_factor or 1, self.usage.source
        return figure / self.numbers.given(
            "power_factor", "Power factor", factor, source, Unit.NUMBER
        )

    def _ratcheted(self, key: str, peak: N, charge: Charge, unit: str, hours: Hours | None) -> N:
        numbers, usage, ratchet = self.numbers, self.usage, charge.ratchet
        assert ratchet
        stated = bool(usage.earlier_peaks or usage.demand is not None) and not hours
        peaks = list(
            enumerate(usage.earlier_peaks[: ratchet.months], 1)
            if stated
            else self._metered_peaks(self._hourly(charge, unit, hours), hours, ratchet.months)
        )
        if len(peaks) < ratchet.months:
            self.notes.append(
                f"Billing demand depends on the peaks of the {counted(ratchet.months, 'month')} "
                f"before, of which {len(peaks) or 'none'} could be taken into account. A higher "
                "peak in another of them would raise the bill."
            )
        month = (usage.start + timedelta(usage.days // 2)).month
        floors = [(value, ratchet.percents[(month - 1 - ago) % 12], ago) for ago, value in peaks]
        if not floors:
            return peak
        value, percent, ago = max(floors, key=lambda floor: floor[0] * floor[1])
        label = f"Peak {counted(ago, 'month')} before"
        source = usage.readings.source if usage.readings and not stated else usage.source
        earlier = numbers.given(f"{key}.earlier", label, value, source, Unit.VOLUME)
        part = numbers.percent(f"{key}.ratchet", "Ratchet", percent, charge.source)
        return numbers.greater(peak, (earlier if stated else self._from_kw(earlier, unit)) * part)

    def _metered_peaks(
        self, readings: Readings, hours: Hours | None, months: int
    ) -> Iterator[tuple[int, Decimal]]:
        end: date = self.usage.start
        for ago in range(1, months + 1):
            if end <= readings.first_day:
                return
            start = max(_months_before(self.usage.start, ago), readings.first_day)
            mask = self.clock.mask(hours, Span(start, end)) if hours else None
            yield ago, readings.peak(start, end, mask)
            end = start


@lru_cache(maxsize=1024)
def _months_before(day: date, months: int) -> date:
    earlier: date = day - relativedelta(months=months)
    return earlier


def _refuse_two_demands(charges: Sequence[Charge]) -> None:
    units = {c.unit.removesuffix(A_DAY) for c in charges if c.basis == Basis.DEMAND and c.price}
    if len(units := units - {""}) > 1:
        raise InputNeeded(
            "readings",
            f"Demand is charged per {listed(sorted(units))}, but only one demand was provided.",
        )
