"""Settles what one cell cannot (1.234, 01/02/2024, 0.035) from the rest of its file."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property

from common.spreadsheets.dates import DAY_FIRST, MONTH_FIRST, date_readings
from common.spreadsheets.figures import COMMA, CREDIT_OR_DEBIT, POINT, parse_figure
from common.spreadsheets.problems import Place, Question, Unreadable
from common.spreadsheets.records import Record
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.text import quoted
from common.wording import long_date

_WAYS = {
    POINT: "a decimal point",
    COMMA: "a decimal comma",
    MONTH_FIRST: "the month before the day",
    DAY_FIRST: "the day before the month",
}
_FIRSTS_THAT_SETTLE = 3


class Unanswered(Exception):
    """A value cannot be read until a question has been answered."""


class Conventions:
    """Resolves ambiguous numbers and dates from the other values in the file."""

    def __init__(self, records: list[Record], spec: TableSpec, review: Review) -> None:
        self._records = records
        self._spec = spec
        self._review = review

    @property
    def decimal_mark(self) -> str | None:
        """The mark that the figures show, if any does."""
        return next((mark for mark, _ in self._marks.most_common(1)), None)

    def number(self, text: str, readings: dict[str, Decimal], place: Place) -> Decimal:
        if _agree(readings):
            return readings[POINT]
        mark = _only_way(text, readings, self._marks)
        if mark is None and len(readings) == 1:  # In a long table, the first rows showed no mark.
            [mark] = readings
            self._marks[mark] += 1
        if mark is None:
            question = Question(
                f"{self._spec.name}:decimal mark",
                f"Is {quoted(text)} {readings[POINT]:f} or {readings[COMMA]:f}?",
                [(way, f"{readings[way]:f}: the file has {_WAYS[way]}") for way in readings],
            )
            fix = "Write it without a thousands separator, or with a fourth decimal place."
            mark = self._ask(question, fix, place)
        return readings[mark]

    def day(self, text: str, readings: dict[str, date], place: Place) -> date:
        if _agree(readings):
            return readings[MONTH_FIRST]
        order = _only_way(text, readings, self._orders)
        if order is None:
            one, other = (long_date(day) for day in readings.values())
            question = Question(
                f"{self._spec.name}:date order",
                f"Is {quoted(text)} {one} or {other}?",
                [(way, f"{long_date(day)}: {_WAYS[way]}") for way, day in readings.items()],
            )
            if order := self._order_of_firsts:
                message = (
                    f"Read with {_WAYS[order]}, which puts every date on the first of a month."
                )
                self._review.note(message, place)
            else:
                fix = f"Write dates with the year first, like {readings[MONTH_FIRST]}."
                order = self._ask(question, fix, place)
        return readings[order]

    def _ask(self, question: Question, fix: str, place: Place) -> str:
        if answer := self._review.ask(question, fix, place):
            return answer
        raise Unanswered

    def _texts(self) -> Iterator[tuple[Column, str]]:
        for record in self._records:
            for key, cell in record.cells.items():
                if isinstance(cell, str):
                    yield self._spec[key], cell

    @cached_property
    def _marks(self) -> Counter[str]:
        """How many figures make sense under one decimal mark alone."""
        texts = (text for column, text in self._texts() if column.kind.is_figure)
        found = (parse_figure(CREDIT_OR_DEBIT.sub(r"\1", text)).readings for text in texts)
        marks = Counter(next(iter(readings)) for readings in found if len(readings) == 1)
        return marks or Counter([POINT] * self._has_rates_with_points())

    def _has_rates_with_points(self) -> bool:
        """Where commas are decimal marks, semicolons part the fields. Elsewhere 16.438 is plain."""
        return any(
            self._spec[key].kind is Kind.RATE and POINT in str(cell) and COMMA not in str(cell)
            for record in self._records
            if record.block.sheet.separator not in ("", ";")
            for key, cell in record.cells.items()
        )

    @cached_property
    def _dates(self) -> list[tuple[Column, dict[str, date]]]:
        return [
            (column, date_readings(text, month_alone=False))
            for column, text in self._texts()
            if column.kind.is_date
        ]

    @cached_property
    def _orders(self) -> Counter[str]:
        return Counter(next(iter(readings)) for _, readings in self._dates if len(readings) == 1)

    @cached_property
    def _order_of_firsts(self) -> str | None:
        """1/1, 2/1 and 3/1 in a column of months are not three days of January."""
        found = [
            readings
            for column, readings in self._dates
            if len(readings) == 2 and (column.kind is Kind.MONTH or column.usually_first)
        ]
        for order in (MONTH_FIRST, DAY_FIRST):
            days = {readings[order] for readings in found}
            if len(days) >= _FIRSTS_THAT_SETTLE and all(day.day == 1 for day in days):
                return None if len(self._orders) else order
        return None


def _agree(readings: Mapping[str, object]) -> bool:
    return len(readings) == 2 and len(set(readings.values())) == 1


def _only_way(text: str, readings: Mapping[str, object], evidence: Counter[str]) -> str | None:
    """The way that the file is written, if it shows one. A value against it is refused."""
    ranked = evidence.most_common()
    if not ranked:
        return None
    way = ranked[0][0]
    if way not in readings:
        raise Unreadable(
            f"{quoted(text)} does not match the other values, which have {_WAYS[way]}. "
            "Write them all the same way."
        )
    return way
