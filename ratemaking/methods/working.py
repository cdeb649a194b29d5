"""The objects with which a method reads its inputs and writes its steps on the workpaper."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from common.wording import counted
from ratemaking.errors import CannotCalculate
from ratemaking.methods.inputs import Figure, Input, Rows
from ratemaking.methods.measures import Measure
from ratemaking.methods.reading import BadInputs, Declared, Problem, Record, Sources
from ratemaking.methods.results import Exhibit, Output, Result
from ratemaking.steps import Given, Source, Step, Unit
from ratemaking.terms import Term, to_places, unrounded

_LARGEST_RESULT = 10**16
_ASSUMED = Source(citation="Not stated, so the method's default")
_ROUNDED = re.compile(r"Rounded to (?:the cent|a whole number|\w+ decimals?)\.$")


def says_rounded(note: str) -> bool:
    """Tell from a step's note, which stored results also have, whether the step was rounded."""
    return bool(_ROUNDED.search(note.strip()))


@dataclass(frozen=True)
class Entries:
    """Inputs by key. A figure joins the workpaper when it is first read."""

    result: Result
    declared: Declared
    record: Record
    sources: Sources
    origin: Source
    # What precedes the key of each step, and of each input in the record.
    prefix: str = ""
    input_prefix: str = ""
    part: str = ""
    # A row's name, such as `May 2016`.
    name: str = ""
    # Inputs that an earlier part computed.
    fed: Mapping[str, Term] = field(default_factory=dict)

    def __contains__(self, key: str) -> bool:
        return key in self.fed or self.input_prefix + key in self.record.values

    def __getitem__(self, key: str) -> Term:
        if key in self.fed:
            return self.fed[key]
        if self.prefix + key in self.result.paper:
            return Term.of(self.result.paper[self.prefix + key])
        item = self._declared(key)
        if not isinstance(item, Figure):
            raise TypeError(f"The input {key} is not a figure.")
        step = self.result.paper.take(
            self.prefix + key, self._labelled(item.label), self.given(key), item.measure.unit
        )
        return self.adopt(step, item.measure)

    def get(self, key: str) -> Term | None:
        return self[key] if key in self else None  # noqa: SIM401

    def given(self, key: str) -> Given:
        """Return an input's figure and source, without writing a step."""
        item = self._declared(key)
        if key not in self and isinstance(item, Figure):
            return Given(item.read(item.default), _ASSUMED)
        value = Decimal(str(self.record.values[self.input_prefix + key]))
        return Given(value, self.sources.get(self._path(key), self.origin))

    def day(self, key: str) -> date:
        return date.fromisoformat(self.text(key))

    def text(self, key: str) -> str:
        return str(self.record.values[self.input_prefix + key])

    def step(
        self,
        key: str,
        label: str,
        term: Term,
        measure: Measure,
        places: int | None = None,
        *,
        at_least: int = 0,
        note: str = "",
    ) -> Term:
        """Name a figure. Without `places` it is not rounded, however many places it shows."""
        if places is None:
            value = unrounded(term.value, at_least or (2 if measure.unit is Unit.MONEY else 0))
            remark = "Carried on unrounded." if value != term.value else ""
        else:
            value = to_places(term.value, places)
            in_cents = measure.unit is Unit.MONEY and places == 2
            decimals = counted(places, "decimal") if places else "a whole number"
            remark = f"Rounded to {'the cent' if in_cents else decimals}."
        step = self.result.paper.derive(
            self.prefix + key,
            self._labelled(label),
            value,
            term.formula,
            term.steps,
            unit=measure.unit,
            note=f"{note} {remark}".strip(),
        )
        named = self.adopt(step, measure)
        return replace(named, value=term.value) if places is None else named

    def adopt(self, step: Step, measure: Measure) -> Term:
        """Register a step that was written directly on the workpaper, and return it as a term."""
        if abs(step.value) >= _LARGEST_RESULT:
            raise CannotCalculate(f"{step.label} is too large to be right. Check its inputs.")
        self.result.measures[step.key] = measure
        if self.part:
            self.result.parts[step.key] = self.part
        return Term.of(step)

    def refusal(self, key: str, message: str) -> BadInputs:
        return BadInputs(Problem(self._path(key), message))

    def _declared(self, key: str) -> Input | Rows:
        return next(item for item in self.declared if item.key == key)

    def _path(self, key: str) -> str:
        return self.record.path + self.input_prefix + key

    def _labelled(self, label: str) -> str:
        return f"{label}, {self.name}" if self.name else label


@dataclass(frozen=True)
class Working(Entries):
    """The inputs and workpaper of a whole calculation, including its tables and outputs."""

    def table(self, key: str) -> Rows:
        table = self._declared(key)
        if not isinstance(table, Rows):
            raise TypeError(f"The input {key} is not a table.")
        return table

    def rows(self, key: str) -> list[Entries]:
        """List a table's rows, by date if they have dates, and otherwise as entered."""
        table = self.table(key)
        return [
            Entries(
                self.result,
                table.columns,
                record,
                self.sources,
                self.origin,
                prefix=f"{self.prefix}{key}.{number}.",
                part=self.part,
                name=table.name_of(record.values),
            )
            for number, record in enumerate(self.record.tables[self.input_prefix + key], 1)
        ]

    def output(
        self,
        key: str,
        label: str,
        term: Term,
        measure: Measure,
        places: int | None = None,
        *,
        at_least: int = 0,
        note: str = "",
    ) -> Term:
        """Write a step, and report it as an output under the same key."""
        named = self.step(key, label, term, measure, places, at_least=at_least, note=note)
        self.report(named, key)
        return named

    def report(self, figure: Term, *path: str) -> None:
        """Put a named figure among the outputs, nested as `path` says."""
        step, measure = figure.step, self.result.measures[figure.step.key]
        self.result.outputs.append(
            Output(self._nested(path), step.label, f"{step.value:f}", measure, step.key, self.part)
        )

    def report_day(self, key: str, label: str, day: date) -> None:
        self.result.outputs.append(Output(self._nested([key]), label, str(day), part=self.part))

    def exhibit(
        self,
        title: str,
        headings: Sequence[str],
        rows: Iterable[tuple[str, Sequence[Term | None]]],
        note: str = "",
    ) -> None:
        """Add a table of steps to the workpaper."""
        lines = tuple(
            (name, *(term.step.key if term else "" for term in terms)) for name, terms in rows
        )
        if lines:
            self.result.exhibits.append(Exhibit(title, tuple(headings), lines, note))

    def note(self, words: str) -> None:
        self.result.notes.append(words)

    def _nested(self, path: Sequence[str]) -> tuple[str, ...]:
        return (*self.prefix.split(".")[:-1], *path)
