"""A method's result as a workbook. Only its inputs are constants; all else is a formula."""

import re
from textwrap import wrap

from common.spreadsheets.figures import places
from ratemaking.methods.results import Exhibit, Result
from ratemaking.methods.working import says_rounded
from ratemaking.steps import Step, Unit
from ratemaking.workbooks.book import Book, Number, Page
from ratemaking.workbooks.live import Cell, exact_places, live_formula

_FIRST_STEP_ROW = 2
_DIGITS = 15
# Sums are rounded to the decimals of their inputs. These leave room for whatever a reader types.
_TYPED_PLACES = {Unit.MONEY: 4, Unit.VOLUME: 4}
_TYPED_RATE_PLACES = 8
_LINE = 95


def method_workbook(result: Result, title: str, rule: str = "") -> bytes:
    """Write an xlsx workbook: the results, each table, and every step with its source."""
    writer, book = _Writer(result), Book(title)
    writer.summary(book.sheet("Summary", [60, 18, 22]), title, rule)
    writer.steps(book.sheet("Steps", [60, 18, 20, 44, 64, 30]))
    for exhibit in result.exhibits:
        widths = [24, *[17] * (len(exhibit.headings) - 1)]
        writer.exhibit(book.sheet(exhibit.title, widths), exhibit)
    return book.close()


class _Writer:
    def __init__(self, result: Result) -> None:
        self._result = result
        # A table's column is kept together, so that a formula can name it as a range.
        columns: dict[str, list[Step]] = {}
        for step in result.paper.steps.values():
            columns.setdefault(re.sub(r"\.\d+\.", "..", step.key), []).append(step)
        self._steps = [step for column in columns.values() for step in column]
        self._rows = {step.key: row for row, step in enumerate(self._steps, _FIRST_STEP_ROW)}
        self._cells: dict[str, Cell] = {}
        self._formulas: dict[str, str] = {}
        for step in result.paper.steps.values():
            self._translate(step)

    def summary(self, page: Page, title: str, rule: str) -> None:
        page.title(title)
        _passage(page, rule)
        _passage(
            page, "The shaded cells of “Steps” are the inputs. Every other figure is a formula."
        )
        page.write()
        page.headings(["Result", "Value", "Unit"], range(1, 2))
        for output in self._result.outputs:
            label = ": ".join(filter(None, (output.part, output.label)))
            page.write(
                [label, self._link(output.step) or output.written, str(output.measure or "")]
            )
        for note in self._result.notes:
            page.write()
            _passage(page, f"Note: {note}")

    def steps(self, page: Page) -> None:
        page.headings(["Figure", "Value", "Unit", "Source", "Note", "Key"], range(1, 2), freeze=0)
        for step in self._steps:
            label = ": ".join(filter(None, (self._result.parts.get(step.key), step.label)))
            value = _number(step, self._formulas.get(step.key, ""))
            unit = str(self._result.measures[step.key])
            page.write([label, value, unit, str(step.source or ""), step.note, step.key])

    def exhibit(self, page: Page, exhibit: Exhibit) -> None:
        page.title(exhibit.title)
        page.headings(exhibit.headings, range(1, len(exhibit.headings)), freeze=1)
        for name, *keys in exhibit.rows:
            page.write([name, *map(self._link, keys)])
        page.write()
        _passage(page, exhibit.note)

    def _link(self, key: str) -> Number | None:
        return _number(self._result.paper[key], f"Steps!B{self._rows[key]}") if key else None

    def _translate(self, step: Step) -> None:
        is_percent, shown = step.unit is Unit.PERCENT, places(step.value)
        most: int | None = max(shown, _TYPED_PLACES.get(step.unit, _TYPED_RATE_PLACES))
        if step.formula:
            formula = f"[{step.formula}] × 100" if is_percent else step.formula
            cells = [self._cells[key] for key in step.inputs]
            rounding = shown if says_rounded(step.note) else None
            guard = min(_DIGITS - 1 - step.value.adjusted(), max(10, shown + 5))
            self._formulas[step.key] = live_formula(formula, cells, rounding, guard)
            most = exact_places(formula, cells) if rounding is None else rounding
        self._cells[step.key] = Cell("B", self._rows[step.key], most, is_percent)


def _number(step: Step, formula: str) -> Number:
    shown = places(step.value)
    is_grouped = shown <= 2 if step.unit is Unit.MONEY else step.unit is not Unit.RATE and not shown
    return Number(step.value, step.unit, formula, not formula, None if is_grouped else shown)


def _passage(page: Page, text: str) -> None:
    for line in wrap(text, _LINE):
        page.write([line])
