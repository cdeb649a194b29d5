"""Determining which revision of a sheet is in effect on each date.

The revision with the latest effective date on or before the date governs, unless it is void by
then. If two have the same date, the one filed later governs. The order of approval is irrelevant.
A conformed sheet has the place of the one that it replaces, and takes over when that one ends.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date

from django.db.models import QuerySet

from tariffs.models import Book, Revision, Tenure


def precedence(revision: Revision) -> tuple[date, int]:
    """Return the sort key by which a later revision supersedes an earlier one."""
    assert revision.effective_on
    return revision.effective_on, revision.amendment.sequence


def governing(revisions: Iterable[Revision], day: date) -> Revision | None:
    """Find which of one sheet's revisions is in effect on `day`."""
    alive = (
        each
        for each in revisions
        if each.effective_on and each.effective_on <= day < (each.void_on or date.max)
    )
    return max(alive, key=lambda each: (precedence(each), -each.pk), default=None)


def rebuild_tenures(sheet_ids: Collection[int]) -> None:
    """Recompute the sheets' tenures. Call it, with the book locked, after any date changes."""
    tenures = tenures_of(Revision.objects.filter(sheet__in=sheet_ids))
    Tenure.objects.filter(sheet__in=sheet_ids).delete()
    Tenure.objects.bulk_create(tenures)


def tenures_of(revisions: QuerySet[Revision]) -> list[Tenure]:
    """Work out, unsaved, when each revision would be in effect if its sheet had no others."""
    by_sheet = defaultdict(list)
    for revision in revisions.exclude(effective_on=None).select_related("amendment").defer("text"):
        by_sheet[revision.sheet_id].append(revision)
    return [each for group in by_sheet.values() for each in _tenures(group)]


def sheets_on(book: Book, day: date) -> list[Revision]:
    """List the revisions in effect on `day`, in the book's order, without their text."""
    revisions = Revision.objects.filter(amendment__book=book, discontinues=False)
    return revisions.in_effect_on(day).placed().defer("text", "cancels__text").in_order()


def _tenures(revisions: list[Revision]) -> list[Tenure]:
    days = sorted({day for each in revisions for day in (each.effective_on, each.void_on) if day})
    tenures: list[Tenure] = []
    current = None
    for day in days:
        if (revision := governing(revisions, day)) == current:
            continue
        if current:
            tenures[-1].ends_on = day
        if current := revision:
            tenures.append(Tenure(sheet_id=current.sheet_id, revision=current, starts_on=day))
    return tenures
