"""The tables of contents, which the site writes from the sheets that they list."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from tariffs.models import Revision, Schedule, Sheet
from tariffs.prose import literal


def listing_sheet(schedule: Schedule, tables: Iterable[Sheet]) -> Sheet | None:
    """Find the table of contents that lists `schedule`. Statements are not listed."""
    if schedule.kind == Schedule.Kind.STATEMENT:
        return None
    by_kind = {sheet.schedule.lists: sheet for sheet in tables}
    return by_kind.get(schedule.kind) or by_kind.get("")


def contents_text(table: Sheet, book: Sequence[Revision]) -> str:
    """Write a paragraph for each schedule that `table` lists. `book` is every sheet, in order."""
    tables = [revision.sheet for revision in book if revision.sheet.is_contents]
    lines = []
    for schedule, revisions in groupby(book, lambda revision: revision.sheet.schedule):
        if listing_sheet(schedule, [*tables, table]) == table:
            numbers = ", ".join(literal(each.number) or "to be numbered" for each in revisions)
            lines.append(f"{literal(str(schedule))} **{numbers}**")
    return "\n\n".join(lines)


def bring_contents_to(book: Sequence[Revision], revisions: Iterable[Revision]) -> None:
    """Rewrite the tables of contents among `revisions` to list `book`, without saving them.

    A table is filed with the sheet numbers expected at the time. Those become wrong if letters are
    decided out of order, so the tariff for a date shows the numbers in effect on that date.
    """
    for revision in revisions:
        if revision.sheet.is_contents:
            text = contents_text(revision.sheet, book)
            if text != revision.text:
                revision.text, revision.marks = text, {}
