"""Reads the web pages that billing and accounting systems export under the name .xls."""

import re
from html.parser import HTMLParser

from common.spreadsheets.grid import Line, Sheet
from common.spreadsheets.limits import MAX_CELLS, MAX_ROWS, TOO_MANY_CELLS
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.text import SEND_A_TABLE, one_line

MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|!--|html|head|body|table|meta|style|div)", re.I)

_WIDEST_SPAN = 1000
_TITLES = frozenset({"h1", "h2", "h3", "h4", "p", "caption"})


def read_markup(text: str) -> Sheet:
    """The page's tables and titles, one under another, as a spreadsheet program shows them."""
    page = _Page()
    page.feed(text)
    page.close()
    page.end_cell()
    if not page.has_cells:
        raise Unreadable(f"The file is a web page or an XML document with no table. {SEND_A_TABLE}")
    return Sheet("", page.rows)


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[int, Line] = {}
        self.has_cells = False
        self._row = self._column = self._count = 0
        self._span = 1
        self._text: list[str] | None = None
        self._in_cell = self._in_code = False
        # The last row that a cell from above still covers, by column.
        self._covered: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self.end_cell()
            self._begin_cell(dict(attrs))
        elif tag == "tr" or (tag in _TITLES and not self._in_cell):
            self.end_cell()
            self._row, self._column, self._span = self._row + 1, 0, 1
            if tag != "tr":
                self._column, self._text = 1, []
        elif tag == "table":
            self._covered.clear()
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        self._in_code = tag in ("script", "style")

    def handle_endtag(self, tag: str) -> None:
        self._in_code = False
        if tag in ("td", "th", "tr", "table") or (tag in _TITLES and not self._in_cell):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if self._text is not None and not self._in_code:
            self._text.append(data)

    def end_cell(self) -> None:
        if text := one_line("".join(self._text or ())):
            self.rows.setdefault(max(self._row, 1), {})[self._column] = text
        self._text, self._in_cell = None, False

    def _begin_cell(self, attributes: dict[str, str | None]) -> None:
        self._column += self._span
        while self._covered.get(self._column, -1) >= self._row:
            self._column += 1
            self._count += 1
        self._span, down = (_span(attributes.get(name)) for name in ("colspan", "rowspan"))
        if down > 1:
            columns = range(self._column, self._column + self._span)
            self._covered |= dict.fromkeys(columns, self._row + down - 1)
        self._count += self._span
        if self._count > MAX_CELLS or len(self.rows) > MAX_ROWS:
            raise Unreadable(TOO_MANY_CELLS)
        self._text, self._in_cell, self.has_cells = [], True, True


def _span(text: str | None) -> int:
    return min(max(int(text), 1), _WIDEST_SPAN) if text and re.fullmatch(r"\d{1,6}", text) else 1
