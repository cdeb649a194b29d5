"""An audit's workpaper as a workbook. Only its inputs are constants; all else is a formula."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from common.spreadsheets.figures import places
from common.wording import listed_months
from ratemaking.aca.bills.steps import BILL_FIGURES
from ratemaking.aca.results import COMBINED, LINES, AuditResult, DivisionResult, key_of
from ratemaking.aca.workbooks.book import Book, Number, Page, exactly_rounded
from ratemaking.steps import Source, Step, Unit

_SIDES = {"filed": "As filed", "audited": "Audited", "difference": "Audited less filed"}
_SIGNS = str.maketrans({"×": "*", "÷": "/", "−": "-", " ": None})
_INVOICE_LINE = re.compile(r"[^.]+\.\d{4}-\d\d\.invoice\.\d+")
_FIRST_STEP_ROW = 2
# A spreadsheet keeps fifteen digits, and the last is noise.
_SURE_DIGITS = 14
_MOST_PLACES = 10
_LONGEST_WRITTEN_SUM = 24


def workpaper_workbook(result: AuditResult, *, title: str = "", invoices: bool = True) -> bytes:
    """An xlsx workbook: a summary, a sheet for each division, and every step with its source.

    For a public copy, `invoices=False` leaves out the invoices and keeps each month's total.
    """
    title = title or "Audit of the Actual Cost Adjustment account"
    steps = list(result.workpaper.steps.values())
    writer = _Writer(result, steps if invoices else _without_invoices(steps))
    book = Book(title)
    summary = book.sheet("Summary", [52, 18, 18, 18])
    every_step = book.sheet("Steps", [78, 16, 60, 60, 44])
    writer.summary(summary, title)
    writer.steps(every_step)
    for division in result.divisions:
        writer.division(book.sheet(division.name, [12, *[16] * 8]), division)
    return book.close()


def _without_invoices(steps: list[Step]) -> list[Step]:
    withheld = Source(citation="The sum of the month's invoices, which this copy leaves out")
    return [
        replace(step, formula="", inputs=(), source=withheld)
        if any(map(_INVOICE_LINE.fullmatch, step.inputs))
        else step
        for step in steps
        if not _INVOICE_LINE.fullmatch(step.key)
    ]


class _Writer:
    def __init__(self, result: AuditResult, steps: list[Step]) -> None:
        self._result, self._steps = result, steps
        self._rows = {step.key: row for row, step in enumerate(steps, _FIRST_STEP_ROW)}

    def steps(self, page: Page) -> None:
        page.headings(["Figure", "Value", "Source", "Note", "Key"], range(1, 2), freeze=0)
        for step in self._steps:
            value = Number(step.value, step.unit, self._formula(step) if step.formula else "")
            page.write([step.label, value, str(step.source or ""), step.note, step.key])

    def summary(self, page: Page, title: str) -> None:
        result = self._result
        page.title(title)
        page.write([listed_months(result.months)])
        page.write(["Amounts in parentheses are owed to customers. See “Steps” for every figure."])
        for division in result.divisions:
            key = division.key
            self._account(page, key, division.name)
            page.write()
            for finding in division.findings:
                page.write([f"Finding: {finding.kind.label}", self._cell(finding.key)])
            for name, label in division.adjustments.items():
                page.write([f"Finding: {label}", self._cell(key, "adjustment", name)])
            page.write(["Net of all findings", self._cell(key, "findings")], bold=True)
            page.write(["Sales volume", self._cell(key, "sales_volume")])
            if projected := self._cell(key, "projected_volume"):
                page.write(["Projected sales", projected])
            page.write(["ACA factor", self._cell(key, "factor")], bold=True)
        if len(result.divisions) > 1:
            self._account(page, COMBINED, "All divisions")
            page.write(["Net of all findings", self._cell(COMBINED, "findings")], bold=True)

    def division(self, page: Page, division: DivisionResult) -> None:
        key, lines = division.key, self._result.lines(division.key)
        page.title(division.name)
        for side in ("audited", "filed"):
            self._months(
                page,
                _SIDES[side],
                [LINES[line] for line in lines],
                # Refunds and other adjustments are audited as they were filed.
                lambda *when, side=side: [
                    self._cell(key, *when, side, line) or self._cell(key, *when, "filed", line)
                    for line in lines
                ],
            )
        if self._cell(key, "bills.tested"):
            figures = {name: label for name, (label, _) in BILL_FIGURES.items()}
            figures["usage_difference"] = "Less the ledger's sales"
            self._months(
                page,
                "Bills",
                list(figures.values()),
                lambda *when: [self._cell(key, *when, "bills", name) for name in figures],
            )
        page.write()
        page.write(["Tests"], bold=True)
        for check in division.checks:
            outcome = "performed" if check.performed else "not performed"
            page.write([f"{check.name}: {outcome}{check.remark and f' ({check.remark})'}"])
        for note in division.notes:
            page.write([f"Note: {note}"])

    def _months(
        self, page: Page, name: str, headings: list[str], cells: Callable[..., list[Number | None]]
    ) -> None:
        page.write()
        page.headings([name, *headings], range(1, len(headings) + 1))
        for month in self._result.months:
            page.write([month, *cells(month)])
        page.write(["Period", *cells()], bold=True, top=1)

    def _account(self, page: Page, key: str, name: str) -> None:
        page.write()
        page.headings([name, *_SIDES.values()], range(1, 4))
        for line in self._result.lines(key):
            page.write([LINES[line], *(self._cell(key, side, line) for side in _SIDES)])

    def _cell(self, *parts: str | date) -> Number | None:
        step = self._result.get(key_of(*parts))
        return Number(step.value, step.unit, f"Steps!B{self._rows[step.key]}") if step else None

    def _formula(self, step: Step) -> str:
        """A sum is rounded too, or the noise of binary fractions would build up."""
        rows = [self._rows[key] for key in step.inputs]
        text = step.formula.translate(_SIGNS)
        if "*" not in text and "/" not in text:
            if len(rows) > _LONGEST_WRITTEN_SUM and rows == list(range(rows[0], rows[-1] + 1)):
                text = text if "-" in text else f"SUM(B{rows[0]}:B{rows[-1]})"
            text = text.format(*(f"B{row}" for row in rows))
            return text if len(rows) < 2 else f"ROUND({text},{_places([step])})"
        inputs = self._result.workpaper.inputs_of(step)
        cells = (
            f"(B{row}/100)" if each.unit is Unit.PERCENT and step.unit is Unit.MONEY else f"B{row}"
            for row, each in zip(rows, inputs, strict=True)
        )
        text = text.replace("[", "ROUND(").replace("]", f",{_places(inputs)})").format(*cells)
        guard = min(_SURE_DIGITS - 1 - step.value.adjusted(), _MOST_PLACES)
        return exactly_rounded(text, places(step.value), max(guard, places(step.value)))


def _places(steps: list[Step]) -> int:
    return max(max(places(step.value), 2 if step.unit is Unit.MONEY else 0) for step in steps)
