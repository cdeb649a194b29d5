"""A rate method, and how several are joined into one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from ratemaking.methods.inputs import Figure, Input, Rows
from ratemaking.methods.reading import Sources, read_inputs
from ratemaking.methods.results import Result
from ratemaking.methods.working import Working
from ratemaking.steps import Source
from ratemaking.terms import Term

Declaration = TypeVar("Declaration", bound=Input | Rows)

TYPED = Source(citation="As entered")


@dataclass(frozen=True)
class InputCheck:
    """A test of inputs that can be calculated with, and may still be incomplete or mistaken."""

    title: str
    passed: bool
    words: str


@dataclass(frozen=True)
class Method:
    """A rate formula: its declared inputs, and the function that computes its steps."""

    name: str
    title: str
    # The rule in a sentence or two. It heads the form and the workpaper.
    rule: str
    inputs: tuple[Input | Rows, ...]
    work: Callable[[Working], None]
    parts: tuple["Part", ...] = ()
    # The inputs and outputs that later filings look back at, and set beside their own.
    recalled: tuple[Input | Rows, ...] = ()
    # A filing lists these among its checks, and the workpaper notes each that fails.
    checks: Callable[[Working], list[InputCheck]] | None = None
    # What it reports, where that is declared. The key `rates.*` stands for one output for each row.
    outputs: tuple[Input, ...] = ()

    def __getitem__(self, key: str) -> Input | Rows:
        return {item.key: item for item in self.inputs}[key]

    def part_of(self, item: Input | Rows) -> "Part | None":
        return next((part for part in self.parts if item.key.startswith(f"{part.key}.")), None)

    def full_label(self, item: Input | Rows) -> str:
        """The label, after its part's title where two parts have an input of that name."""
        part = self.part_of(item)
        shared = sum(other.label == item.label for other in self.inputs) > 1
        return f"{part.title}: {item.label}" if part and shared else item.label

    def billed_in(self, unit: str) -> "Method":
        """Name the tariff's unit in the inputs and steps, and refuse an upload in another."""

        def work(working: Working) -> None:
            self.work(working)
            measures = working.result.measures
            measures |= {key: measure.billed_in(unit) for key, measure in measures.items()}

        inputs, recalled = (
            tuple(_billed_in(item, unit) for item in items)
            for items in (self.inputs, self.recalled)
        )
        outputs = tuple(_billed_in(item, unit) for item in self.outputs)
        return replace(self, inputs=inputs, recalled=recalled, outputs=outputs, work=work)

    def calculate(
        self, data: object, sources: Sources | None = None, origin: Source = TYPED
    ) -> Result:
        """Run the method on plain data, and return its outputs and steps.

        `origin` is the source of any value that `sources` lacks. For example:

            method = method_named("buy_back_rate")
            costs = {"lowest_incremental_cost": "0.582", "adjusted_procurement_charge": "0.72363"}
            method.calculate(costs | {"share": "0.5"})["rate"]  # Decimal("0.36182")
        """
        working = self._working(data, sources or {}, origin)
        self.work(working)
        for check in self.checks(working) if self.checks else ():
            if not check.passed:
                working.note(check.words)
        return working.result

    def check(self, data: object) -> list[InputCheck]:
        """Run the method's own checks on inputs that it can calculate with."""
        return self.checks(self._working(data, {}, TYPED)) if self.checks else []

    def _working(self, data: object, sources: Sources, origin: Source) -> Working:
        record = read_inputs(self.inputs, data, sources)
        return Working(Result(self.name), self.inputs, record, sources, origin)


@dataclass(frozen=True)
class Part:
    """One of the methods that `joined` combines."""

    key: str
    title: str
    method: Method
    # Its inputs that are figures of earlier parts: {"weighted_cost": "cost.weighted_cost"}.
    fed: Mapping[str, str] = field(default_factory=dict)

    @property
    def inputs(self) -> list[Input | Rows]:
        own = (item for item in self.method.inputs if item.key not in self.fed)
        return [replace(item, key=f"{self.key}.{item.key}") for item in own]


def joined(
    name: str, title: str, rule: str, *parts: Part, recalled: tuple[Input | Rows, ...] = ()
) -> Method:
    """Combine methods on one workpaper, with each one's inputs and outputs under its key."""

    def work(whole: Working) -> None:
        for part in parts:
            fed = {key: Term.of(whole.result.paper[step]) for key, step in part.fed.items()}
            prefix = f"{part.key}."
            part.method.work(
                replace(
                    whole,
                    declared=part.method.inputs,
                    prefix=prefix,
                    input_prefix=prefix,
                    part=part.title,
                    fed=fed,
                )
            )

    inputs = tuple(item for part in parts for item in part.inputs)
    outputs = tuple(
        replace(item, key=f"{part.key}.{item.key}")
        for part in parts
        for item in part.method.outputs
    )
    is_declared = all(part.method.outputs for part in parts)
    return Method(
        name, title, rule, inputs, work, parts, recalled, outputs=outputs if is_declared else ()
    )


def _billed_in(item: Declaration, unit: str) -> Declaration:
    if isinstance(item, Rows):
        return replace(item, columns=tuple(_billed_in(column, unit) for column in item.columns))
    return replace(item, measure=item.measure.billed_in(unit)) if isinstance(item, Figure) else item
