"""A result laid out for templates. The page and the PDF show the same tables."""

from dataclasses import dataclass
from itertools import groupby

from common.wording import listed
from ratemaking.methods.results import Exhibit, Result
from ratemaking.steps import Source, Step


@dataclass(frozen=True)
class Cell:
    text: str
    # The step that it shows, for a link to its working.
    anchor: str = ""


@dataclass(frozen=True)
class Grid:
    """A table whose first column names its rows."""

    title: str
    headings: list[str]
    rows: list[tuple[str, list[Cell]]]
    note: str = ""


@dataclass(frozen=True)
class StepLine:
    anchor: str
    label: str
    figure: str
    unit: str
    # The formula in pieces, each input as a cell that names its step.
    working: list[Cell]
    source: Source | None
    note: str
    # It is a cell of an exhibit, so a printed workpaper need not list it again. The steps of a
    # table's first row are printed even so, to show how each column is computed.
    tabled: bool


@dataclass(frozen=True)
class Paper:
    results: Grid
    exhibits: list[Grid]
    steps: list[tuple[str, list[StepLine]]]
    notes: list[str]

    @property
    def untabled_steps(self) -> list[tuple[str, list[StepLine]]]:
        parts = ((part, [line for line in lines if not line.tabled]) for part, lines in self.steps)
        return [(part, lines) for part, lines in parts if lines]


def laid_out(result: Result, prefix: str = "step") -> Paper:
    """Lay out a result as tables. `prefix` separates the anchors of two results on one page."""

    def cell(key: str) -> Cell:
        return Cell(result.shown(result.paper[key]), f"{prefix}-{key}") if key else Cell("")

    def grid(exhibit: Exhibit) -> Grid:
        steps = [result.paper[key] for row in exhibit.rows for key in row[1:] if key]
        files = dict.fromkeys(
            step.source.file for step in steps if step.source and step.source.file
        )
        note = f"{exhibit.note} {f'Read from {listed(files)}.' if files else ''}".strip()
        rows = [(name, [*map(cell, keys)]) for name, *keys in exhibit.rows]
        return Grid(exhibit.title, list(exhibit.headings), rows, note)

    def line(step: Step) -> StepLine:
        pieces = step.formula.format(*["\0"] * len(step.inputs)).split("\0")
        working = [Cell(pieces[0])]
        for key, piece in zip(step.inputs, pieces[1:], strict=True):
            working += [cell(key), Cell(piece)]
        own, unit = cell(step.key), result.measures[step.key].words
        row = step.key.rpartition(".")[0]
        in_row = row in tabled_rows and not (step.formula and row.endswith(".1"))
        return StepLine(
            own.anchor, step.label, own.text, unit, working, step.source, step.note, in_row
        )

    tabled = (key for exhibit in result.exhibits for row in exhibit.rows for key in row[1:])
    tabled_rows = {row for key in tabled if (row := key.rpartition(".")[0])[-1:].isdecimal()}
    steps = groupby(result.paper.steps.values(), lambda step: result.parts.get(step.key, ""))
    results: list[tuple[str, list[Cell]]] = []
    for part, outputs in groupby(result.outputs, lambda output: output.part):
        results += [(part, [])] if part else []
        results += [(o.label, [cell(o.step) if o.step else Cell(o.written)]) for o in outputs]
    return Paper(
        Grid("Results", ["Figure", "Value"], results),
        [grid(exhibit) for exhibit in result.exhibits],
        [(part, [line(step) for step in group]) for part, group in steps],
        result.notes,
    )
