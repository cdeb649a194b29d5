"""The cells from which figures were read, shown among their neighbors in the ledger."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ratemaking.aca.tables.reader.shown import ShownColumn, ShownSheet
from ratemaking.steps import Step

_CELL = re.compile(r"([A-Z]+)(\d+)")
# How many lines, and how many columns, are shown on each side of a source cell.
_LINES, _COLUMNS = 2, 1

# A cell's line and column in a `ShownSheet`.
Position = tuple[int, int]


@dataclass(frozen=True)
class ExcerptLine:
    reference: str
    # Each cell's text, and whether it is a source.
    cells: list[tuple[str, bool]]


@dataclass(frozen=True)
class Excerpt:
    sheet: ShownSheet
    columns: list[ShownColumn]
    lines: list[ExcerptLine]


def excerpts_of(steps: Sequence[Step], sheets: Sequence[ShownSheet]) -> list[Excerpt]:
    """Cut from each sheet the part around the cells that `steps` were read from."""
    found = ((sheet, {at for step in steps for at in _positions(step, sheet)}) for sheet in sheets)
    return [_excerpt(sheet, positions) for sheet, positions in found if positions]


def _positions(step: Step, sheet: ShownSheet) -> list[Position]:
    """Find a figure's cells. None is given unless all are found, and found only once."""
    source = step.source
    if not source or source.link or (source.file, source.sheet) != (sheet.file, sheet.name):
        return []
    positions = []
    for letter, number in _CELL.findall(source.cell):
        line, column = (letter, number) if sheet.across else (number, letter)
        lines = [n for n, each in enumerate(sheet.lines) if each.reference == line]
        columns = [n for n, each in enumerate(sheet.columns) if each.reference == column]
        if len(lines) != 1 or len(columns) != 1:
            return []
        positions.append((lines[0], columns[0]))
    if len(positions) == 1 and "converted from" not in source.citation:
        ((down, across),) = positions
        return positions if _holds(sheet.lines[down].cells[across], step.value) else []
    return positions


def _holds(text: str, value: Decimal) -> bool:
    """Check a cell against its figure, since a sheet's tables may order their columns differently.

    The cell may be a percentage, or have been rounded to cents when it was read.
    """
    if not (number := re.search(r"\d+(\.\d+)?", text.replace(",", ""))):
        return not value
    shown = Decimal(number[0])
    return any(abs(shown * scale - abs(value)) <= Decimal("0.005") for scale in (1, 100))


def _excerpt(sheet: ShownSheet, sources: set[Position]) -> Excerpt:
    lines = _around((line for line, _ in sources), _LINES, len(sheet.lines))
    near = _around((column for _, column in sources), _COLUMNS, len(sheet.columns))
    # The month says which line is which, however far to the left it stands.
    columns = [n for n, each in enumerate(sheet.columns) if n in near or each.role == "month"]
    return Excerpt(
        sheet,
        [sheet.columns[n] for n in columns],
        [
            ExcerptLine(
                sheet.lines[line].reference,
                [(sheet.lines[line].cells[n], (line, n) in sources) for n in columns],
            )
            for line in lines
        ],
    )


def _around(places: Iterable[int], reach: int, count: int) -> list[int]:
    near = {n for at in places for n in range(at - reach, at + reach + 1)}
    return sorted(n for n in near if 0 <= n < count)
