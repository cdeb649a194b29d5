"""CSV that is safe to open in a spreadsheet program."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from common.spreadsheets.text import one_line

# Leading apostrophes count too, so that taking one off always restores the text.
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@]")

Writable = str | Decimal | int | date | None


def write_csv(headings: Sequence[str], rows: Iterable[Sequence[Writable]]) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs. Each text is put on one line."""
    out = io.StringIO()
    # Where the separator is the semicolon, only quotes keep "a;=1+1" in one cell.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_field, headings))
    writer.writerows(map(_field, row) for row in rows)
    return out.getvalue().encode("utf-8-sig")


def unescaped(text: str) -> str:
    """The text without the apostrophe that kept it from being taken for a formula."""
    return text[1:] if text.startswith("'") and _LIKE_A_FORMULA.match(text) else text


class _Positional(Decimal):
    """A number that the csv module writes bare, and never as 1E+3."""

    def __str__(self) -> str:
        return f"{self:f}"


def _field(value: Writable) -> Writable:
    if isinstance(value, str):
        text = one_line(value)
        return f"'{text}" if _LIKE_A_FORMULA.match(text) else text
    return _Positional(value) if isinstance(value, Decimal) else value
