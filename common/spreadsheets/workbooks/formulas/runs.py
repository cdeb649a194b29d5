"""Finds the cells that break a run of like formulas: typed numbers, and added constants."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from common.spreadsheets.workbooks.formulas.book import Page
from common.spreadsheets.workbooks.formulas.notation import Formula, is_call, references
from common.spreadsheets.workbooks.formulas.periods import ACROSS, DOWN, Periods, moved
from common.spreadsheets.workbooks.formulas.totals import Total
from common.spreadsheets.workbooks.marks import Position

# A run may pass over a subtotal and the blank lines around it.
_WIDEST_GAP = 3


@dataclass(frozen=True)
class Break:
    at: Position
    axis: int
    # The formula that the rest of the run has.
    usual: Formula
    # What the cell's formula adds to the usual one, or None if the cell holds a typed number.
    constant: float | None = None


class Runs:
    def __init__(self, page: Page, periods: Periods, totals: dict[Position, Total]) -> None:
        self._page, self._periods, self._totals = page, periods, totals
        # A formula with no references, such as =1200+34.5, is a typed number in all but name.
        self._shapes = {
            at: formula
            for at, formula in page.formulas.items()
            if not all(isinstance(t, float) or t in tuple("+-*/()") for t in formula) or not formula
        }
        self._typed = {at for at in page.stored if page.has_number(at) and at not in self._shapes}

    def breaks(self) -> list[Break]:
        found: dict[Position, Break] = {}
        for axis in (DOWN, ACROSS):
            for run in self._runs(axis):
                for each in (*self._typed_numbers(run, axis), *self._constants(run, axis)):
                    if self._runs_this_way(each):
                        found.setdefault(each.at, each)
        return [found[at] for at in sorted(found)]

    def _runs(self, axis: int) -> Iterator[list[Position]]:
        """Returns each stretch of figures and formulas that belongs to one account."""
        lines: defaultdict[int, list[Position]] = defaultdict(list)
        for at in sorted(self._page.stored.keys() | self._shapes.keys()):
            lines[at[1 - axis]].append(at)
        months = self._periods.of if axis == self._periods.axis else {}
        for line in lines.values():
            run: list[Position] = []
            seen: set[object] = set()
            for at in line:
                if self._is_subtotal(at, axis):
                    continue
                month = months.get(at[axis])
                is_member = at in self._shapes or at in self._typed
                starts_over = bool(run) and month in seen and month != months.get(run[-1][axis])
                if not is_member or starts_over or self._is_apart(run, at, axis):
                    yield run
                    run, seen = [], set()
                if is_member:
                    run.append(at)
                    seen |= {month} - {None}
            yield run

    def _is_subtotal(self, at: Position, axis: int) -> bool:
        total = self._totals.get(at)
        if total and total.is_in_line and total.axis == axis:
            return True
        return axis == self._periods.axis and self._periods.is_total(axis, at[axis])

    def _is_apart(self, run: list[Position], at: Position, axis: int) -> bool:
        """Tells whether a wide gap, or a new division's name, comes before a cell."""
        if run and at[axis] - run[-1][axis] > _WIDEST_GAP + 1:
            return True
        *before, label = (self._periods.label(axis, each[axis]) for each in (*run[-2:], at))
        return len(before) == 2 and "" != before[0] == before[1] != label != ""

    def _typed_numbers(self, run: list[Position], axis: int) -> Iterator[Break]:
        shapes = [self._shapes.get(at) for at in run]
        counts = Counter(shapes)
        repeated = {first for first, second in pairwise(shapes) if first == second}
        for is_typed, group in groupby(range(len(run)), lambda n: shapes[n] is None):
            if not is_typed:
                continue
            stretch = list(group)
            before = shapes[stretch[0] - 1] if stretch[0] else None
            after = shapes[stretch[-1] + 1] if stretch[-1] + 1 < len(run) else None
            usual = max(before, after, key=lambda shape: counts[shape] if shape else 0)
            if not usual or usual not in repeated or counts[usual] <= max(counts[None], 2):
                continue
            if _repeats_the_last(usual, axis):
                continue  # A rate is typed when it changes, and carried until then.
            for at in (run[n] for n in stretch):
                if before is None and self._opens(at, usual, axis):
                    continue
                is_month = self._periods.is_month(axis, at[axis])
                is_lone_end = len(stretch) == 1 and self._periods.axis is None
                if before == after or is_month or (is_lone_end and self._may_end(at, axis, before)):
                    yield Break(at, axis, usual)

    def _opens(self, at: Position, usual: Formula, axis: int) -> bool:
        """Tells whether a number at the head of a run is where a carried balance starts."""
        if any(_looks_back(usual, axis)):
            return True
        if self._periods.is_month(axis, at[axis]):
            # The last month of the year before may be shown for its ending balance alone.
            inputs = [each.area(at).first for each in references(usual) if not each.sheet]
            return bool(inputs) and not any(cell in self._page.stored for cell in inputs)
        return True

    def _may_end(self, at: Position, axis: int, before: Formula | None) -> bool:
        return before is not None and not self._periods.is_total(axis, at[axis])

    def _constants(self, run: list[Position], axis: int) -> Iterator[Break]:
        shapes = [self._shapes.get(at, ()) for at in run]
        counts = Counter(shapes)
        for at, shape in zip(run, shapes, strict=True):
            for usual, constant in _without_a_constant(shape):
                if usual and counts[usual] >= 2 and counts[usual] > counts[shape]:
                    yield Break(at, axis, usual, constant)

    def _runs_this_way(self, found: Break) -> bool:
        """Tells a run from unlike columns whose formulas happen to match, such as links."""
        at, axis, other = found.at, found.axis, 1 - found.axis
        if axis == self._periods.axis or found.constant is not None:
            return True
        near = (self._totals.get(moved(at, axis, at[axis] + step)) for step in (-1, 1))
        if any(total and total.is_in_line and total.axis == other for total in near):
            return True
        beside = {moved(at, other, at[other] + step) for step in (-1, 1)}
        # With no months to go by, a run is taken to go down, or across if the column is not typed.
        return self._periods.axis is None and (axis == DOWN or not beside & self._typed)


def _looks_back(formula: Formula, axis: int) -> Iterator[bool]:
    for each in references(formula):
        edge = (each.rows, each.columns)[axis][1]
        yield not each.sheet and not edge.is_fixed and edge.number < 0


def _repeats_the_last(formula: Formula, axis: int) -> bool:
    if len(formula) != 1 or not any(_looks_back(formula, axis)):
        return False
    [only] = references(formula)
    return (only.columns, only.rows)[axis][0] == (0, False)


def _without_a_constant(formula: Formula) -> Iterator[tuple[Formula, float]]:
    """Returns the formula without each number that it adds or subtracts, and that number."""
    padded = ("(", *formula, ")")
    for n, token in enumerate(formula):
        before, after = padded[n], padded[n + 2]
        if not isinstance(token, float) or not token or after not in ("+", "-", ")", ","):
            continue
        if before in ("+", "-") or (before == "," and formula[0] == "SUM("):
            rest = formula[: n - 1] + formula[n + 1 :]
            yield rest, -token if before == "-" else token
            if rest[:1] == ("(",) and rest[-1:] == (")",):
                yield rest[1:-1], -token if before == "-" else token
        elif (before == "(" or is_call(before)) and after == "+":
            yield formula[:n] + formula[n + 2 :], token
