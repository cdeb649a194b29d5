"""A method's result: its outputs, its steps and its tables."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from common.wording import long_date
from ratemaking.methods.measures import Measure
from ratemaking.steps import Step, Workpaper


@dataclass(frozen=True)
class Output:
    # Its place among the nested outputs, such as ("rates", "3").
    path: tuple[str, ...]
    label: str
    # As JSON has it. With no measure, it is a date.
    plain: str
    measure: Measure | None = None
    step: str = ""
    # The title of the part that gave it, where a method has several.
    part: str = ""

    @property
    def key(self) -> str:
        return ".".join(self.path)

    @property
    def written(self) -> str:
        if self.measure:
            return self.measure.written(Decimal(self.plain))
        return long_date(date.fromisoformat(self.plain))


@dataclass(frozen=True)
class Exhibit:
    """A table of steps. Each row has a name, then a step's key or a blank for each heading."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str = ""


@dataclass
class Result:
    method: str
    paper: Workpaper = field(default_factory=Workpaper)
    outputs: list[Output] = field(default_factory=list)
    exhibits: list[Exhibit] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # By the key of each step: what it measures, and the title of its part.
    measures: dict[str, Measure] = field(default_factory=dict)
    parts: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Decimal:
        """The value of a step, given or computed."""
        return self.paper[key].value

    @property
    def plain_outputs(self) -> dict[str, str]:
        return {output.key: output.plain for output in self.outputs}

    def shown(self, step: Step) -> str:
        return self.measures[step.key].written(step.value)

    def worked(self, step: Step) -> str:
        """The step's formula with its inputs' values in place."""
        return step.formula.format(*map(self.shown, self.paper.inputs_of(step)))
