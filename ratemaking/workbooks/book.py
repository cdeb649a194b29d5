"""Writes an xlsx workbook in which text is always text, and each formula stores its result."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

import xlsxwriter

from ratemaking.steps import Unit

_NUMBER_FORMATS = {
    Unit.MONEY: "#,##0.00_);(#,##0.00)",
    Unit.RATE: "0.0000##_);(0.0000##)",
    Unit.PERCENT: "0.00#_)",
}
_HEADING = {"bold": True, "bottom": 1, "text_wrap": True, "valign": "bottom"}
_LONGEST_NAME = 31


@dataclass(frozen=True)
class Number:
    """A figure, or with a `formula` its stored result. With neither, a formatted blank."""

    value: Decimal | None
    unit: Unit = Unit.MONEY
    formula: str = ""
    # Shaded, for the user to fill in.
    entry: bool = False
    # The decimals to show, in place of those usual for the unit.
    places: int | None = None


Content = str | date | Number | None


class Book:
    def __init__(self, title: str) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        # A fixed date gives the same bytes for the same figures.
        self._book.set_properties({"title": title, "created": datetime(2000, 1, 1, tzinfo=UTC)})
        self._formats: dict[str, Any] = {}

    def sheet(self, name: str, widths: Sequence[int]) -> "Page":
        """Add a sheet, with a name as close to `name` as a workbook allows."""
        stem = re.sub(r"[][:*?/\\']", " ", name)[:_LONGEST_NAME].strip() or "Sheet"
        taken = {"history", *(sheet.name.lower() for sheet in self._book.worksheets())}
        name, count = stem, 1
        while name.lower() in taken:
            count += 1
            name = f"{stem[: _LONGEST_NAME - 4]} {count}"
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        return Page(self, sheet)

    def format(self, **properties: object) -> Any:
        if (key := repr(properties)) not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


class Page:
    """A sheet, written from the top down. `row` is the number of the next row, counted from 1."""

    def __init__(self, book: Book, sheet: Any) -> None:
        self._book, self._sheet = book, sheet
        self.row = 1

    def title(self, text: str) -> None:
        self.write([text], bold=True, font_size=13)

    def headings(self, texts: Sequence[str], figures: range, *, freeze: int | None = None) -> None:
        """Write a row of headings. `figures` are the columns, from 0, that align right."""
        for column, text in enumerate(texts):
            look = self._book.format(**_HEADING, align="right" if column in figures else "left")
            self._sheet.write_string(self.row - 1, column, text, look)
        if freeze is not None:
            self._sheet.set_row(self.row - 1, 32)
            self._sheet.freeze_panes(self.row, freeze)
            self._sheet.repeat_rows(self.row - 1)
        self.row += 1

    def write(self, cells: Sequence[Content] = (), **look: object) -> None:
        for column, cell in enumerate(cells):
            at = self.row - 1, column
            if isinstance(cell, str) and cell:
                self._write_text(at, cell, self._book.format(**look))
            elif isinstance(cell, date):
                style = self._book.format(**look, num_format="mmm yyyy", align="left")
                self._sheet.write_datetime(*at, cell, style)
            elif isinstance(cell, Number):
                self._write_number(at, cell, look)
        self.row += 1

    def _write_text(self, at: tuple[int, int], text: str, style: Any) -> None:
        # XlsxWriter would store text of this shape as its own markup.
        is_markup = text.startswith("<r>") and text.endswith("</r>")
        self._sheet.write_string(*at, f"{text} " if is_markup else text, style)

    def _write_number(self, at: tuple[int, int], cell: Number, look: dict[str, object]) -> None:
        is_whole = cell.value is None or cell.value == cell.value.to_integral_value()
        count = "#,##0_);(#,##0)" if is_whole else "#,##0.0###_);(#,##0.0###)"
        number_format = _NUMBER_FORMATS.get(cell.unit, count)
        if cell.places is not None:
            digits = f"{0:.{cell.places}f}"
            number_format = f"{digits}_);({digits})"
        shade = {"bg_color": "#FFF6D5", "border": 1, "border_color": "#D9D9D9"}
        style = self._book.format(
            **look,
            **(shade if cell.entry else {}),
            num_format=number_format,
        )
        if cell.formula:
            self._sheet.write_formula(*at, f"={cell.formula}", style, cell.value)
        elif cell.value is None:
            self._sheet.write_blank(*at, None, style)
        else:
            self._sheet.write_number(*at, cell.value, style)


def exactly_rounded(expression: str, places: int, guard: int = 9) -> str:
    """Write a ROUND formula that first rounds to `guard` places, to remove binary error.

    Without that, an exact half cent could fall just short and be rounded down.
    """
    return f"ROUND(ROUND({expression},{guard}),{places})"
