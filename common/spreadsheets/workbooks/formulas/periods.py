"""Finds which way a sheet's months run, and what each of its rows and columns is labeled."""

import re
from collections import Counter, defaultdict
from datetime import date

from common.spreadsheets.workbooks.formulas.book import Page
from common.spreadsheets.workbooks.marks import Position

# An axis is the coordinate of a position that changes along a run.
DOWN, ACROSS = 0, 1

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
)
_PERIOD = re.compile(
    rf"[-\d ]*{_MONTH}[-\d ,'/]*|month \d+"
    r"|\d{4}[-/]\d\d?(?:[-/]\d\d?)?|(?:\d\d?/){1,2}\d{2,4}",
    re.IGNORECASE,
)
_OPENING = re.compile(r"\b(?:beg(?:in\w*)?|open\w*|prior|forward|brought|b/f|bal(?:ance)?)\b", re.I)
_TOTAL = re.compile(r"total|\b(?:sum|average|year|annual|ytd|quarter|qtr|q[1-4])\b", re.I)
_FEWEST_PERIODS = 3


def moved(at: Position, axis: int, number: int) -> Position:
    """Returns the cell with another number on an axis."""
    return (number, at[1]) if axis == DOWN else (at[0], number)


class Periods:
    def __init__(self, page: Page) -> None:
        found = {
            at: value
            for at, value in page.stored.items()
            if isinstance(value, date)
            or (isinstance(value, str) and _PERIOD.fullmatch(value.strip()))
        }
        # The way that the months run, and the month of each row or column on that axis.
        self.axis: int | None = None
        self.of: dict[int, object] = {}
        for axis in (DOWN, ACROSS):
            for line, count in Counter(at[1 - axis] for at in found).most_common(1):
                if count >= _FEWEST_PERIODS and count > len(self.of):
                    self.axis = axis
                    self.of = {at[axis]: v for at, v in found.items() if at[1 - axis] == line}
        self._labels: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
        for at, value in page.stored.items():
            if isinstance(value, str) and at not in found:
                for axis in (DOWN, ACROSS):
                    self._labels[axis, at[axis]].append(value)

    def label(self, axis: int, number: int) -> str:
        """Returns the first text in a row or column, other than its month."""
        return next(iter(self._labels.get((axis, number), ())), "")

    def is_month(self, axis: int, number: int) -> bool:
        return axis == self.axis and number in self.of and not self.is_opening(axis, number)

    def is_opening(self, axis: int, number: int) -> bool:
        return bool(_OPENING.search(self.label(axis, number)))

    def is_total(self, axis: int, number: int) -> bool:
        return not self.is_month(axis, number) and bool(_TOTAL.search(self.label(axis, number)))
