"""Keeping the sheets that are in effect today in the site's search."""

from collections.abc import Collection
from datetime import timedelta

from django.db import transaction
from django.db.models import Q

from accounts.models import Commission
from dockets.search.index import index_page, unindex
from tariffs.books import lock_book
from tariffs.models import Book, Revision, Tenure
from tariffs.prose import plain

# How long the scheduler may have been stopped without a sheet's first day going unnoticed.
_CATCH_UP = timedelta(days=45)


def index_sheets(book: Book, sheet_ids: Collection[int]) -> None:
    """Index today's revision of each sheet, and remove any sheet that is not in effect."""
    utility = book.utility
    revisions = Revision.objects.filter(sheet__in=sheet_ids, discontinues=False)
    current = {r.sheet_id: r for r in revisions.in_effect_on(utility.commission.today()).whole()}
    for sheet_id in set(sheet_ids) - current.keys():
        unindex(f"sheet:{sheet_id}")
    for revision in current.values():
        assert revision.effective_on
        rates = (f"{rate}: {rate.written} {rate.per}." for rate in revision.rates)
        index_page(
            f"sheet:{revision.sheet_id}",
            commission=utility.commission,
            utility=utility,
            kind="sheet",
            title=f"{revision.sheet} ({revision.label})",
            text=" ".join([plain(revision.text), *rates]),
            url=utility.url("revision", revision.pk),
            day=revision.effective_on,
        )


def index_todays_sheets(commission: Commission) -> None:
    """Reindex the sheets that have recently taken effect or expired."""
    today = commission.today()
    lately = (today - _CATCH_UP, today)
    turned = Tenure.objects.filter(Q(starts_on__range=lately) | Q(ends_on__range=lately))
    for book in Book.objects.filter(utility__commission=commission):
        if sheets := set(turned.filter(sheet__schedule__book=book).values_list("sheet", flat=True)):
            with transaction.atomic():
                lock_book(book)
                index_sheets(book, sheets)
