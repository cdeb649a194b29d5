"""An audit's workpaper as a workbook. Only its inputs are constants; all else is a formula."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from common.spreadsheets.figures import places
from common.wording import listed_months
from ratemaking.aca.bills.steps import BILL_FIGURES
from ratemaking.aca.coverage import TOTALS
from ratemaking.aca.results import COMBINED, AuditResult, DivisionResult, key_of
from ratemaking.steps import Source, Step, Unit
from ratemaking.workbooks.book import Book, Number, Page
from ratemaking.workbooks.live import Cell, live_formula

_SIDES = {"filed": "As filed", "audited": "Audited", "difference": "Audited less filed"}
_INVOICE_LINE = re.compile(r"[^.]+\.\d{4}-\d\d\.invoice\.\d+")
_FIRST_STEP_ROW = 2
# A spreadsheet keeps fifteen digits, and the last is noise.
_SURE_DIGITS = 14
_MOST_PLACES = 10


def workpaper_workbook(result: AuditResult, *, title: str = "", invoices: bool = True) -> bytes:
    """Write an xlsx workbook with a summary, a sheet for each account, and every step.

    For a public copy, `invoices=False` leaves out the invoices and keeps each month's total.
    """
    title = title or f"Audit of the {result.definition.words.name} account"
    steps = list(result.workpaper.steps.values())
    writer = _Writer(result, steps if invoices else _without_invoices(steps))
    book = Book(title)
    summary = book.sheet("Summary", [52, 18, 18, 18])
    every_step = book.sheet("Steps", [78, 16, 60, 60, 44])
    writer.summary(summary, title)
    writer.steps(every_step)
    for division in result.divisions:
        widths = [12, *[16] * max(8, len(result.line_labels))]
        writer.division(book.sheet(division.title, widths), division)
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
            value = _number(step, self._formula(step) if step.formula else "")
            page.write([step.label, value, str(step.source or ""), step.note, step.key])

    def summary(self, page: Page, title: str) -> None:
        result = self._result
        page.title(title)
        page.write([listed_months(result.months)])
        page.write(["Amounts in parentheses are owed to customers. See “Steps” for every figure."])
        for division in result.whole_divisions:
            for account in division.accounts:
                self._outcome(page, account)
            if division.has_sub_accounts:
                self._account(page, division.key, f"{division.name}, all sub-accounts")
                page.write(["Net of all findings", self._cell(division.key, "findings")], bold=True)
            for name, step in result.class_factors(division.name).items():
                page.write(
                    [f"Total {result.factor_label}: {name}", self._cell(step.key)], bold=True
                )
        if len(result.whole_divisions) > 1:
            self._account(page, COMBINED, "All divisions")
            page.write(["Net of all findings", self._cell(COMBINED, "findings")], bold=True)

    def _outcome(self, page: Page, account: DivisionResult) -> None:
        result, key = self._result, account.key
        self._account(page, key, account.title)
        page.write()
        for finding in account.findings:
            page.write([f"Finding: {result.label(finding.kind)}", self._cell(finding.key)])
        for name, label in account.adjustments.items():
            page.write([f"Finding: {label}", self._cell(key, "adjustment", name)])
        page.write(["Net of all findings", self._cell(key, "findings")], bold=True)
        for label, step in result.factor_working(key).items():
            page.write([label, self._cell(step.key)], bold=step.unit is Unit.RATE)
        if not result.factor(key):
            page.write([result.factor_label, "Not computed: it needs a projection of sales"])
        if result.divides_balance:
            page.write()
            page.write(["Ending balance, tested", self._cell(key, "tested.ending")])
            page.write(["Vouched manually", self._cell(key, "by_hand.ending")])
            for each in account.untested:
                page.write([f"Not tested: {each.label}", self._cell(key, "untested", each.item)])
            page.write([TOTALS["passed"], self._cell(key, "passed")])

    def division(self, page: Page, division: DivisionResult) -> None:
        key, lines = division.key, self._result.lines(division.key)
        page.title(division.title)
        for side in ("audited", "filed"):
            self._months(
                page,
                _SIDES[side],
                [self._result.line_labels[line] for line in lines],
                # A line that no finding changes is audited as it was filed.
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
            label = self._result.line_labels[line]
            page.write([label, *(self._cell(key, side, line) for side in _SIDES)])

    def _cell(self, *parts: str | date) -> Number | None:
        step = self._result.get(key_of(*parts))
        return _number(step, f"Steps!B{self._rows[step.key]}") if step else None

    def _formula(self, step: Step) -> str:
        cells = [
            Cell(
                "B",
                self._rows[each.key],
                _places(each),
                each.unit is Unit.PERCENT and step.unit is Unit.MONEY,
            )
            for each in self._result.workpaper.inputs_of(step)
        ]
        guard = min(_SURE_DIGITS - 1 - step.value.adjusted(), _MOST_PLACES)
        return live_formula(step.formula, cells, _places(step), guard)


def _number(step: Step, formula: str) -> Number:
    return Number(step.value, step.unit, formula, places=step.places)


def _places(step: Step) -> int:
    return max(places(step.value), 2 if step.unit is Unit.MONEY else 0)
