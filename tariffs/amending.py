"""Entering revisions in the book, and dating them. Acts call these with the book locked."""

from collections.abc import Collection, Sequence
from copy import copy
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from accounts.hooks import inputs_changed
from accounts.models import Commission
from tariffs.books import lock_book
from tariffs.conforming import conform_sheets
from tariffs.contents import contents_text, listing_sheet
from tariffs.drafts import mark
from tariffs.models import Amendment, Book, Revision, Schedule, Sheet
from tariffs.numbering import assign_numbers
from tariffs.searching import index_sheets
from tariffs.tenures import governing, rebuild_tenures


def standing_on(book: Book, day: date, ignoring: Collection[int] = ()) -> dict[int, Revision]:
    """Map each sheet's id to its revision in effect, disregarding the revisions in `ignoring`."""
    revisions = Revision.objects.filter(amendment__book=book).placed()
    standing = {each.sheet_id: each for each in revisions.in_effect_on(day)}
    for sheet_id in [key for key, each in standing.items() if each.pk in ignoring]:
        del standing[sheet_id]
        if other := governing(revisions.filter(sheet=sheet_id).exclude(pk__in=ignoring), day):
            standing[sheet_id] = other
    return standing


def as_it_would_be_filed(
    amendment: Amendment,
    day: date,
    *,
    replacing: Collection[int] = (),
    beside: Sequence[Revision] = (),
) -> list[Revision]:
    """Number and mark a draft's revisions, and add the tables of contents that they affect.

    Nothing is saved. For a supplement, `replacing` are all the earlier letter's revisions, and
    `beside` those of them that stay.
    """
    book = amendment.book
    standing = standing_on(book, day, replacing)
    drafts = amendment.revisions.whole().in_order()
    tables = [each.sheet for each in standing.values() if each.sheet.is_contents]
    touched = {listing_sheet(each.sheet.schedule, tables) for each in drafts} - {None}
    touched |= {listing_sheet(sheet.schedule, tables) for sheet in touched if sheet}
    # The general table lists the others, so it takes the last number.
    contents = [
        Revision(amendment=amendment, sheet=sheet, based_on=standing[sheet.pk])
        for sheet in sorted(filter(None, touched), key=lambda sheet: sheet.order, reverse=True)
    ]
    revisions = [*drafts, *contents]
    assign_numbers(copy(book), revisions)
    after = standing | {each.sheet_id: each for each in (*beside, *revisions)}
    in_book = sorted((r for r in after.values() if not r.discontinues), key=lambda r: r.sheet.order)
    for revision in contents:
        revision.text = contents_text(revision.sheet, in_book)
    for revision in revisions:
        revision.cancels = standing.get(revision.sheet_id)
    mark(amendment, revisions)
    return revisions


def enter(amendment: Amendment, revisions: Sequence[Revision]) -> None:
    """Save the revisions from `as_it_would_be_filed` as pending, with their final numbers."""
    book = amendment.book
    assign_numbers(book, revisions)
    stamp(amendment)
    for revision in revisions:
        revision.state = Revision.State.PENDING
        revision.save()
    Sheet.objects.bulk_update([revision.sheet for revision in revisions], ["leaf"])


def stamp(amendment: Amendment) -> None:
    """Give an amendment its place in the order of filing and a copy of the book's headings."""
    book = amendment.book
    book.amendments_entered += 1
    book.save()
    amendment.sequence, amendment.company = book.amendments_entered, book.utility.name
    amendment.designation, amendment.issuer = book.designation, book.issuer
    amendment.save()


def settle(book: Book, revisions: QuerySet[Revision], **changes: object) -> None:
    """Change the state or the dates of filed revisions, and update the book to match.

    Any sheet that repeats changes that are no longer in effect is conformed.
    """
    assert changes.keys() <= {"state", "effective_on", "void_on", "resolution"}
    sheet_ids = set(revisions.values_list("sheet", flat=True))
    dates = dict(revisions.values_list("pk", "effective_on"))
    revisions.update(**changes)
    today, void_on = book.utility.commission.today(), changes.get("void_on")
    conform_sheets(
        book, sheet_ids, max(void_on, today) if isinstance(void_on, date) else today, dates
    )
    rebuild_tenures(sheet_ids)
    index_sheets(book, sheet_ids)
    inputs_changed(book.utility.commission)


def conform_books(commission: Commission) -> None:
    """Conform any sheet that an earlier release left with a failed filing's changes."""
    failed = (Revision.State.REJECTED, Revision.State.WITHDRAWN)
    heirs = Revision.objects.filter(void_on=None, based_on__state__in=failed)
    heirs = heirs.exclude(sheet__schedule__kind=Schedule.Kind.CONTENTS)
    books = Book.objects.filter(utility__commission=commission)
    for book in books.filter(pk__in=heirs.values("amendment__book")):
        with transaction.atomic():
            lock_book(book)
            settle(book, heirs.filter(amendment__book=book))
