"""A table that has been read: typed values, each with the cell that it came from."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TypeVar

from common.spreadsheets.problems import Place, Question

Value = str | Decimal | date
_Wanted = TypeVar("_Wanted", str, Decimal, date)


@dataclass(frozen=True)
class Row:
    """One record, by column key. A blank cell has a place but no value."""

    sheet: str
    values: dict[str, Value]
    places: dict[str, Place]
    # The nearest lines of text above the record, nearest first. One may name its group.
    titles: tuple[str, ...] = ()
    # What a cell of a `worded` column says besides its figure.
    words: dict[str, str] = field(default_factory=dict, kw_only=True)
    # The headings over it, as the file has them.
    headings: dict[str, str] = field(default_factory=dict, kw_only=True)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __getitem__(self, key: str) -> Value:
        return self.values[key]

    def get(self, key: str) -> Value | None:
        return self.values.get(key)

    def text(self, key: str) -> str:
        """The text, or "" for a blank cell or an absent column."""
        return self._typed(key, str) if key in self else ""

    def number(self, key: str) -> Decimal:
        return self._typed(key, Decimal)

    def day(self, key: str) -> date:
        return self._typed(key, date)

    def place(self, key: str) -> Place:
        return self.places.get(key) or Place(self.sheet)

    def _typed(self, key: str, wanted: type[_Wanted]) -> _Wanted:
        value = self.values[key]
        if not isinstance(value, wanted):
            raise TypeError(f"The column {key} does not hold a {wanted.__name__}.")
        return value


@dataclass(frozen=True)
class Table:
    file: str
    rows: tuple[Row, ...]
    # What was skipped or interpreted, for the sender to confirm.
    notes: tuple[str, ...] = ()
    # Questions that did not stop the reading, though an answer could change it.
    questions: tuple[Question, ...] = ()
    unused_sheets: tuple[str, ...] = ()
    # Each column's heading as the file has it, by the sheet and the column's key.
    headings: dict[tuple[str, str], str] = field(default_factory=dict)

    def heading(self, row: Row, key: str) -> str:
        """The heading over one of a row's values, which may state its unit."""
        return self.headings.get((row.sheet, key), "")
