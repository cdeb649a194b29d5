"""Opening a utility's book, and giving it schedules and sheets."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import Max

from accounts.history import record
from accounts.models import Commission, User, Utility
from accounts.profile.tariffs import Tariffs
from accounts.roles import STAFF, require, require_filer
from common.refusals import Refused
from tariffs.models import Book, Revision, Schedule, Sheet

HEADINGS = ("designation", "utility_number", "issuer")
NUMBERS = ("suffix", "next_serial", "next_letter")


def tariff_rules(commission: Commission) -> Tariffs:
    """Return the commission's rules for tariffs, or refuse if its profile has none."""
    if not commission.profile.tariffs:
        raise Refused(f"The {commission} does not maintain tariffs on this site.")
    return commission.profile.tariffs


def book_of(utility: Utility) -> Book:
    """Return the utility's tariff book, creating an empty one if necessary."""
    rules = tariff_rules(utility.commission)
    defaults = {"numbering": rules.numbering, "designation": rules.designation}
    book = Book.objects.get_or_create(utility=utility, defaults=defaults)[0]
    book.utility = utility
    return book


def lock_book(book: Book) -> None:
    """Make other acts on this book wait. Take it before the lock of any docket."""
    fresh = Book.objects.select_for_update().get(pk=book.pk)
    for name in (*HEADINGS, *NUMBERS, "amendments_entered"):
        setattr(book, name, getattr(fresh, name))


@transaction.atomic
def revise_book(utility: Utility, details: Mapping[str, Any], *, by: User) -> Book:
    """Change a book's headings or next numbers. Sheets already filed are not affected.

    The keys of `details` must be in `HEADINGS` or `NUMBERS`. Only staff may change the numbers.
    """
    require_filer(by, utility, *STAFF)
    if not details.keys() <= set(HEADINGS):
        require(by, utility.commission, *STAFF)
    book = book_of(utility)
    lock_book(book)
    for name in ("next_serial", "next_letter"):
        if details.get(name, getattr(book, name)) < getattr(book, name):
            raise Refused(
                f"Numbers cannot be reused. Enter {getattr(book, name)} or higher.", field=name
            )
    for name, value in details.items():
        setattr(book, name, value)
    book.save()
    record(utility.commission, by, "book.revised", f"Set up the tariff of {utility}", **details)
    return book


def schedule_of(book: Book, code: str, title: str, kind: str = Schedule.Kind.RATES) -> Schedule:
    """Find or create the schedule with this code. It is public once it has a filed sheet."""
    if kind == Schedule.Kind.CONTENTS:
        raise Refused(
            "Tables of contents are generated automatically. Choose another kind.", field="kind"
        )
    schedule = book.schedules.filter(code__iexact=code).first()
    if schedule and schedule.kind == Schedule.Kind.CONTENTS:
        raise Refused(f"The code {code} belongs to a table of contents.", field="code")
    if schedule and _is_in_use(schedule):
        return schedule
    if not title:
        raise Refused(f"{code} is not in the tariff yet. Enter a title for it.", field="title")
    details = {"title": title, "kind": kind}
    return book.schedules.update_or_create(
        code=schedule.code if schedule else code, defaults=details
    )[0]


def _is_in_use(schedule: Schedule) -> bool:
    void = Revision.State.VOID
    return Revision.objects.filter(sheet__schedule=schedule).exclude(state=void).exists()


def contents_sheet(book: Book, lists: str = "") -> Sheet:
    """Find or create the table of contents for one kind of schedule, or the general one."""
    title = f"Table of Contents: {Schedule.Kind(lists).label}s" if lists else "Table of Contents"
    schedule = book.schedules.get_or_create(
        kind=Schedule.Kind.CONTENTS,
        lists=lists,
        defaults={"code": f"(contents) {lists}".strip(), "title": title},
    )[0]
    return schedule.sheets.get_or_create(position=1)[0]


def next_sheet(schedule: Schedule) -> Sheet:
    """Create a sheet at the end of a schedule."""
    last = schedule.sheets.aggregate(last=Max("position"))["last"] or 0
    return schedule.sheets.create(position=last + 1)
