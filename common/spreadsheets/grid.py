"""A file's filled cells, before anything is known about the table that they hold."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal


@dataclass(frozen=True)
class Percentage:
    """A number that its cell shows as a percent: 0.035 shown as 3.5% has `percent` 3.5."""

    percent: Decimal

    def __str__(self) -> str:
        return f"{self.percent:f}%"


@dataclass(frozen=True)
class Fault:
    """A cell that holds an error, such as #REF!, or a formula whose result is missing or wrong."""

    error: str = ""
    # Where a formula does not give the result that is stored for it, the two in words.
    stored: str = ""
    recalculated: str = ""

    def __str__(self) -> str:
        if self.recalculated:
            return f"a formula that shows {self.stored} but gives {self.recalculated}"
        return self.error or "an uncalculated formula"


@dataclass(frozen=True)
class Lead:
    """Something about a cell's formula, or its lack of one, that an auditor should look into."""

    row: int
    column: int
    text: str


Cell = str | Decimal | date | Percentage | Fault
# A row's cells by column, or a column's by row. Both count from 1, and are in order.
Line = dict[int, Cell]


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: dict[int, Line]
    hidden: bool = False
    dates_from_1904: bool = False
    # In delimited text, how many fields each row has, blank ones included.
    widths: dict[int, int] = field(default_factory=dict)
    # In a workbook, what its formulas show when they are examined.
    leads: tuple[Lead, ...] = ()
    # In delimited text, what separates the fields.
    separator: str = ""


def transposed(lines: dict[int, Line]) -> dict[int, Line]:
    turned: dict[int, Line] = {}
    for number, line in lines.items():
        for position, cell in line.items():
            turned.setdefault(position, {})[number] = cell
    return dict(sorted(turned.items()))


def column_letter(number: int) -> str:
    letters = ""
    while number:
        number, index = divmod(number - 1, 26)
        letters = chr(ord("A") + index) + letters
    return letters


def column_number(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**power for power, c in enumerate(reversed(letters)))
