"""Separates a block's records from its titles, totals and remarks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from common.spreadsheets.dates import from_serial, looks_dated
from common.spreadsheets.figures import COMMA, POINT, parse_figure
from common.spreadsheets.footing import Footing, amount_in
from common.spreadsheets.grid import Cell, Line
from common.spreadsheets.headings import Headings
from common.spreadsheets.layout import Block
from common.spreadsheets.problems import Place
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.text import quoted

_TOTAL = re.compile(r"\b(?:(?:sub)?totals?|sum|ytd|year to date|average)\b", re.IGNORECASE)
_GRAND_TOTAL = re.compile(r"(?:grand |sub-?|company )?totals?(?: company)?:?", re.IGNORECASE)
NAMED_TOTAL = re.compile(r"(?:grand |sub-? ?|month(?:ly)? )?totals?:?", re.IGNORECASE)
_REMARK = re.compile(r"[#*]|(?:notes?|source)\b|\S+(?: \S+){4}", re.IGNORECASE)
# What a line under the headings may hold: a unit, or a column's letter or number in brackets.
_LEGEND = re.compile(r"\D*|\(\d\d?\)")
RULE = re.compile(r"[-=_]{4,}")
_TITLES_KEPT = 10
_LONGEST_SUM = 120
_CENT = Decimal("0.01")


@dataclass
class Record:
    """A record's cells and places by column key, as yet untyped."""

    block: Block
    line: int
    cells: dict[str, Cell] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    titles: tuple[str, ...] = ()
    words: dict[str, str] = field(default_factory=dict, kw_only=True)
    headings: dict[str, str] = field(default_factory=dict, kw_only=True)


def find_records(
    block: Block, mapped: dict[int, Column], headings: Headings, review: Review
) -> Iterator[Record]:
    """Yield a block's records, skipping its titles, totals and remarks."""
    spec = headings.spec
    titles = Titles(headings)
    for number, row in block.preamble.items():
        place = Place(block.sheet.name, number)
        if len(row) > 2 and sum(bool(parse_figure(str(c)).readings) for c in row.values()) > 1:
            review.note("Skipped because it is above the headings.", place)
        titles.add(row, place)

    names = {column.key: block.headings[n] for n, column in mapped.items()}
    since_total: list[dict[str, Cell]] = []
    footing = Footing(spec, names)
    for number, line in block.lines.items():
        cells = {column.key: line[n] for n, column in mapped.items() if n in line}
        place = block.place(number)
        if all(RULE.fullmatch(str(cell)) for cell in line.values()):
            continue
        if _is_total(line, cells, spec) or _adds_up(cells, since_total, spec):
            since_total = []
            for note in footing.add_total(line, cells) or ["Skipped as a total."]:
                review.note(note, place)
        elif not cells or titles.names_group(line) or _is_remark(block, number, cells, spec):
            review.note(f"Skipped {quoted(' '.join(map(str, line.values())))}.", place)
            titles.add(line, place)
            footing.add_title()
        else:
            places = {c.key: block.place(number, n, c.heading) for n, c in mapped.items()}
            if spec.group and titles.group and spec.group.key not in places:
                cells[spec.group.key], places[spec.group.key] = titles.group
            since_total.append(cells)
            footing.add(cells)
            titles.close()
            yield Record(block, number, cells, places, titles.nearest, headings=names)


class Titles:
    """The latest run of titles, and the last that said "Division: Jellico" or the like."""

    def __init__(self, headings: Headings) -> None:
        self._headings = headings
        self._closed = False
        self.nearest: tuple[str, ...] = ()
        self.group: tuple[str, Place] | None = None

    def names_group(self, line: Line) -> str:
        if len(line) > 2 or self._headings.spec.group is None:
            return ""
        label, _, name = ":".join(str(cell).rstrip(":") for cell in line.values()).partition(":")
        return name.strip() if self._headings.column_of(label) is self._headings.spec.group else ""

    def add(self, line: Line, place: Place) -> None:
        if name := self.names_group(line):
            self.group = name, place
        earlier = () if self._closed else self.nearest
        self.nearest = (" ".join(map(str, line.values())), *earlier)[:_TITLES_KEPT]
        self._closed = False

    def close(self) -> None:
        """A record has come, so the next title begins another section."""
        self._closed = True


def _is_dated(cells: dict[str, Cell], spec: TableSpec) -> bool:
    cell = cells.get(spec.dated_by.key, "") if spec.dated_by else ""
    return looks_dated(cell) or from_serial(cell, from_1904=False) is not None


def _is_total(line: Line, cells: dict[str, Cell], spec: TableSpec) -> bool:
    """A supplier may be called Total Gas, so the word alone does not make a total."""
    if not spec.has_figures:
        return False
    if spec.group and _GRAND_TOTAL.fullmatch(str(cells.get(spec.group.key))):
        return True
    described = [column.key for column in spec.required if column.kind is Kind.TEXT]
    if len(described) == 1 and NAMED_TOTAL.fullmatch(str(cells.get(described[0]))):
        return True
    if any(
        column.shared_by and NAMED_TOTAL.fullmatch(str(cells.get(column.shared_by)))
        for column in spec.columns
    ):
        return True
    if len(described) > 1 and all(key in cells for key in described):
        return False
    labels = [cell for cell in line.values() if isinstance(cell, str)]
    if spec.dated_by is None:
        labels = labels[:1]
    return any(map(_TOTAL.search, labels)) and not _is_dated(cells, spec)


def _adds_up(cells: dict[str, Cell], above: list[dict[str, Cell]], spec: TableSpec) -> bool:
    """Whether a line has no label, but only figures that are the sums of those above it."""
    if not cells or not all(spec[key].kind.is_figure for key in cells):
        return False
    if not 2 <= len(above) <= _LONGEST_SUM or above[-1].keys() == cells.keys():
        return False

    def is_sum(key: str, mark: str) -> bool:
        total, *parts = (amount_in(each.get(key, "0"), mark) for each in (cells, *above))
        return total is not None and abs(total - sum(filter(None, parts))) < _CENT

    return any(all(is_sum(key, mark) for key in cells) for mark in (POINT, COMMA))


def _is_remark(block: Block, number: int, cells: dict[str, Cell], spec: TableSpec) -> bool:
    """Whether a line is a section's title, a footnote or a legend, and no unfinished record."""
    first, *others = block.lines[number].values()
    if not isinstance(first, str) or (spec.dated_by and _is_dated(cells, spec)):
        return False
    under_headings = number == block.heading_line + 1 and len(block.lines) > 1
    if spec.has_figures and under_headings and _is_legend(cells, spec):
        return True
    if spec.has_figures and spec.dated_by:
        return not others and not parse_figure(first).readings
    # With no date to tell by, a name standing alone may be a record that lacks the rest.
    return not others and len(spec.required) + bool(spec.group) > 1 and bool(_REMARK.match(first))


def _is_legend(cells: dict[str, Cell], spec: TableSpec) -> bool:
    """Whether a line gives only the columns' units, or their letters or numbers."""
    if any(spec[key].kind is Kind.TEXT and not str(cells[key]).startswith("(") for key in cells):
        return False
    return all(_LEGEND.fullmatch(str(cell)) for cell in cells.values())
