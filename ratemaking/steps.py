"""A calculation's trace: every figure, with its formula, its inputs and their sources."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum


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


@dataclass
class Workpaper:
    """The steps of one calculation by key, in the order of their computation."""

    steps: dict[str, Step] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Step:
        return self.steps[key]

    def __contains__(self, key: str) -> bool:
        return key in self.steps

    def take(self, key: str, label: str, given: Given, unit: Unit) -> Step:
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
        keys = tuple(step.key for step in inputs)
        return self._add(Step(key, label, value, unit, formula, keys, note=note))

    def carry(self, key: str, label: str, step: Step, *, note: str = "") -> Step:
        """The same figure in another role, such as an ending balance that begins a month."""
        return self.derive(key, label, step.value, "{0}", [step], unit=step.unit, note=note)

    def total(
        self,
        key: str,
        label: str,
        plus: Sequence[Step],
        minus: Sequence[Step] = (),
        *,
        note: str = "",
    ) -> Step:
        """The sum of `plus` less the sum of `minus`."""
        inputs = [*plus, *minus]
        signs = ["+"] * len(plus) + ["−"] * len(minus)
        formula = " ".join(f"{sign} {{{n}}}" for n, sign in enumerate(signs)).removeprefix("+ ")
        value = sum((s.value for s in plus), Decimal(0)) - sum(s.value for s in minus)
        unit = inputs[0].unit if inputs else Unit.MONEY
        return self.derive(key, label, value, formula or "0", inputs, unit=unit, note=note)

    def inputs_of(self, step: Step) -> list[Step]:
        return [self.steps[key] for key in step.inputs]

    def origins_of(self, step: Step) -> list[Step]:
        """Every given value on which `step` rests, however indirectly."""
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
