"""Separates a figure from the words in its cell, as in `16.438¢ per day`."""

import re
from datetime import date

from common.spreadsheets.grid import Percentage
from common.spreadsheets.records import Record
from common.spreadsheets.spec import TableSpec

_WORDED = re.compile(
    r"(?P<figure>[-−–+(]? ?(?:US|C)?\$? ?[-−(]?[\d.,](?:[\d.,']|\s(?=\d{3}))*)"
    r"(?P<sign> ?[%¢]?)(?P<close>\)?)(?P<words> ?(?:[^\W\d]|[/+&$¢%]).*)?"
)
_EXPONENT = re.compile(r"[eE][-+]?\d+")


def part_words(records: list[Record], spec: TableSpec) -> None:
    """Move the words in each cell of a `worded` column to the record's `words`."""
    for column in (each for each in spec.columns if each.worded and each.kind.is_figure):
        for record in records:
            cell = record.cells.get(column.key)
            if isinstance(cell, Percentage):
                record.cells[column.key], record.words[column.key] = cell.percent, "%"
            elif not isinstance(cell, str | date):
                continue
            elif match := _WORDED.fullmatch(str(cell)):
                if not _EXPONENT.fullmatch(words := match["words"] or ""):
                    dollar = "$" * ("$" in match["figure"])
                    record.cells[column.key] = match["figure"] + match["close"]
                    record.words[column.key] = f"{dollar}{match['sign']}{words}".strip()
            elif not column.required:
                record.words[column.key] = str(record.cells.pop(column.key))
