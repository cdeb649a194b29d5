"""Finds where the table is on a sheet, and which way it runs."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from common.spreadsheets.dates import looks_dated
from common.spreadsheets.grid import Line, Sheet, column_letter, transposed
from common.spreadsheets.headings import Headings
from common.spreadsheets.problems import Place


@dataclass(frozen=True)
class Block:
    """One run of records under one line of headings.

    A line is a row and a position a column, unless the months run `across`.
    """

    sheet: Sheet
    across: bool
    heading_line: int
    headings: dict[int, str]
    lines: dict[int, Line]
    # The rows above the headings that belong to no table.
    preamble: dict[int, Line]

    def place(self, line: int | None, position: int | None = None, heading: str = "") -> Place:
        row, column = (position, line) if self.across else (line, position)
        return Place(self.sheet.name, row, column_letter(column or 0), heading)


def find_blocks(sheet: Sheet, headings: Headings) -> list[Block]:
    """Find the blocks whose headings fit best. There is always one, however poor the fit."""
    scores = {number: headings.count(row.values()) for number, row in sheet.rows.items()}
    if headings.spec.months_across:
        columns = transposed(sheet.rows)
        side = max(columns, key=lambda number: headings.count(columns[number].values()))
        if headings.count(columns[side].values()) > max(scores.values()) and (
            blocks := list(_blocks_across(sheet, side, headings))
        ):
            return blocks
    return list(_blocks_down(sheet, scores, headings))


def _blocks_down(sheet: Sheet, scores: dict[int, int], headings: Headings) -> Iterator[Block]:
    rows = sheet.rows
    best = max(scores.values())
    if best > 1:
        # A record may hold a word or two that are also headings, but not most of them.
        starts = [n for n, score in scores.items() if score > max(1, best / 2)]
    else:
        wide = min(2, len(headings.spec.required))
        starts = [max(rows, key=lambda n: (len(rows[n]) >= wide, scores[n], _words_in(rows[n])))]

    rest = dict(rows)
    names = {start: _take_headings(rest, start, headings) for start in starts if start in rest}
    preamble, *runs = split_at(rest, list(names))
    preambles = [preamble, *(take_titles(run, headings) for run in runs[:-1])]
    for (start, heading), run, above in zip(names.items(), runs, preambles, strict=True):
        yield Block(sheet, False, start, heading, run, above)


def _blocks_across(sheet: Sheet, side: int, headings: Headings) -> Iterator[Block]:
    """`side` is the column that holds the headings."""
    rows, dated_by = sheet.rows, headings.spec.dated_by
    starts = [n for n, row in rows.items() if _is_month_row(row, side, headings)]
    if not starts or dated_by is None:
        return
    preamble, *runs = split_at(rows, starts)
    preambles = [preamble, *(take_titles(run, headings) for run in runs[:-1])]
    for start, run, above in zip(starts, runs, preambles, strict=True):
        # A table that was simply turned has its line of groups above its months.
        fields = {n: row for n, row in above.items() if is_field(row, side, headings)} | run
        lines = transposed(fields)
        names = {n: str(cell) for n, cell in lines.get(side, {}).items()}
        names[start] = dated_by.heading
        records = {n: line for n, line in lines.items() if n > side}
        titles = {n: row for n, row in above.items() if n not in fields}
        yield Block(sheet, True, side, names, records, titles)


def _is_month_row(row: Line, side: int, headings: Headings) -> bool:
    cells = [cell for position, cell in row.items() if position > side]
    if column := headings.column_of(row.get(side)):
        return column is headings.spec.dated_by and bool(cells)
    return sum(map(looks_dated, cells)) >= max(2, len(cells) / 2)


def is_field(row: Line, side: int, headings: Headings) -> bool:
    return len(row) > 2 and headings.column_of(row.get(side)) is not None


def split_at(rows: dict[int, Line], starts: list[int]) -> list[dict[int, Line]]:
    """The rows before the first start, and then those from each start to the next."""
    runs: list[dict[int, Line]] = [{} for _ in range(len(starts) + 1)]
    for number, row in rows.items():
        runs[bisect_right(starts, number)][number] = row
    return runs


def _take_headings(rows: dict[int, Line], start: int, headings: Headings) -> dict[int, str]:
    """Remove the heading row, and its neighbor if the headings are written over both."""
    own = {position: str(cell) for position, cell in rows.pop(start).items()}
    for neighbor in (start - 1, start + 1):
        other = rows.get(neighbor, {})
        if len(other) < 2 or _words_in(other) < len(other):
            continue
        upper, lower = (other, own) if neighbor < start else (own, other)
        joined = {
            position: f"{upper.get(position, '')} {lower.get(position, '')}".strip()
            for position in sorted({*upper, *lower})
        }
        if headings.count(joined.values()) > headings.count(own.values()):
            del rows[neighbor]
            return joined
    return own


def take_titles(run: dict[int, Line], headings: Headings) -> dict[int, Line]:
    """Remove the rows at the end of a block that introduce the next."""
    titles: dict[int, Line] = {}
    for number in reversed(list(run) if headings.spec.group else []):
        first, *others = run[number].values()
        if others and headings.column_of(first) is not headings.spec.group:
            break
        titles[number] = run.pop(number)
    return dict(reversed(titles.items()))


def _words_in(row: Line) -> int:
    """How many cells are text that does not begin like a figure or a date."""
    return sum(isinstance(cell, str) and not re.match(r"\W*\d", cell) for cell in row.values())
