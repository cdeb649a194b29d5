"""Gives each cell of a record the type of its column."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

from common.spreadsheets.conventions import Conventions, Unanswered
from common.spreadsheets.dates import YEARS, date_readings, from_serial, is_month_name
from common.spreadsheets.figures import CREDIT_OR_DEBIT, parse_figure, to_places, without_noise
from common.spreadsheets.grid import Cell, Fault, Percentage
from common.spreadsheets.problems import Place, Question, Unreadable
from common.spreadsheets.records import Record
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.table import Row, Value
from common.spreadsheets.text import quoted

_NOT_APPLICABLE = frozenset({"n/a", "na", "n.a.", "none", "null"})
_ERROR = re.compile(r"#(?:REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|N/A|SPILL!|CALC!)|Err:\d+")
_ADDRESS = r"[\w.!#$%&'*+/=?^`{|}~-]+@(?:[^\W_][\w-]*\.)+[^\W_]{2,}"
_EMAIL = re.compile(rf"(?:mailto:)?({_ADDRESS})|[^<>@]*<({_ADDRESS})>")
_LARGEST = Decimal(10) ** 13
# An interest rate below this is more likely a fraction that lost its percent format.
_SMALLEST_PLAIN_PERCENT = Decimal("0.25")


class Values:
    def __init__(self, records: list[Record], spec: TableSpec, review: Review) -> None:
        self._spec = spec
        self._review = review
        self._conventions = Conventions(records, spec, review)
        self._uncalculated = 0

    def row(self, record: Record) -> Row:
        values = {key: v for key in record.places if (v := self.cell(record, key)) is not None}
        said = {"words": record.words, "headings": record.headings}
        return Row(record.block.sheet.name, values, record.places, record.titles, **said)

    def cell(self, record: Record, key: str) -> Value | None:
        """The value, or None where it is blank or has been refused."""
        try:
            return self._value(record, self._spec[key], record.places[key])
        except Unreadable as problem:
            self._review.refuse(str(problem), record.places[key])
        except Unanswered:
            pass
        return None

    def figure_or_fault(self, record: Record, key: str) -> tuple[Decimal | None, bool]:
        """Read a figure that may not be needed, and say whether its cell is sound."""
        cell = record.cells.get(key, "")
        if isinstance(cell, Fault):
            return None, False
        try:
            value = self._value(record, self._spec[key], record.places[key])
        except Unreadable:
            return None, False
        except Unanswered:
            return None, True
        return value if isinstance(value, Decimal) else None, True

    def _value(self, record: Record, column: Column, place: Place) -> Value | None:
        cell = record.cells.get(column.key, "")
        if str(cell) in column.gaps or (cell == "" and not column.required):
            return None
        if cell == "" and column.shared_by in record.cells:
            return None
        if cell == "":
            zero = ", or 0 if there is none" if column.kind.is_figure else ""
            raise Unreadable(f"The cell is blank. Enter a value{zero}.")
        if isinstance(cell, Fault) and not cell.error:
            self._refuse_uncalculated(cell, place)
            return None
        if isinstance(cell, Fault) or _ERROR.fullmatch(str(cell)):
            raise Unreadable(
                f"The cell shows the error {cell}. Correct its formula, or enter a value."
            )
        if column.kind is Kind.TEXT:
            return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
        if not column.required and str(cell).casefold() in _NOT_APPLICABLE:
            self._review.note(f"{quoted(cell)} was read as a blank.", place)
            return None
        if column.kind is Kind.EMAIL:
            return _email(str(cell))
        if column.kind.is_figure:
            return self._figure(cell, column, place)
        day = self._date(cell, column, place, record.block.sheet.dates_from_1904)
        return day.replace(day=1) if column.kind is Kind.MONTH else day

    def _refuse_uncalculated(self, cell: Fault, place: Place) -> None:
        """Refuse only the first uncalculated cell, since one remedy corrects them all."""
        self._uncalculated += 1
        if self._uncalculated == 1 and cell.recalculated:
            self._review.refuse(
                f"The workbook stores {cell.stored} for this cell, but its formula gives "
                f"{cell.recalculated}. Other cells may be out of date too. Open the workbook in a "
                "spreadsheet program, recalculate all of it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 "
                "in LibreOffice) and save it.",
                place,
            )
        elif self._uncalculated == 1:
            self._review.refuse(
                "The workbook's formulas were never calculated, so this cell and any like it have "
                "no value. Open it in a spreadsheet program, recalculate it and save it.",
                place,
            )

    def _date(self, cell: Cell, column: Column, place: Place, from_1904: bool) -> date:
        if isinstance(cell, date) and cell.year in YEARS:
            return cell
        if day := from_serial(cell, from_1904=from_1904):
            start = 1904 if from_1904 else 1900
            self._review.note(f"A bare number was read as a date counted from {start}.", place)
            return day
        text = str(cell)
        month_alone = column.kind is Kind.MONTH or column.usually_first
        # As a number, October's 2017.10 cannot be told from January's 2017.1.
        is_fraction = isinstance(cell, Decimal) and "." in text
        if not is_fraction and (readings := date_readings(text, month_alone=month_alone)):
            return self._conventions.day(text, readings, place)
        example = "2017-01 or January 2017" if column.kind is Kind.MONTH else "2017-01-31"
        cause = "has no year" if is_month_name(cell) else f"is not a {column.kind}"
        raise Unreadable(f"{quoted(cell)} {cause}. Write it like {example}.")

    def _figure(self, cell: Cell, column: Column, place: Place) -> Decimal:
        if column.credit_sign and (marked := CREDIT_OR_DEBIT.fullmatch(str(cell))):
            return self._credit_or_debit(marked[1], marked[2].upper() == "C", column, place)
        number, is_percent = self._number(cell, place)
        if abs(number) >= _LARGEST:
            raise Unreadable(f"{quoted(cell)} is implausibly large. Check the figure.")
        if is_percent and column.kind is not Kind.PERCENT:
            raise Unreadable(f"{quoted(cell)} is a percentage. Enter a plain number.")
        number = without_noise(number)
        if column.kind is Kind.PERCENT:
            return self._percent(number, is_percent, column, place)
        if column.kind is not Kind.MONEY:
            return number
        cents = to_places(number, 2)
        if cents != number:
            self._review.note("A fraction of a cent was rounded.", place)
        return cents

    def _credit_or_debit(self, text: str, is_credit: bool, column: Column, place: Place) -> Decimal:
        amount = self._figure(text, replace(column, credit_sign=0), place)
        if amount < 0:
            raise Unreadable(
                "The amount has both a sign and a CR or DR mark. Use only one of them."
            )
        sign = "negative" if column.credit_sign < 0 else "positive"
        self._review.note(f"A credit (CR) was read as {sign}, and a debit as the opposite.", place)
        return amount * (column.credit_sign if is_credit else -column.credit_sign) + 0

    def _number(self, cell: Cell, place: Place) -> tuple[Decimal, bool]:
        """The number, and whether it is written as a percent."""
        if isinstance(cell, Decimal):
            return cell, False
        if isinstance(cell, Percentage):
            return cell.percent, True
        if isinstance(cell, str) and (figure := parse_figure(cell)).readings:
            if re.search(r"\d[eE]\+?\d", cell):
                self._review.note("A figure with an exponent may have lost digits.", place)
            return self._conventions.number(cell, figure.readings, place), figure.is_percent
        raise Unreadable(f"{quoted(cell)} {_why_no_number(cell)}")

    def _percent(self, number: Decimal, is_marked: bool, column: Column, place: Place) -> Decimal:
        if abs(number) > 100:
            raise Unreadable(f"{number}% is implausibly large. Write 3.5% as 3.5% or 3.5.")
        if not is_marked and 0 < abs(number) < _SMALLEST_PLAIN_PERCENT:
            scaled = number.scaleb(2)
            question = Question(
                f"{self._spec.name}:small percents:{column.key}",
                f"Does {quoted(number)} mean {scaled:f}% or {number}%?",
                [("fraction", f"{scaled:f}%"), ("percent", f"{number}%")],
            )
            answer = self._review.ask(question, "Write it with a percent sign.", place)
            if answer == "fraction":
                number = scaled
        # 3.50 however the file stores it; a rate with more places keeps them.
        padded = to_places(number, 2)
        return padded if padded == number else number


def _email(text: str) -> str:
    if len(text) <= 320 and (match := _EMAIL.fullmatch(text)):
        return match[1] or match[2]
    raise Unreadable(
        f"{quoted(text)} is not a single valid e-mail address. Write it like name@example.com."
    )


def _why_no_number(cell: Cell) -> str:
    text = str(cell)
    if isinstance(cell, date):
        return "is a date, not a number. Format the cell as a number, and check its value."
    if text.startswith("="):
        return "is a formula that was never calculated. Enter its result."
    if text.startswith("###"):
        return "appears because the column is too narrow. Widen the column and save the file again."
    if re.search(r"\d ?[CD]R\.?$", text, re.IGNORECASE):
        return "is marked as a credit or debit. Write a negative amount with a minus sign instead."
    return "is not a number. Enter only the figure, and put any remark in a separate column."
