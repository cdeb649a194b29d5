"""A ledger's own sheets, with how each column and line was read, for its filer and its auditors."""

from dataclasses import dataclass
from decimal import Decimal

from common.spreadsheets.figures import places
from common.spreadsheets.grid import Cell, Percentage, column_letter
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.text import shortened
from ratemaking.aca.tables.reader.answers import sheet_key
from ratemaking.aca.tables.reader.entries import ABOVE, SheetEntries
from ratemaking.aca.tables.reader.notes import why_unused
from ratemaking.aca.tables.reader.reading import Reading
from ratemaking.aca.tables.reader.runs import Entry

_LINES_SHOWN = 400
_USUAL_PLACES, _MOST_PLACES = 5, 8


@dataclass(frozen=True)
class ShownColumn:
    # What an answer calls it.
    key: str
    # Its letter, or its number where it is a row of the sheet.
    reference: str
    heading: str
    # `LEAVE_OUT` where it has none.
    role: str
    is_reversed: bool = False
    # What it was converted from.
    unit: str = ""
    remark: str = ""


@dataclass(frozen=True)
class ShownLine:
    key: str
    reference: str
    cells: tuple[str, ...]
    outcome: str
    is_left_out: bool = False
    # None for a line that is no month, and where the ledger has no balance to foot to.
    foots: bool | None = None


@dataclass(frozen=True)
class ShownSheet:
    file: str
    name: str
    key: str
    # What a confirmation of this file is given as.
    file_digest: str
    # Why it was not read, if it was not.
    passed_over: str = ""
    # Whether the sheet has a column for each month, and so is shown turned.
    across: bool = False
    columns: tuple[ShownColumn, ...] = ()
    lines: tuple[ShownLine, ...] = ()
    lines_not_shown: int = 0


def shown(
    found: SheetEntries, readings: list[Reading], passed_over: str, digest: str
) -> ShownSheet:
    """Lay out a sheet for display, with each column's role and each line's outcome."""
    sheet, file = found.sheet, found.review.file
    if passed_over or not found.entries:
        return ShownSheet(file, sheet.name, sheet_key(sheet.name), digest, passed_over)
    entries = [entry for entry in found.entries if ABOVE not in entry.record.cells]
    filled = {key for entry in entries for key in entry.record.cells}
    keys = [key for key in found.headings if found.labels.get(key, key) in filled | {"month"}]
    return ShownSheet(
        file,
        sheet.name,
        sheet_key(sheet.name),
        digest,
        across=found.blocks[0].across,
        columns=tuple(_column(key, found, readings) for key in keys),
        lines=_lines(entries[:_LINES_SHOWN], keys, found),
        lines_not_shown=max(0, len(entries) - _LINES_SHOWN),
    )


def _column(key: str, found: SheetEntries, readings: list[Reading]) -> ShownColumn:
    heading = found.headings[key]
    named = key, heading.place.column or str(heading.place.row), heading.text
    if role := found.labels.get(key):
        return ShownColumn(*named, role)
    remark = ""
    for reading in readings:
        for series in (each for each in reading.run.series if each.key == key):
            if used := reading.role_of(series):
                role, use = used
                unit = use.unit or "thousands" * (series.scale > 1)
                return ShownColumn(*named, role, use.sign < 0, unit)
            remark = f"It {why_unused(series, reading)}." if reading.total_of(series) else remark
    return ShownColumn(*named, heading.given_role or LEAVE_OUT, remark=remark)


def _lines(entries: list[Entry], keys: list[str], found: SheetEntries) -> tuple[ShownLine, ...]:
    rows = [_cells(entry, [found.labels.get(key, key) for key in keys]) for entry in entries]
    months = [row for row, entry in zip(rows, entries, strict=True) if entry.is_month] or rows
    usual = [min(max(map(_places, column)), _USUAL_PLACES) for column in zip(*months, strict=True)]
    return tuple(
        ShownLine(
            entry.key,
            column_letter(entry.record.line)
            if entry.record.block.across
            else str(entry.record.line),
            tuple(map(_text, row, usual)),
            entry.outcome,
            found.review.answers.get(entry.key) == LEAVE_OUT,
            entry.foots,
        )
        for entry, row in zip(entries, rows, strict=True)
    )


def _cells(entry: Entry, keys: list[str]) -> list[Cell]:
    record = entry.record
    line = record.block.lines[record.line]
    cells = {record.block.place(record.line, at).cell: cell for at, cell in line.items()}
    return [cells.get(record.places[key].cell, "") if key in record.places else "" for key in keys]


def _places(cell: Cell) -> int:
    number = cell.percent if isinstance(cell, Percentage) else cell
    return max(places(number), 0) if isinstance(number, Decimal) else 0


def _text(cell: Cell, usual: int) -> str:
    """A figure has as many places as the others in its column, so that they line up."""
    count = max(usual, min(_places(cell), _MOST_PLACES))
    if isinstance(cell, Percentage):
        return f"{cell.percent:.{max(count, 2)}f}%"
    return f"{cell:,.{count}f}" if isinstance(cell, Decimal) else shortened(str(cell))
