"""The specification with which a caller describes the table that it expects."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property


class Kind(StrEnum):
    TEXT = "text"
    EMAIL = "email"
    MONTH = "month"  # The date of its first day.
    DATE = "date"
    MONEY = "money"  # Exact to the cent.
    NUMBER = "number"
    RATE = "rate"  # A price for one unit, with all its places.
    PERCENT = "percent"  # 3.5 for 3.5%.

    @property
    def is_figure(self) -> bool:
        return self in (Kind.MONEY, Kind.NUMBER, Kind.RATE, Kind.PERCENT)

    @property
    def is_date(self) -> bool:
        return self in (Kind.MONTH, Kind.DATE)


@dataclass(frozen=True)
class Column:
    """A required column must be there and be filled in; an optional one need be neither."""

    key: str
    heading: str
    kind: Kind
    required: bool = True
    aliases: tuple[str, ...] = ()
    # What may stand for "no value", even in a required column. "" is the blank cell.
    gaps: tuple[str, ...] = ()
    # These dates tend to be firsts of months, which can tell 04/01 from 01/04.
    usually_first: bool = False
    # The key of a column that divides a record among rows. With it, this one may be blank.
    shared_by: str = ""
    # The sign, 1 or -1, of an amount marked CR. With 0, such a mark is refused.
    credit_sign: int = 0
    # The caller converts these rates, so their heading may say that they are in cents.
    may_be_in_cents: bool = False
    # The heading and the cells may name any unit, which the caller must read from `Row.words`
    # and `Row.headings`. A cell of an optional column may then hold words alone.
    worded: bool = False
    # Text that the caller reads as dates, so that only a column of dates is asked about.
    holds_dates: bool = False


@dataclass(frozen=True)
class TableSpec:
    """`name` appears in messages ("the ledger") and in the keys of questions."""

    name: str
    columns: tuple[Column, ...]
    # The table may be turned, with its headings down the side and a column for each month.
    months_across: bool = False
    # The key of an optional text column whose groups may each have a sheet or a block instead.
    sheet_per_group: str | None = None
    # A column that is not recognized may change what the others mean, so it is asked about.
    asks_about_others: bool = False
    # A workbook's dates keep their times of day, as text that the caller reads.
    has_times: bool = False

    def __getitem__(self, key: str) -> Column:
        return self._by_key[key]

    @cached_property
    def _by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @cached_property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    @cached_property
    def required(self) -> list[Column]:
        return [column for column in self.columns if column.required]

    @cached_property
    def has_figures(self) -> bool:
        return any(column.kind.is_figure for column in self.columns)

    @cached_property
    def dated_by(self) -> Column | None:
        return next((column for column in self.required if column.kind.is_date), None)

    @cached_property
    def group(self) -> Column | None:
        return self[self.sheet_per_group] if self.sheet_per_group else None
