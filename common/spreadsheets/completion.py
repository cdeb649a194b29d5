"""Completes records whose values a layout spreads out, and refuses misaligned rows."""

import re
from datetime import date

from common.months import add_months
from common.spreadsheets.dates import MONTH_FIRST, date_readings, is_month_name, month_number
from common.spreadsheets.grid import Fault
from common.spreadsheets.layout import Block
from common.spreadsheets.problems import Place
from common.spreadsheets.records import Record
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.text import quoted, words
from common.spreadsheets.years import add_years_from_titles


def complete(
    block: Block, mapped: dict[int, Column], records: list[Record], spec: TableSpec, review: Review
) -> None:
    _check_widths(block, mapped, records, review)
    add_years(block, records, spec, review)
    if spec.group:
        repeat_group_names(records, spec.group, review)


def add_years(block: Block, records: list[Record], spec: TableSpec, review: Review) -> None:
    _add_years_beside(block, records, spec)
    add_years_from_titles(records, spec, review)


def year_position(block: Block) -> int | None:
    return next((n for n, heading in block.headings.items() if words(heading) == ["year"]), None)


def _check_widths(
    block: Block, mapped: dict[int, Column], records: list[Record], review: Review
) -> None:
    """An unquoted 1,234.56 in a CSV file moves every later value one column to the right."""
    widths = block.sheet.widths
    if not widths or not records:
        return
    if block.across:
        month_row = next(n for n, column in mapped.items() if column.kind.is_date)
        expected, rows = widths[month_row], sorted(mapped)
    else:
        expected, rows = widths[block.heading_line], [record.line for record in records]
    # Where every row ends in a separator, one more blank field means nothing.
    usual = max(expected, min(widths[row] for row in rows))
    ends_optional = not (expected in mapped and mapped[expected].required)
    for row in rows:
        if max(block.sheet.rows[row]) > expected or (widths[row] > usual and ends_optional):
            review.refuse(
                f"The row has {widths[row]} values, but there are {expected} headings. Put quotes "
                "around any value that contains the separator, or remove the extra values.",
                Place(row=row),
            )


def _add_years_beside(block: Block, records: list[Record], spec: TableSpec) -> None:
    """Join a month to the year beside it, where the two have a column each."""
    column = spec.dated_by
    at = year_position(block)
    if column is None or column.kind is not Kind.MONTH or at is None:
        return
    following: date | None = None
    for record in records:
        month, year = record.cells.get(column.key), record.block.lines[record.line].get(at)
        if not (is_month_name(month) or re.fullmatch(r"\d\d?", str(month))):
            continue
        # A year may be written only where it begins, and then holds for the months that follow.
        number = month_number(str(month)) if is_month_name(month) else int(str(month))
        year = year or (str(following.year) if following and following.month == number else None)
        if year and not isinstance(year, Fault):
            record.cells[column.key] = text = f"{month} {year}"
            day = date_readings(text, month_alone=True).get(MONTH_FIRST)
            following = day and add_months(day, 1)


def repeat_group_names(records: list[Record], group: Column, review: Review) -> None:
    """Carry down a name that is written only once, as it is in merged cells."""
    names = [record.cells[group.key] for record in records if group.key in record.cells]
    if not names:
        return
    written_once = len(names) == len(set(names))
    name = None
    for record in records:
        if group.key in record.cells:
            name = record.cells[group.key]
            continue
        place = record.places.get(group.key, record.block.place(record.line))
        if name is not None and written_once:
            record.cells[group.key] = name
            review.note(f"The cell is blank and was treated as {quoted(name)}.", place)
        else:
            review.refuse(f"The cell is blank. Enter the {group.heading.lower()}.", place)
