"""Checks a table's Total rows against the rows above them."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from common.spreadsheets.figures import COMMA, POINT, parse_figure, places
from common.spreadsheets.grid import Cell, Line
from common.spreadsheets.spec import Kind, TableSpec
from common.spreadsheets.text import quoted

Cells = dict[str, Cell]

_NOT_A_SUM = re.compile(r"\b(?:average|ytd|year to date)\b", re.IGNORECASE)
_RUNNING = re.compile(r"balance|cumulative|running|to date|ytd|average|\bper\b", re.IGNORECASE)
# A total this close to its column's sum was evidently meant to be the sum.
_NEARLY = Decimal("0.05")
# Each check may add up the whole table.
_MOST_CHECKED = 50


class _Sum(NamedTuple):
    """One reading of a total and of the figures above it."""

    total: Decimal
    parts: list[Decimal]

    @property
    def value(self) -> Decimal:
        return sum(self.parts, Decimal(0))

    @property
    def foots(self) -> bool:
        return abs(self.total - self.value) <= self._rounding

    def is_meant(self, *, others_foot: bool) -> bool:
        """Tell a sum from a closing figure, a peak or an average."""
        mean = self.value / len(self.parts)
        if self.total in self.parts or abs(self.total - mean) <= _unit(self.total):
            return False
        is_near = abs(self.total - self.value) <= abs(self.value) * _NEARLY
        return is_near or (others_foot and not min(self.parts) <= self.total <= max(self.parts))

    @property
    def _rounding(self) -> Decimal:
        return (_unit(self.total) + min(map(_unit, self.parts)) * len(self.parts)) / 2


class Footing:
    """The records of a block so far, to which a total may refer."""

    def __init__(self, spec: TableSpec, headings: dict[str, str]) -> None:
        self._spec, self._headings = spec, headings
        self._rows: list[Cells] = []
        # Where the rows after the latest total begin, and those after the latest title.
        self._after_total = self._after_title = self._checked = 0

    def add(self, cells: Cells) -> None:
        self._rows.append(cells)

    def add_title(self) -> None:
        self._after_title = len(self._rows)

    def add_total(self, line: Line, cells: Cells) -> list[str]:
        """Take a total, and describe each of its figures that is not the sum it should be."""
        starts = dict.fromkeys((self._after_total, self._after_title, 0))
        self._after_total, self._checked = len(self._rows), self._checked + 1
        if self._checked > _MOST_CHECKED or _NOT_A_SUM.search(" ".join(map(str, line.values()))):
            return []
        runs = [rows for start in starts if (rows := self._rows[start:])]
        sums = {key: list(_sums(key, cells, runs)) for key in cells if self._can_be_summed(key)}
        footing = {key for key, found in sums.items() if any(each.foots for each in found)}
        others_foot = any(sums[key][0].total for key in footing)
        return [
            f"The total of {quoted(self._headings[key])} is {found[0].total:,f}, but the rows "
            f"above it add up to {found[0].value:,f}. The rows were used, so check that none is "
            "missing or mistyped."
            for key, found in sums.items()
            if found and key not in footing and found[0].is_meant(others_foot=others_foot)
        ]

    def _can_be_summed(self, key: str) -> bool:
        column = self._spec[key]
        is_running = _RUNNING.search(f"{column.heading} {self._headings[key]}")
        return column.kind in (Kind.MONEY, Kind.NUMBER) and not is_running


def amount_in(cell: Cell, mark: str) -> Decimal | None:
    """Read a cell as a figure with the given decimal mark, if it is one."""
    return cell if isinstance(cell, Decimal) else parse_figure(str(cell)).readings.get(mark)


def _sums(key: str, total: Cells, runs: Sequence[list[Cells]]) -> Iterator[_Sum]:
    for rows in runs:
        for mark in (POINT, COMMA):
            cells = [each[key] for each in (total, *rows) if key in each]
            read = [figure for cell in cells if (figure := amount_in(cell, mark)) is not None]
            if len(read) == len(cells) > 1:
                yield _Sum(read[0], read[1:])


def _unit(figure: Decimal) -> Decimal:
    return Decimal(1).scaleb(-max(places(figure), 0))
