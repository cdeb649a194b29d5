"""Reading plain text, which may be a table."""

import csv
from contextlib import suppress
from itertools import islice

from common.documents.cleaning import cleaned
from common.documents.concerns import Reading, numbers_in
from common.documents.readers.cells import numbers_under_headings
from common.spreadsheets import Review
from common.spreadsheets.decoding import decode
from common.spreadsheets.problems import Unreadable

_LARGEST = 20_000_000
_TABLE_SAMPLE = 10


def read(data: bytes) -> Reading:
    try:
        text = decode(data[:_LARGEST], Review(""))
    except Unreadable:
        yield None
        return
    rows = [dict(enumerate(row)) for row in _table(text)]
    yield from numbers_under_headings(rows)
    # In a table, a comma separates two cells, and must not join two numbers into one figure.
    lines = ("\t".join(" ".join(cell.split()) for cell in row.values()) for row in rows)
    yield (text := "\n".join(lines) if rows else text)
    yield from numbers_in(cleaned(text.replace("\t", " ")))
    if len(data) > _LARGEST:
        yield None


def _table(text: str) -> list[list[str]]:
    for separator in ",;":
        with suppress(csv.Error):
            rows = csv.reader(text.splitlines(), delimiter=separator)
            first = list(islice(filter(None, rows), _TABLE_SAMPLE))
            widths = [len(row) for row in first[len(first) // 2 :]]
            if len(first) > 1 and min(widths) == max(widths) > 2:
                return [*first, *rows]
    return []
