"""Finds totals that leave out part of the block that they add up."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from common.spreadsheets.grid import Lead
from common.spreadsheets.workbooks.formulas.book import Book, Page, figure
from common.spreadsheets.workbooks.formulas.notation import Formula, address, references
from common.spreadsheets.workbooks.formulas.periods import ACROSS, DOWN, Periods, moved
from common.spreadsheets.workbooks.marks import Position

_ADDING = frozenset({"SUM(", "SUBTOTAL(", "ROUND(", "(", ")", ",", "+"})
_LONGEST = 2000
_MOST_NAMED = 3


@dataclass(frozen=True)
class Total:
    """A formula that only adds up cells of one row or column."""

    page: Page
    axis: int
    first: Position
    # The numbers, on its axis, of the cells that it adds.
    covered: frozenset[int]
    is_range: bool
    # Whether it stands in the row or column that it adds up, after those cells.
    is_in_line: bool

    def cell(self, number: int) -> Position:
        return moved(self.first, self.axis, number)


def totals_of(book: Book, page: Page) -> dict[Position, Total]:
    found = ((at, _total(book, page, at, formula)) for at, formula in page.formulas.items())
    return {at: total for at, total in found if total}


def _total(book: Book, own: Page, at: Position, formula: Formula) -> Total | None:
    if not all(token in _ADDING for token in formula if isinstance(token, str)):
        return None
    areas = [each.area(at) for each in references(formula)]
    sheets = {each.sheet for each in references(formula)}
    is_range = "SUM(" in formula or "SUBTOTAL(" in formula
    if len(sheets) != 1 or not (page := book.page(sheets.pop(), own)):
        return None
    corners = {corner for area in areas for corner in area}
    for axis in (DOWN, ACROSS):
        lines = {corner[1 - axis] for corner in corners}
        first, last = min(corners), max(corners)
        if len(lines) == 1 and last[axis] - first[axis] < _LONGEST:
            covered = {n for area in areas for n in range(area.first[axis], area.last[axis] + 1)}
            is_in_line = page is own and lines == {at[1 - axis]} and last[axis] < at[axis]
            if len(covered) >= (2 if is_range else 3):
                return Total(page, axis, first, frozenset(covered), is_range, is_in_line)
    return None


class ShortTotals:
    def __init__(
        self, totals: dict[Page, dict[Position, Total]], periods: dict[Page, Periods]
    ) -> None:
        self._totals, self._periods = totals, periods
        self._by_line: defaultdict[tuple[Page, int, int], list[Total]] = defaultdict(list)
        for each in (total for on_page in totals.values() for total in on_page.values()):
            self._by_line[each.page, each.axis, each.first[1 - each.axis]].append(each)
        # The cells that a formula on their own sheet names, other than in a range.
        self._named = {
            page: {
                area.first
                for at, formula in page.formulas.items()
                for each in references(formula)
                if not each.sheet and (area := each.area(at)).first == area.last
            }
            for page in totals
        }

    def leads(self, page: Page) -> Iterator[Lead]:
        for at, total in sorted(self._totals[page].items()):
            suspects = self._beside(total, at) if total.is_in_line else self._afar(total, page, at)
            if numbers := [n for n in sorted(suspects) if self._is_forgotten(total, n)]:
                yield Lead(*at, _sentence(total, numbers, is_afar=total.page is not page))

    def _beside(self, total: Total, at: Position) -> list[int]:
        """Returns the cells of the block that a total at its foot does not add."""
        page, axis, periods = total.page, total.axis, self._periods[total.page]
        first, last = min(total.covered), max(total.covered)
        inside = [n for n in range(first, at[axis]) if n not in total.covered]
        if all(self._is_subtotal(total, n) for n in total.covered):
            block = [*self._run(total, first, -1, through_subtotals=True), *inside]
            parts = [self._totals[page][total.cell(n)].covered for n in total.covered]
            sizes, below = set(map(len, parts)), frozenset().union(*parts)
            return [
                n
                for n in block
                if self._is_subtotal(total, n)
                and len(part := self._totals[page][total.cell(n)].covered) in sizes
                and not part & (below | total.covered)
                and len(total.covered) < 4
                and axis == periods.axis
            ]
        if any(self._is_subtotal(total, n) for n in range(first, at[axis]) if n > last):
            return []  # It is one of several totals under a block, such as the winter's.
        within = {
            n
            for each in total.covered
            if self._is_subtotal(total, each)
            for n in self._totals[page][total.cell(each)].covered
        }
        inside = [n for n in inside if n not in within and not self._is_subtotal(total, n)]
        above = [n for n in self._run(total, first, -1) if n not in within]
        months = sum(periods.is_month(axis, n) for n in total.covered)
        if months >= 2:
            # Twelve months are a whole year, whatever comes before them.
            suspects = inside if months == 12 else inside + above
            suspects = [n for n in suspects if n > first or periods.is_month(axis, n)]
            return suspects if len(suspects) < len(total.covered) else []
        if not total.is_range or axis == ACROSS:
            return self._covered_by_neighbors(total, at) if total.is_range else []
        if periods.axis is None and len(above) == 1 and len(total.covered) >= 3:
            inside += [n for n in above if page.value(total.cell(n)) not in range(1990, 2100)]
        unused = [n for n in inside if total.cell(n) not in self._named[page]]
        return [*{*unused, *self._covered_by_neighbors(total, at)}]

    def _covered_by_neighbors(self, total: Total, at: Position) -> list[int]:
        """Returns what the totals beside a total all add, and it does not."""
        other = 1 - total.axis
        near = [
            self._totals[total.page].get(moved(at, other, at[other] + n)) for n in (-2, -1, 1, 2)
        ]
        ranges = [each.covered for each in near if each and each.axis == total.axis]
        if len(ranges) >= 2 and len(set(ranges)) == 1 and ranges[0] > total.covered:
            return list(ranges[0] - total.covered)
        return []

    def _afar(self, total: Total, own: Page, at: Position) -> list[int]:
        """Returns the month by which a total that stands elsewhere misses a whole year."""
        periods, axis = self._periods[total.page], total.axis
        first, last = min(total.covered), max(total.covered)
        is_running = own is total.page and first <= at[axis] <= last
        if is_running or not all(periods.is_month(axis, n) for n in total.covered):
            return []
        # A month that comes again belongs to the next division.
        months = {periods.of[n] for n in total.covered}
        rest = [
            n
            for run in (self._run(total, first, -1), self._run(total, last, 1))
            for n in takewhile(lambda n: periods.of.get(n) not in months, run)
            if periods.is_month(axis, n)
        ]
        # A column of year-to-date totals has one that ends in November, and one that does not.
        line = self._by_line[total.page, axis, total.first[1 - axis]]
        is_series = any(each.covered < total.covered and first in each.covered for each in line)
        return rest if len(rest) == 1 and len(total.covered) % 12 == 11 and not is_series else []

    def _run(
        self, total: Total, start: int, step: int, through_subtotals: bool = False
    ) -> list[int]:
        """Returns the unbroken figures on one side of a cell."""
        numbers: list[int] = []
        while len(numbers) < _LONGEST and total.page.has_number(total.cell(start := start + step)):
            if self._is_subtotal(total, start) and not through_subtotals:
                break
            numbers.append(start)
        return numbers

    def _is_subtotal(self, total: Total, number: int) -> bool:
        other = self._totals[total.page].get(total.cell(number))
        return other is not None and other.is_in_line and other.axis == total.axis

    def _is_forgotten(self, total: Total, number: int) -> bool:
        page, at, periods = total.page, total.cell(number), self._periods[total.page]
        if not page.has_number(at) or page.value(at) == 0 or periods.is_opening(total.axis, number):
            return False
        if (at in page.marks.percents) != (total.first in page.marks.percents):
            return False
        if self._is_subtotal(total, number):
            return True
        # Another total, such as the next quarter's, may have the cell instead.
        return not periods.is_total(total.axis, number) and not any(
            number in each.covered and not each.covered & total.covered
            for each in self._by_line[page, total.axis, at[1 - total.axis]]
        )


def _sentence(total: Total, numbers: list[int], is_afar: bool) -> str:
    cells = [total.cell(number) for number in numbers]
    amount = figure(sum(float(total.page.value(at)) for at in cells))
    *others, last = map(address, cells)
    if len(cells) > _MOST_NAMED:
        named = f"{len(cells)} cells from {others[0]} to {last}"
    else:
        named = f"{', '.join(others)} and {last}" if others else last
    where = " of the sheet that it adds up" if is_afar else ""
    return f"This total leaves out {named}{where}, which {'hold' if others else 'holds'} {amount}."
