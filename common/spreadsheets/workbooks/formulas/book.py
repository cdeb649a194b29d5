"""A workbook's stored values beside its parsed formulas."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache

from common.spreadsheets.text import one_line, quoted
from common.spreadsheets.workbooks.formulas.notation import Formula, Token, parse, references
from common.spreadsheets.workbooks.marks import Marks, Position, SheetMarks, Stored

Value = float | str | bool

_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001 A spreadsheet's dates have no time zone.
_DAY = timedelta(days=1)


@dataclass(eq=False)
class Page:
    """One sheet of a workbook."""

    index: int
    stored: Stored
    marks: SheetMarks
    formulas: dict[Position, Formula]

    def value(self, at: Position) -> Value:
        """Returns a cell as a formula sees it, with a date as its number of days."""
        value = self.stored.get(at, "")
        if isinstance(value, bool | str):
            return value
        if isinstance(value, int | float):
            return float(value)
        if isinstance(value, timedelta):
            return value / _DAY
        if isinstance(value, time):
            value = datetime.combine(_EPOCH, value)
        elif isinstance(value, date) and not isinstance(value, datetime):
            value = datetime.combine(value, time())
        assert isinstance(value, datetime)
        return (value - _EPOCH) / _DAY

    def has_number(self, at: Position) -> bool:
        return type(self.stored.get(at)) in (int, float)

    def shown(self, value: Value, at: Position) -> str:
        """Puts a value into words, in the manner of the cell that it belongs to."""
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, str):
            return quoted(one_line(value)) if value.strip() else "a blank"
        if isinstance(self.stored.get(at), date | time) and 366 < value < 100_000:
            return (_EPOCH + value * _DAY).date().isoformat()
        if at in self.marks.percents:
            return f"{figure(value * 100)}%"
        return figure(value)


def figure(value: float) -> str:
    number = Decimal(f"{round(value, 6) + 0:.15g}")
    return f"{number:,.2f}" if number.as_tuple().exponent == -1 else f"{number:,f}"


class Book:
    def __init__(self, marks: Marks, stored: dict[str, Stored]) -> None:
        self.marks = marks
        self._parsed = cache(self._parse)
        self.pages: list[Page] = []
        for index, (name, values) in enumerate(stored.items()):
            sheet = marks.sheets[name]
            formulas = {
                at: self._parsed(written.text, written.origin, name)
                for at, written in sheet.formulas.items()
            }
            self.pages.append(Page(index, values, sheet, formulas))
        self._by_name = {name.upper(): page for name, page in zip(stored, self.pages, strict=True)}

    def page(self, name: str, own: Page) -> Page | None:
        """Finds the sheet that a reference on another names."""
        return self._by_name.get(name) if name else own

    def _parse(self, text: str, origin: Position, sheet: str) -> Formula:
        return tuple(t for token in parse(text, origin, sheet) for t in self._meaning(token, sheet))

    def _meaning(self, token: Token, sheet: str) -> Formula:
        """Replaces a defined name with what it stands for, if that is the same in every cell."""
        names = self.marks.names
        if not names or not isinstance(token, str):
            return (token,)
        if not (text := names.get((sheet, token), names.get(("", token)))):
            return (token,)
        formula = parse(text, (1, 1), sheet)
        if not all(e.is_fixed for each in references(formula) for e in (*each.rows, *each.columns)):
            return (token,)
        return formula if len(formula) == 1 else ("(", *formula, ")")
