"""The kinds of input that a method can declare. Each reads its own value, or says what is wrong."""

import re
from dataclasses import KW_ONLY, dataclass
from datetime import date
from decimal import Decimal
from enum import Enum, auto

from common.months import month_name, quarter_name
from common.spreadsheets.dates import YEARS
from common.spreadsheets.text import one_line, quoted
from common.wording import long_date
from ratemaking.methods.measures import Measure

Value = Decimal | date | str

LARGEST = Decimal(10) ** 13
MOST_PLACES = 20
MOST_ROWS = 1000
LONGEST_NAME = 200
_NUMBER = re.compile(r"[-+]?(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][-+]?\d{1,2})?", re.ASCII)


class Unusable(Exception):
    """The rest of a sentence that begins with the input's label."""


class Range(Enum):
    ANY = auto()
    NOT_NEGATIVE = auto()
    POSITIVE = auto()
    SHARE = auto()
    WHOLE_DAYS = auto()


@dataclass(frozen=True)
class Input:
    key: str
    label: str
    _: KW_ONLY
    help: str = ""
    required: bool = True
    # Stands in when the input is left out. The workpaper says that it did.
    default: str = ""
    # Fills a new form, but is never assumed.
    usual: str = ""
    # It seldom changes, so the next filing starts with the last one's.
    standing: bool = False
    # Other headings for it in a spreadsheet.
    aliases: tuple[str, ...] = ()

    def read(self, text: str) -> Value:
        raise NotImplementedError

    def plain(self, value: Value) -> str:
        """Write a value as a case file has it, so that `read` accepts it."""
        return f"{value:f}" if isinstance(value, Decimal) else str(value)

    def written(self, value: Value) -> str:
        return str(value)


@dataclass(frozen=True)
class Figure(Input):
    measure: Measure
    range: Range = Range.ANY

    def read(self, text: str) -> Decimal:
        if not _NUMBER.fullmatch(text):
            raise Unusable(f"is {quoted(text)}, which is not a number. Write it like 1234.56.")
        value = Decimal(text)
        if abs(value) >= LARGEST:
            raise Unusable(f"is {quoted(text)}, which is too large to be right.")
        if -int(value.as_tuple().exponent) > MOST_PLACES:
            raise Unusable(f"has more than {MOST_PLACES} decimals. Round it.")
        self._require_in_range(value)
        return Decimal(f"{value or abs(value):f}")

    def written(self, value: Value) -> str:
        return self.measure.written(Decimal(str(value)))

    def _require_in_range(self, value: Decimal) -> None:
        if self.range is Range.POSITIVE and value <= 0:
            raise Unusable(f"is {f'{value:f}' if value else 'zero'}. It must be more than zero.")
        if self.range is Range.NOT_NEGATIVE and value < 0:
            raise Unusable(f"is {value:f}. It cannot be negative.")
        if self.range is Range.SHARE and not 0 <= value <= 1:
            raise Unusable(f"is {value:f}. It must be from 0 to 1: write 50% as 0.5.")
        if self.range is Range.WHOLE_DAYS and (value % 1 or not 0 <= value <= 366):
            raise Unusable(f"is {value:f}. It must be a whole number from 0 to 366.")


@dataclass(frozen=True)
class Day(Input):
    def read(self, text: str) -> date:
        return _date(text, text, "a date", "2007-05-25")

    def written(self, value: Value) -> str:
        return long_date(_as_date(value))


@dataclass(frozen=True)
class Month(Input):
    def read(self, text: str) -> date:
        day = f"{text}-01" if len(text) == len("2007-04") else text
        return _date(day, text, "a month", "2007-04").replace(day=1)

    def plain(self, value: Value) -> str:
        return f"{value:%Y-%m}"

    def written(self, value: Value) -> str:
        return month_name(_as_date(value))


@dataclass(frozen=True)
class Quarter(Input):
    def read(self, text: str) -> date:
        match = re.fullmatch(r"(\d{4})[ -]?[Qq]([1-4])", text)
        day = f"{match[1]}-{int(match[2]) * 3 - 2:02}-01" if match else ""
        return _date(day, text, "a quarter", "2017Q2")

    def plain(self, value: Value) -> str:
        return self.written(value).replace(" ", "")

    def written(self, value: Value) -> str:
        return quarter_name(_as_date(value))


@dataclass(frozen=True)
class Name(Input):
    choices: tuple[str, ...] = ()

    def read(self, text: str) -> str:
        if len(text) > LONGEST_NAME:
            raise Unusable(f"is longer than {LONGEST_NAME} characters.")
        if not self.choices:
            return one_line(text)
        if text.casefold() not in self.choices:
            raise Unusable(f"is {quoted(text)}. Write one of: {', '.join(self.choices)}.")
        return text.casefold()


@dataclass(frozen=True)
class Rows:
    """A table. Its first `named_by` columns tell one row from another."""

    key: str
    label: str
    columns: tuple[Input, ...]
    _: KW_ONLY
    help: str = ""
    required: bool = True
    standing: bool = False
    named_by: int = 1
    # Its first column is a month, and none may be skipped.
    consecutive: bool = False

    def __getitem__(self, key: str) -> Input:
        return {column.key: column for column in self.columns}[key]

    @property
    def naming(self) -> tuple[Input, ...]:
        return self.columns[: self.named_by]

    def name_of(self, values: dict[str, Value]) -> str:
        """Name a row, as in `May 2016`. A bare number takes its heading, as in `class 3`."""
        names = ((column, column.written(values[column.key])) for column in self.naming)
        return ", ".join(f"{c.label.lower()} {n}" if n.isdecimal() else n for c, n in names)


def _date(iso: str, text: str, kind: str, example: str) -> date:
    try:
        day = date.fromisoformat(iso)
    except ValueError:
        day = None
    if day is None or day.year not in YEARS:
        raise Unusable(f"is {quoted(text)}, which is not {kind}. Write it like {example}.")
    return day


def _as_date(value: Value) -> date:
    if not isinstance(value, date):
        raise TypeError(f"{value!r} is not a date.")
    return value
