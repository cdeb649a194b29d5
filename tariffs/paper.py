"""Entering a change of rates that a utility filed on paper, on the sheets that show those rates."""

from collections.abc import Sequence
from copy import copy
from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import User, Utility
from accounts.roles import AUDIT_STAFF, require
from common.refusals import Refused
from common.wording import long_date
from tariffs.amending import settle
from tariffs.books import lock_book
from tariffs.drafts import with_rate
from tariffs.lags import lags_of
from tariffs.loading import Page, enter_pages
from tariffs.models import Book, Rate, Revision, Sheet
from tariffs.sources import keep_source


@transaction.atomic
def enter_ordered_factors(utility: Utility, *, citation: str, by: User) -> int:
    """Put each ordered factor that the tariff lacks into it, and return how many there were."""
    require(by, utility.commission, *AUDIT_STAFF)
    book = locked_book(utility)
    if not (lags := lags_of(utility)):
        raise Refused("The tariff already shows every factor that has been ordered.")
    rates = []
    for lag in lags:
        rate, order = copy(lag.ordered.rate), lag.ordered.rate.source
        words = f"{citation}, under the {order.citation}"
        rate.source = keep_source(utility.commission, words, by, link=order.link)
        rate.effective_on = lag.ordered.starts_on
        rate.save()
        rates.append(rate)
    if book:
        revise_sheets(book, rates, citation)
    summary = f"Entered the ordered factors of {utility}, as filed on paper"
    record(utility.commission, by, "rates.imported", summary, citation=citation)
    return len(rates)


def locked_book(utility: Utility) -> Book | None:
    """Lock the utility's book, if it has one."""
    if book := Book.objects.filter(utility=utility).first():
        lock_book(book)
    return book


def revise_sheets(book: Book, rates: Sequence[Rate], citation: str) -> None:
    """Give each sheet a new revision from the day on which a saved rate changes what it shows."""
    for day in sorted({rate.effective_on for rate in rates if rate.effective_on}):
        changes = [rate for rate in rates if rate.effective_on == day]
        revisions = Revision.objects.filter(amendment__book=book)
        standing = list(revisions.in_effect_on(day).whole())
        old = {rate for each in standing for rate in each.rates if _is_changed(rate, changes)}
        # A later sheet that staff loaded may only carry the old rate forward. A filed one stands.
        loaded = revisions.filter(amendment__docket=None, effective_on__gt=day)
        later = list(loaded.filter(lines__rate__in=old, tenures__isnull=False).distinct().whole())
        _revise(book, standing, old, changes, day, citation)
        for revision in later:
            assert revision.effective_on
            _revise(book, [revision], old, changes, revision.effective_on, citation)


def _is_changed(shown: Rate, changes: Sequence[Rate]) -> bool:
    return not shown.flow_month and any(
        new.succeeds(shown) and (new.series, new.value) != (shown.series, shown.value)
        for new in changes
    )


def _revise(
    book: Book,
    revisions: Sequence[Revision],
    old: set[Rate],
    changes: Sequence[Rate],
    day: date,
    citation: str,
) -> None:
    pages: list[tuple[Sheet, Page]] = []
    for revision in revisions:
        if not (replaced := old.intersection(revision.rates)):
            continue
        if revision.amendment.docket_id and revision.effective_on == day:
            raise Refused(
                f"{revision} was filed on this site and took effect on {long_date(day)}. "
                "Only another filing can change it as of that date."
            )
        rates = list(revision.rates)
        for new in changes:
            if any(map(new.succeeds, replaced)):
                rates = with_rate(rates, new, months_shown=1)
        pages.append((revision.sheet, Page(revision.text, rates=rates)))
    if pages:
        load = changes[0].source if changes[0].source.utility_id else None
        amendment = enter_pages(book, pages, day, citation, load)
        settle(book, amendment.revisions.all(), state=Revision.State.APPROVED)
