"""Dates and months as people write them."""

import re
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from common.spreadsheets.grid import Cell
from common.spreadsheets.text import words

MONTH_FIRST, DAY_FIRST = "month-first", "day-first"
YEARS = range(1900, 2200)

_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_MONTHS = {name[:cut]: n for n, name in enumerate(_NAMES, 1) for cut in (3, 4, None)}
_TIME = re.compile(
    r"[ T]\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[AP]M)? ?(?:Z|UTC|[-+][\d:]+)?$", re.I
)
# Ordinal endings, the M of 2017M01, and days of the week.
_FILLER = re.compile(
    r"st|nd|rd|th|m|of|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
)
# From 1954 to 2119. Outside it, a number is more likely a year or an amount.
_SERIALS = range(20_000, 80_000)
_FIRST_TWO_DIGIT_YEAR = 1970
_LONGEST_DATE = 50


def date_readings(text: str, *, month_alone: bool) -> dict[str, date]:
    """Return the date under each order of day and month that can make sense of the text.

    With `month_alone`, a month and year without a day is taken as the month's first day.
    """
    if len(text) > _LONGEST_DATE:
        return {}
    parts = [part for part in words(_TIME.sub("", text)) if not _FILLER.fullmatch(part)]
    if len(parts) == 1 and re.fullmatch(r"\d{6}(\d\d)?", parts[0]):
        parts = re.findall(r"^\d{4}|\d\d", parts[0])
    if not all(part in _MONTHS or (part.isdecimal() and len(part) <= 4) for part in parts):
        return {}
    readings = {}
    for order in (MONTH_FIRST, DAY_FIRST):
        if fields := _fields(parts, order, month_alone):
            year, month, day = fields
            with suppress(ValueError):
                readings[order] = date(_year(year), _MONTHS.get(month) or int(month), int(day))
    return {order: day for order, day in readings.items() if day.year in YEARS}


def _fields(parts: list[str], order: str, month_alone: bool) -> tuple[str, str, str] | None:
    """Year, month and day."""
    match parts:
        case [first, second] if month_alone:
            if (len(first) == 4 and first.isdecimal()) or second in _MONTHS:
                return first, second, "1"
            # 1/11 could be either way round, or a day with no year.
            if first in _MONTHS or len(second) == 4 or int(second) > 12:
                return second, first, "1"
        case [year, month, day] if len(year) == 4 and year.isdecimal():
            return year, month, day
        case [first, second, year]:
            if second in _MONTHS or (order == DAY_FIRST and first not in _MONTHS):
                return year, second, first
            return year, first, second
    return None


def _year(digits: str) -> int:
    if len(digits) != 2:
        return int(digits)
    return _FIRST_TWO_DIGIT_YEAR + (int(digits) - _FIRST_TWO_DIGIT_YEAR) % 100


def from_serial(cell: Cell, *, from_1904: bool) -> date | None:
    """Convert a spreadsheet's serial number to a date, if it is a plausible one."""
    match = re.fullmatch(r"(\d{5})(?:[.,]\d+)?", str(cell))
    if not match or int(match[1]) not in _SERIALS:
        return None
    return (date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(int(match[1]))


def is_month_name(cell: Cell | None) -> bool:
    return isinstance(cell, str) and cell.casefold().rstrip(".") in _MONTHS


def month_number(name: str) -> int:
    return _MONTHS[name.casefold().rstrip(".")]


def looks_dated(cell: Cell | None) -> bool:
    """Whether a cell can only be meant as a month or a date. A bare serial could be an amount."""
    if isinstance(cell, str | Decimal):
        return is_month_name(cell) or bool(date_readings(str(cell), month_alone=True))
    return isinstance(cell, date)
