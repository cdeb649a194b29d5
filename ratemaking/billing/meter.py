"""Measures what a bill charges for: days, months and usage."""

from collections.abc import Sequence
from typing import Generic

from common.wording import listed
from ratemaking.billing.arithmetic import Arithmetic, N
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.conversion import Converter
from ratemaking.billing.hours import Hours
from ratemaking.billing.periods import Span
from ratemaking.billing.timing import Clock
from ratemaking.billing.usage import Usage
from ratemaking.errors import InputNeeded
from ratemaking.steps import Source, Unit

# A period of this many days is one month. Any other is counted in months of `DAYS_IN_A_MONTH`.
ONE_MONTH = range(25, 36)
DAYS_IN_A_MONTH = 30

_COUNTED = Source(citation="Counted from the dates")


class Meter(Generic[N]):
    def __init__(
        self, numbers: Arithmetic[N], usage: Usage, charges: Sequence[Charge], clock: Clock
    ) -> None:
        self.numbers, self.usage, self.charges, self.clock = numbers, usage, charges, clock
        self.period = Span(usage.start, usage.end)
        self.unit = usage.readings.unit if usage.readings else usage.unit or _only_unit(charges)
        self.notes: list[str] = []
        self._days: dict[Span, N] = {}
        self._used: dict[tuple[Span, str, Hours | None], N] = {}

    def about(self, span: Span) -> str:
        """Return the words that a label adds for a part of the period."""
        return "" if span == self.period else f", {span}"

    def days(self, span: Span) -> N:
        if (figure := self._days.get(span)) is None:
            key, label = f"days.{len(self._days) + 1}", f"Days{self.about(span) or ' billed'}"
            figure = self.numbers.given(key, label, span.days, _COUNTED, Unit.NUMBER)
            self._days[span] = figure
        return figure

    def months(self, span: Span) -> N | None:
        """Give how many times a monthly charge is billed for `span`. None is exactly once."""
        if self.period.days not in ONE_MONTH:
            return self.days(span) / DAYS_IN_A_MONTH
        return None if span == self.period else self.days(span) / self.days(self.period)

    def used(self, span: Span, charge: Charge, hours: Hours | None = None) -> N:
        """Give the usage in the charge's unit: as metered if it was hourly, or else by days."""
        unit = charge.unit or self.unit
        if (figure := self._used.get((span, unit, hours))) is None:
            key = f"usage.{len(self._used) + 1}"
            label = f"Usage{unit and f' in {unit}'}{self.about(span)}"
            if readings := self.usage.readings:
                mask = self.clock.mask(hours, span) if hours else None
                value = readings.total(span.start, span.end, mask)
                words = self.numbers.describe(f"Metered use{self.about(span)}", hours)
                figure = self.numbers.given(
                    f"{key}.read", words, value, readings.source, Unit.VOLUME
                )
                figure, label = self._in(unit, figure), self.numbers.describe(label, hours)
            elif hours:
                raise needs_hours(charge)
            else:
                figure = self._quantity(unit)
                if span != self.period:
                    figure = figure * self.days(span) / self.days(self.period)
            figure = self.numbers.named(key, label, figure, Unit.VOLUME)
            self._used[span, unit, hours] = figure
        return figure

    def _quantity(self, unit: str) -> N:
        numbers, usage = self.numbers, self.usage
        label = f"Usage{self.unit and f' in {self.unit}'}"
        given = numbers.given("usage", label, usage.quantity or 0, usage.source, Unit.VOLUME)
        key, label = f"usage.{unit or 'billed'}", f"Usage billed{unit and f' in {unit}'}"
        if usage.whole_units and unit != self.unit:
            return numbers.rounded(key, label, self._in(unit, given), Unit.VOLUME, 0)
        return numbers.named(key, label, self._in(unit, given), Unit.VOLUME)

    def _in(self, unit: str, figure: N) -> N:
        if unit == self.unit:
            return figure
        return Converter(self.numbers, self.usage).convert(figure, self.unit, unit)


def _only_unit(charges: Sequence[Charge]) -> str:
    units = sorted({c.unit for c in charges if c.basis == Basis.VOLUMETRIC and c.unit})
    if len(units) > 1:
        raise InputNeeded(
            "unit", f"The rates are per {listed(units)}. Specify the unit of the usage."
        )
    return units[0] if units else ""


def needs_hours(charge: Charge) -> InputNeeded:
    return InputNeeded(
        "readings",
        f"“{charge.name}” depends on the time of use ({charge.time_of_use}). Provide hourly "
        "readings.",
    )
