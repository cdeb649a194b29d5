"""Giving revisions their numbers: from one serial, or as revisions of leaves."""

from collections.abc import Sequence

from django.db.models import Max

from tariffs.models import Book, Revision, Schedule, Sheet


def assign_numbers(book: Book, revisions: Sequence[Revision]) -> None:
    """Number the revisions in this order without saving, so that a preview can do the same."""
    filed = Revision.objects.public().filter(sheet__in=[each.sheet_id for each in revisions])
    last = dict(filed.values_list("sheet").annotate(last=Max("ordinal")))
    leaves = [] if book.is_serial else leaves_of(book)
    for revision in revisions:
        sheet = revision.sheet
        revision.ordinal = last.get(sheet.pk, -1) + 1
        if sheet.schedule.kind == Schedule.Kind.STATEMENT:
            revision.number = str(revision.ordinal + 1)
        elif book.is_serial:
            revision.number = f"{book.next_serial}{book.suffix}"
            book.next_serial += 1
        else:
            if not sheet.leaf:
                sheet.leaf = _free_leaf(sheet, leaves)
                leaves.append((sheet.schedule_id, sheet.leaf))
            revision.number = sheet.leaf
        revision.label = label_of(book, revision)


def label_of(book: Book, revision: Revision) -> str:
    """Write a revision's full name, such as `Revised 1204` or `Leaf 12, Revision 3`."""
    schedule = revision.sheet.schedule
    if schedule.kind == Schedule.Kind.STATEMENT:
        return f"{schedule.code} Statement No. {revision.number}"
    if book.is_serial:
        return f"{'Revised' if revision.ordinal else 'Original'} {revision.number}"
    return f"{book.rules.sheet} {revision.number}, Revision {revision.ordinal}"


def leaves_of(book: Book) -> list[tuple[int, str]]:
    """List the schedule id and the number of each numbered leaf."""
    sheets = Sheet.objects.filter(schedule__book=book).exclude(leaf="")
    return list(sheets.order_by("position").values_list("schedule", "leaf"))


def _free_leaf(sheet: Sheet, leaves: list[tuple[int, str]]) -> str:
    """A leaf that goes between two others takes a decimal: 12.1 follows 12."""
    wholes = {int(leaf.partition(".")[0]) for _, leaf in leaves}
    own = [leaf for schedule, leaf in leaves if schedule == sheet.schedule_id]
    if not own:
        return str(max(wholes, default=0) + 1)
    whole = int(own[-1].partition(".")[0])
    if whole + 1 not in wholes:
        return str(whole + 1)
    parts = (leaf.partition(".") for _, leaf in leaves)
    return f"{whole}.{max(int(part or 0) for w, _, part in parts if int(w) == whole) + 1}"
