"""An outline laid out for the editor's page: its rows, their results, and the examples."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from filings.rates.defined.editor_forms import HeadForm, InputForm, RowForm, StepForm, TableForm
from filings.rates.defined.outlines import SPARE_ROWS, ExampleRow, InputRow, Outline, StepRow
from filings.rates.defined.trials import WHOLE, Note, Trial, try_out
from ratemaking.methods.definitions import ExampleOutcome

# A step that is computed for each row shows this many of its figures.
_FIGURES_SHOWN = 12
_PLACEHOLDERS = {"month": "YYYY-MM", "date": "YYYY-MM-DD", "quarter": "2026Q1"}


@dataclass(frozen=True)
class Row:
    """An input, a table, a column or a step. Its place is also the prefix of its fields."""

    place: str
    name: str
    # Made only when it is drawn, which the results alone do not need.
    form: Callable[[], RowForm]
    errors: list[Note]
    warnings: list[Note]
    # A step's figures on the first example: each with its row's name, and its working.
    figures: list[tuple[str, str, str]] = field(default_factory=list)
    columns: "list[Row]" = field(default_factory=list)


@dataclass(frozen=True)
class Box:
    """A field for one of an example's figures."""

    name: str
    label: str
    value: str
    placeholder: str = ""
    # For an expected result, the key of the output or the step.
    key: str = ""


@dataclass(frozen=True)
class Sample:
    place: str
    title: str
    figures: list[Box]
    # Each table's label, headings and rows.
    grids: list[tuple[str, list[str], list[list[Box]]]]
    expected: list[Box]
    outcome: ExampleOutcome | None


@dataclass(frozen=True)
class Editor:
    outline: Outline

    @cached_property
    def trial(self) -> Trial:
        return try_out(self.outline)

    @cached_property
    def head(self) -> Row:
        row = self._row(WHOLE, "The method", partial(HeadForm, row=self.outline))
        # A draft in which nothing has been typed yet does not open with an error.
        return replace(row, errors=[]) if self.outline == Outline.blank() else row

    @cached_property
    def inputs(self) -> list[Row]:
        return self._inputs(self.outline.inputs, "inputs", "Input")

    @cached_property
    def tables(self) -> list[Row]:
        rows = []
        for n, table in enumerate(self.outline.tables):
            row = self._row(f"tables-{n}", f"Table {n + 1}", partial(TableForm, row=table))
            row.columns.extend(self._inputs(table.columns, f"{row.place}-columns", "Column"))
            rows.append(row)
        return rows

    @cached_property
    def steps(self) -> list[Row]:
        rows, tables = [], {table.key: table.label for table in self.outline.tables if table.key}
        for n, step in enumerate(self.outline.steps):
            row = self._row(
                f"steps-{n}", f"Step {n + 1}", partial(StepForm, row=step, tables=tables)
            )
            row.figures.extend(self._figures(step))
            rows.append(row)
        return rows

    @property
    def rows(self) -> list[Row]:
        columns = (column for table in self.tables for column in table.columns)
        return [self.head, *self.inputs, *self.tables, *columns, *self.steps]

    @cached_property
    def examples(self) -> list[Sample]:
        outcomes = dict(enumerate(self.trial.outcomes))
        return [
            self._sample(f"examples-{number}", example, outcomes.get(number))
            for number, example in enumerate(self.outline.examples)
        ]

    @property
    def names(self) -> list[str]:
        """What a formula may refer to."""
        outline = self.outline
        names = [row.key for row in outline.inputs if row.type == "number"]
        for table in outline.tables:
            names += [f"{table.key}.{c.key}" for c in table.columns if c.key and c.type == "number"]
        names += [f"{s.each}.{s.key}" if s.each else s.key for s in outline.steps if s.key]
        return list(filter(None, names))

    def _row(self, place: str, name: str, form: Callable[[str], RowForm]) -> Row:
        errors, warnings = (
            [note for note in notes if note.place == place]
            for notes in (self.trial.errors, self.trial.warnings)
        )
        return Row(place, name, partial(form, place), errors, warnings)

    def _inputs(self, rows: list[InputRow], place: str, noun: str) -> list[Row]:
        return [
            self._row(f"{place}-{n}", f"{noun} {n + 1}", partial(InputForm, row=row))
            for n, row in enumerate(rows)
        ]

    def _figures(self, step: StepRow) -> Iterator[tuple[str, str, str]]:
        if not (result := self.trial.sample) or not step.key:
            return
        keys = [f"{step.each}.{n + 1}.{step.key}" for n in range(_FIGURES_SHOWN)]
        for key in keys if step.each else [step.key]:
            if (found := result.paper.steps.get(key)) and not found.source:
                figure = f"{result.shown(found)} {result.measures[key].words}".strip()
                row = found.label.removeprefix(step.label).removeprefix(", ")
                yield row, figure, result.worked(found)

    def _sample(self, place: str, example: ExampleRow, outcome: ExampleOutcome | None) -> Sample:
        pairs = enumerate(zip(self.outline.inputs, example.figures, strict=True))
        figures = [
            _box(f"{place}-figure-{n}", row, _heading(row, f"Input {n + 1}"), text)
            for n, (row, text) in pairs
        ]
        grids = []
        for t, (table, grid) in enumerate(zip(self.outline.tables, example.tables, strict=True)):
            label, blank = table.label or f"Table {t + 1}", [""] * len(table.columns)
            headings = [_heading(c, f"Column {n + 1}") for n, c in enumerate(table.columns)]
            rows = [
                [
                    _box(
                        f"{place}-table-{t}-{r}-{c}",
                        column,
                        f"{label}, row {r + 1}, {headings[c]}",
                        cells[c],
                    )
                    for c, column in enumerate(table.columns)
                ]
                for r, cells in enumerate([*grid, *[blank] * SPARE_ROWS])
            ]
            grids.append((label, headings, rows))
        expected = list(self._expected(place, example, outcome))
        return Sample(place, example.title, figures, grids, expected, outcome)

    def _expected(
        self, place: str, example: ExampleRow, outcome: ExampleOutcome | None
    ) -> Iterator[Box]:
        """Give a field for each result, and for anything else that the example already expects."""
        result, singles = outcome and outcome.result, [s for s in self.outline.steps if not s.each]
        labels = {s.output_key or s.key: s.label for s in singles if s.key and s.output}
        if result:
            # An example may name a result by its step, which then needs no second field.
            asked, steps = example.expected, result.paper.steps
            labels = {
                o.key: o.label for o in result.outputs if o.key in asked or o.step not in asked
            }
            labels |= {key: steps[key].label for key in asked if key in steps}
        labels |= {key: f"“{key}”" for key in example.expected if key not in labels}
        for n, (key, label) in enumerate(labels.items()):
            yield Box(f"{place}-expected-{n}", label or key, example.expected.get(key, ""), key=key)


def _heading(row: InputRow, otherwise: str) -> str:
    label = row.label or row.key or otherwise
    return f"{label}, in {row.unit}" if row.unit not in ("", *label.split()) else label


def _box(name: str, row: InputRow, label: str, value: str) -> Box:
    return Box(name, label, value, _PLACEHOLDERS.get(row.type, ""))
