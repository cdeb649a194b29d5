"""The encoding, separator and headings of a long text file, read from its first lines."""

from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from common.spreadsheets.decoding import STRAYS_AS_WINDOWS, encoding_of
from common.spreadsheets.delimited import find_separator
from common.spreadsheets.files import open_sheets, refuse_other_formats
from common.spreadsheets.headings import Headings
from common.spreadsheets.layout import Block, find_blocks
from common.spreadsheets.limits import HEAD_BYTES
from common.spreadsheets.mapping import map_columns
from common.spreadsheets.records import Record, find_records
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column


@dataclass(frozen=True)
class Head:
    encoding: str
    separator: str
    # Whether a `sep=` line, which has no row number, comes first.
    declares_separator: bool
    block: Block
    mapped: dict[int, Column]
    records: list[Record]

    @property
    def width(self) -> int:
        return self.block.sheet.widths[self.block.heading_line]


def open_text(path: Path, encoding: str) -> TextIO:
    return path.open(encoding=encoding, errors=STRAYS_AS_WINDOWS, newline="")


def read_head(path: Path, data: bytes, headings: Headings, review: Review) -> Head:
    """Read the layout from `data`, the file's first bytes. Raises `Unreadable` or `TableError`."""
    refuse_other_formats(data)
    encoding = encoding_of(data[: data.rfind(b"\n") + 1] or data, review)
    with open_text(path, encoding) as file:
        text = _whole_rows(file.read(HEAD_BYTES))
    [sheet] = open_sheets(text.encode(), headings, review)
    block = find_blocks(sheet, headings)[0]
    mapped = map_columns(block, headings, review)
    review.stop_if_refused()
    separator, rest = find_separator(text, headings)
    records = list(find_records(block, mapped, headings, review))
    return Head(encoding, separator, len(rest) < len(text), block, mapped, records)


def _whole_rows(text: str) -> str:
    """Return the text up to its last line break that is outside quotation marks."""
    lines = text.splitlines(keepends=True)[:-1]
    quotes, end = 0, len(lines)
    for number, line in enumerate(lines, 1):
        quotes += line.count('"')
        if quotes % 2 == 0 and number > len(lines) // 2:
            end = number
    return "".join(lines[:end]) or text
