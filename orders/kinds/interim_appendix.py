"""The schedules that an interim order approves, which are the application's own sheets."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

from tariffs.grid import Riders
from tariffs.layout import Layout, laid_out
from tariffs.models import Book, Revision


@dataclass(frozen=True)
class ApprovedSheet:
    group: str
    with_riders: bool
    sheet: Layout


def approved_sheets(book: Book, revisions: Sequence[Revision]) -> list[ApprovedSheet]:
    """List each rate sheet with its base rates only, and then each with its riders added.

    The list is empty unless a sheet shows its rates as a grid. An order shows no margin symbols.
    """
    unmarked = [copy(revision) for revision in revisions if revision.rates]
    for revision in unmarked:
        revision.marks = {}
    sheets = [
        ApprovedSheet(
            each.sheet.schedule.title, riders == Riders.INCLUDED, laid_out(book, each, riders)
        )
        for riders in (Riders.LEFT_OUT, Riders.INCLUDED)
        for each in unmarked
    ]
    return sheets if any(each.sheet.has_grid for each in sheets) else []
