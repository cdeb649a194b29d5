"""The kinds of arithmetic in which the billing engine runs.

`Plain` gives the figures alone, which is quick. `Traced` gives the same figures with their steps.
The audit has a third, which writes the calculation as SQL.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import reduce
from operator import add
from typing import Generic, Protocol, Self, TypeVar

from ratemaking.billing.ratios import Ratio
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Given, Source, Unit, Workpaper
from ratemaking.terms import ZERO, Term, greater, lower, percent, to_places, unrounded


class Number(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __truediv__(self, other: Self | int, /) -> Self: ...


N = TypeVar("N", bound=Number)


class Arithmetic(ABC, Generic[N]):
    """The operations that the engine needs. The same key always returns the same figure."""

    zero: N

    @abstractmethod
    def given(self, key: str, label: str, value: Decimal | int, source: Source, unit: Unit) -> N:
        """Take an input."""

    @abstractmethod
    def named(self, key: str, label: str, figure: N, unit: Unit) -> N:
        """Name a figure, and carry it on unrounded."""

    @abstractmethod
    def rounded(self, key: str, label: str, figure: N, unit: Unit, places: int) -> N:
        """Name a figure, rounded half away from zero."""

    @abstractmethod
    def lower(self, first: N, second: N) -> N: ...

    @abstractmethod
    def greater(self, first: N, second: N) -> N: ...

    @abstractmethod
    def is_zero(self, figure: N) -> bool:
        """Tell whether a figure is known to be zero."""

    def percent(self, key: str, label: str, value: Decimal, source: Source) -> N:
        """Take an input such as 3.5 as the 3.5% that it stands for."""
        return self.given(key, label, value, source, Unit.PERCENT) / 100

    def describe(self, label: str, *terms: object) -> str:
        """Add a charge's terms to a label. Only the traced arithmetic spends time on this."""
        return label

    def bracketed(self, figure: N) -> N:
        """Keep a figure's formula apart from what follows it."""
        return figure

    def forbid(self, figure: N, message: str) -> None:
        """Refuse the bill unless the figure is zero."""
        if not self.is_zero(figure):
            raise CannotCalculate(message)

    def total(self, figures: Iterable[N]) -> N:
        return reduce(add, list(figures) or [self.zero])


class Plain(Arithmetic[Ratio]):
    zero = Ratio(0)

    def given(
        self, key: str, label: str, value: Decimal | int, source: Source, unit: Unit
    ) -> Ratio:
        return Ratio(*value.as_integer_ratio())

    def named(self, key: str, label: str, figure: Ratio, unit: Unit) -> Ratio:
        return figure

    def rounded(self, key: str, label: str, figure: Ratio, unit: Unit, places: int) -> Ratio:
        return figure.rounded(places)

    def lower(self, first: Ratio, second: Ratio) -> Ratio:
        return min(first, second)

    def greater(self, first: Ratio, second: Ratio) -> Ratio:
        return max(first, second)

    def is_zero(self, figure: Ratio) -> bool:
        return not figure.above


class Traced(Arithmetic[Term]):
    zero = ZERO

    def __init__(self) -> None:
        self.paper = Workpaper()

    def given(self, key: str, label: str, value: Decimal | int, source: Source, unit: Unit) -> Term:
        if key not in self.paper:
            self.paper.take(key, label, Given(Decimal(value), source), unit)
        return Term.of(self.paper[key])

    def named(self, key: str, label: str, figure: Term, unit: Unit) -> Term:
        if len(figure.parts) == 1:
            return figure
        value = unrounded(figure.value, 2 if unit is Unit.MONEY else 0)
        note = "" if value == figure.value else "Carried forward without rounding."
        return replace(self._step(key, label, value, figure, unit, note), value=figure.value)

    def rounded(self, key: str, label: str, figure: Term, unit: Unit, places: int) -> Term:
        value = to_places(figure.value, places)
        note = "Rounded to the cent." if unit is Unit.MONEY else "Rounded to a whole unit."
        return self._step(key, label, value, figure, unit, "" if value == figure.value else note)

    def lower(self, first: Term, second: Term) -> Term:
        return lower(first, second)

    def greater(self, first: Term, second: Term) -> Term:
        return greater(first, second)

    def is_zero(self, figure: Term) -> bool:
        return not figure.value

    def percent(self, key: str, label: str, value: Decimal, source: Source) -> Term:
        return percent(self.given(key, label, value, source, Unit.PERCENT))

    def describe(self, label: str, *terms: object) -> str:
        return ", ".join([label, *(str(term) for term in terms if term)])

    def bracketed(self, figure: Term) -> Term:
        return figure if len(figure.parts) == 1 else Term(figure.value, ("[", *figure.parts, "]"))

    def _step(self, key: str, label: str, value: Decimal, of: Term, unit: Unit, note: str) -> Term:
        if key not in self.paper:
            self.paper.derive(key, label, value, of.formula, of.steps, unit=unit, note=note)
        return Term.of(self.paper[key])
