"""Reads CSV, TSV and similar files as one sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from common.spreadsheets.grid import Line, Sheet
from common.spreadsheets.headings import Headings
from common.spreadsheets.limits import MAX_CELLS, MAX_ROWS, TOO_MANY_CELLS
from common.spreadsheets.problems import Place, Unreadable
from common.spreadsheets.text import one_line
from common.spreadsheets.writing import unescaped

_SEPARATORS = ",;\t|"
# Excel obeys this first line and does not show it, so it has no row number.
_DECLARED_SEPARATOR = re.compile(r'"?sep=([,;\t|])"?[,;\t|]*(?:\r\n?|\n)', re.IGNORECASE)
# How exports keep Excel from dropping leading zeros.
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SAMPLE_ROWS = 100
_SAMPLE_CHARACTERS = 100_000


def find_separator(text: str, headings: Headings) -> tuple[str, str]:
    """Find the separator, and return it with the text less any line that declares it."""
    if declared := _DECLARED_SEPARATOR.match(text):
        return declared[1], text[declared.end() :]
    sample = text[:_SAMPLE_CHARACTERS]
    return max(_SEPARATORS, key=lambda each: _fit(sample, each, headings)), text


def line_of(fields: list[str]) -> Line:
    return {n: cell for n, raw in enumerate(fields, 1) if raw and (cell := _cell(raw))}


def read_delimited(text: str, headings: Headings) -> Sheet:
    separator, text = find_separator(text, headings)
    rows: dict[int, Line] = {}
    widths: dict[int, int] = {}
    cells = 0
    for number, fields in enumerate(_records(text, separator), 1):
        if line := line_of(fields):
            rows[number], widths[number] = line, len(fields)
            cells += len(line)
        if len(rows) > MAX_ROWS or cells > MAX_CELLS:
            raise Unreadable(TOO_MANY_CELLS)
    return Sheet("", rows, widths=widths, separator=separator)


def _split(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _fit(sample: str, separator: str, headings: Headings) -> tuple[int, int]:
    """How many known headings a separator brings out, and how many rows of one width."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(_split(sample, separator, strict=False), _SAMPLE_ROWS))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    known = headings.count(one_line(field) for row in rows for field in row)
    return known, max(widths.values(), default=0)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    done = 0
    with suppress(csv.Error):
        for fields in _split(text, separator, strict=True):
            yield fields
            done += 1
        return
    # Loose quoting, such as a space after the closing quote, is harmless within one line.
    # Across lines, it is a stray quote swallowing rows.
    with suppress(csv.Error):
        for fields in islice(_split(text + "\n", separator, strict=False), done, None):
            if any("\n" in field or "\r" in field for field in fields):
                break
            yield fields
            done += 1
        else:
            return
    raise Unreadable(
        "A quotation mark is never closed, or a cell is far too long. Correct this row.",
        Place(row=done + 1),
    )


def _cell(field: str) -> str:
    text = one_line(field)
    formula = _TEXT_FORMULA.fullmatch(text)
    return formula[1].strip() if formula else unescaped(text)
