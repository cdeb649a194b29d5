"""A calculation's trace: every figure, with its formula, its inputs and their sources."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum

from ratemaking.terms import Term, net, to_places


class Unit(StrEnum):
    MONEY = "money"
    VOLUME = "volume"
    RATE = "rate"
    PERCENT = "percent"
    NUMBER = "number"


@dataclass(frozen=True)
class Source:
    """Where an input came from: a cell of a file, a citation, or both."""

    file: str = ""
    sheet: str = ""
    cell: str = ""
    citation: str = ""
    # Set by whoever stores the file or the cited record, so that a page can link to it.
    link: str = ""

    def __str__(self) -> str:
        sheet = self.sheet and f"sheet “{self.sheet}”"
        cell = self.cell and f"cell {self.cell}"
        place = ", ".join(part for part in (self.file, sheet, cell) if part)
        return "; ".join(part for part in (place, self.citation) if part)


@dataclass(frozen=True)
class Given:
    """A value that a calculation takes and does not compute."""

    value: Decimal
    source: Source


@dataclass(frozen=True)
class Step:
    """One figure. An input has a source; a result has a formula.

    The formula names its inputs by position: `{0} × {1} ÷ {2}`.
    """

    key: str
    label: str
    value: Decimal
    unit: Unit
    formula: str = ""
    inputs: tuple[str, ...] = ()
    source: Source | None = None
    note: str = ""
    # The decimals in which a rule says that a rate is stated.
    places: int | None = None


@dataclass
class Workpaper:
    """The steps of one calculation by key, in the order of their computation."""

    steps: dict[str, Step] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Step:
        return self.steps[key]

    def __contains__(self, key: str) -> bool:
        return key in self.steps

    def take(self, key: str, label: str, given: Given, unit: Unit) -> Step:
        """Record an input as a step, with its source."""
        return self._add(Step(key, label, given.value, unit, source=given.source))

    def derive(
        self,
        key: str,
        label: str,
        value: Decimal,
        formula: str,
        inputs: Sequence[Step],
        *,
        unit: Unit = Unit.MONEY,
        note: str = "",
    ) -> Step:
        """Record a result whose value and formula the caller has already worked out."""
        keys = tuple(step.key for step in inputs)
        return self._add(Step(key, label, value, unit, formula, keys, note=note))

    def compute(
        self,
        key: str,
        label: str,
        term: Term,
        *,
        unit: Unit = Unit.MONEY,
        places: int | None = None,
        note: str = "",
    ) -> Step:
        """Write a term as a step. Only a sum may go without `places`; it keeps its inputs'."""
        inputs = term.steps
        exact = max([0, *(-int(step.value.as_tuple().exponent) for step in inputs)])
        value = to_places(term.value, exact if places is None else places)
        if places is None and value != term.value:
            raise ValueError(f"The figure {key} must say to how many places it is rounded.")
        return self.derive(key, label, value, term.formula, inputs, unit=unit, note=note)

    def carry(self, key: str, label: str, step: Step, *, note: str = "") -> Step:
        """Repeat a figure under another key, as when an ending balance begins the next month."""
        return self.compute(key, label, Term.of(step), unit=step.unit, note=note)

    def total(
        self,
        key: str,
        label: str,
        plus: Sequence[Step],
        minus: Sequence[Step] = (),
        *,
        note: str = "",
    ) -> Step:
        """Record the sum of `plus` less the sum of `minus`."""
        unit = next((step.unit for step in (*plus, *minus)), Unit.MONEY)
        term = net(map(Term.of, plus), map(Term.of, minus))
        return self.compute(key, label, term, unit=unit, note=note)

    def state_in(self, step: Step, places: int) -> Step:
        """Have a rate shown with exactly `places` decimals, as its rule prescribes."""
        self.steps[step.key] = replace(step, places=places)
        return self.steps[step.key]

    def inputs_of(self, step: Step) -> list[Step]:
        return [self.steps[key] for key in step.inputs]

    def origins_of(self, step: Step) -> list[Step]:
        """List every input on which `step` depends, directly or indirectly."""
        reached: set[str] = set()
        waiting = list(step.inputs)
        while waiting:
            if (key := waiting.pop()) not in reached:
                reached.add(key)
                waiting.extend(self.steps[key].inputs)
        return [s for s in self.steps.values() if s.key in reached and s.source]

    def _add(self, step: Step) -> Step:
        if step.key in self.steps:
            raise ValueError(f"The figure {step.key} is computed twice.")
        self.steps[step.key] = step
        return step
