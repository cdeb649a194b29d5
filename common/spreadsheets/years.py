"""Gives bare month names the year that a title or the sheet's name states."""

import re
from collections.abc import Iterable
from itertools import groupby

from common.spreadsheets.dates import YEARS, is_month_name, month_number
from common.spreadsheets.records import Record
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Kind, TableSpec
from common.spreadsheets.text import quoted

_YEAR = re.compile(r"(?<![\d#$-])\d{4}(?!\d|[.,]\d|-\d{3})")
_NAMED = re.compile(r"([a-z]{3,9})\.?,? (?:\d\d?(?:st|nd|rd|th)?,? )?(\d{4})\b", re.IGNORECASE)
_NUMBERED = re.compile(r"\b(\d\d?)/(?:[23]\d|0?1)/(\d{4})\b")
_ENDED = re.compile(r"\bend(?:ed|ing)\b", re.IGNORECASE)
# These date the document, or name a year that need not be the calendar's.
_OTHER_DATE = re.compile(r"\b(?:printed|prepared|filed|run|revised|updated|docket)\b", re.I)
_FISCAL = re.compile(r"\b(?:fy|fiscal)", re.IGNORECASE)


def add_years_from_titles(records: list[Record], spec: TableSpec, review: Review) -> None:
    """Where the titles leave any doubt, the months stay bare, and are refused as such."""
    column = spec.dated_by
    if column is None or column.kind is not Kind.MONTH:
        return
    bare = [record for record in records if is_month_name(record.cells.get(column.key))]
    if not bare:
        return
    block = bare[0].block
    # The sheet's first titles stand above all of its blocks.
    top = [row for number, row in list(block.sheet.rows.items())[:10] if len(row) <= 2]
    above = [" ".join(map(str, row.values())) for row in top] + [block.sheet.name]
    for titles, section in groupby(bare, key=lambda record: record.titles):
        own = list(section)
        months = [month_number(str(record.cells[column.key])) for record in own]
        if found := _years(titles, months) or _years(above, months):
            title, years = found
            for record, month in zip(own, months, strict=True):
                record.cells[column.key] = f"{years[month]}-{month:02}"
            review.note(f"The months take their year from {quoted(title)}.", block.place(None))


def _years(titles: Iterable[str], months: list[int]) -> tuple[str, dict[int, int]] | None:
    """The title, and the year of each month, if all the titles that give one agree."""
    readings = {
        title: years
        for title in titles
        if not _OTHER_DATE.search(title) and (years := _reading(title, months))
    }
    if readings and all(years == next(iter(readings.values())) for years in readings.values()):
        return next(iter(readings.items()))
    return None


def _reading(title: str, months: list[int]) -> dict[int, int] | None:
    dates = [(int(y), month_number(m)) for m, y in _NAMED.findall(title) if is_month_name(m)]
    dates += [(int(year), int(month)) for month, year in _NUMBERED.findall(title)]
    if len(dates) == 2 and 0 < (dates[1][0] - dates[0][0]) * 12 + dates[1][1] - dates[0][1] < 12:
        dates = dates[1:]
    elif not _ENDED.search(title):
        dates = []
    if len(dates) == 1:
        year, last = dates[0]
        return {month: year - (month > last) for month in months}

    years = {int(year) for year in _YEAR.findall(title) if int(year) in YEARS}
    # Months that run on from December to January lie in two years, and one year names neither.
    in_one_year = months[0] <= months[-1] or months == sorted(months, reverse=True)
    if len(years) == 1 and in_one_year and not _FISCAL.search(title):
        return dict.fromkeys(months, years.pop())
    return None
