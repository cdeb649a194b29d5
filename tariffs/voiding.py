"""Voiding a load of rates or sheets that was made by mistake."""

from django.db import transaction
from django.db.models import Count, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from accounts.history import record
from accounts.models import User, Utility
from accounts.roles import STAFF, require
from common.refusals import Refused
from tariffs.amending import settle
from tariffs.models import Amendment, Book, Rate, RateLine, RateSource, Revision, Sheet, Voiding
from tariffs.paper import locked_book
from tariffs.searching import index_sheets


def loads_of(utility: Utility) -> QuerySet[RateSource]:
    """List what staff have loaded into the utility's tariff, newest first, void or not."""
    return every_load().filter(utility=utility).order_by("-pk")


def every_load() -> QuerySet[RateSource]:
    """Select the sources that are loads, each with its `rate_count` and its `sheet_count`."""
    rates = Rate.objects.filter(source=OuterRef("pk")).values("source")
    sheets = Revision.objects.filter(amendment__source=OuterRef("pk")).values("amendment__source")
    counts = {
        name: Coalesce(Subquery(rows.annotate(count=Count("pk")).values("count")), 0)
        for name, rows in (("rate_count", rates), ("sheet_count", sheets))
    }
    title = Subquery(sheets.order_by("pk").values("sheet__schedule__title")[:1])
    loads = RateSource.objects.exclude(utility=None).annotate(**counts, first_schedule=title)
    return loads.select_related("commission", "utility__commission", "voiding")


@transaction.atomic
def void_load(load: RateSource, *, reason: str, by: User) -> Voiding:
    """Take a load's rates and sheets out of the tariff, as if they had never been loaded.

    Its rows and its file stay on the record. What it had replaced is in effect again, and every
    audit or calculation that read it becomes stale.
    """
    require(by, load.commission, *STAFF)
    if not (utility := load.utility):
        raise Refused("Only a load can be voided. These rates came from a filing or an order.")
    if not reason.strip():
        raise Refused("Give the reason for voiding the load.", field="reason")
    book = locked_book(utility)
    if Voiding.objects.filter(source=load).exists():
        raise Refused("This load has already been voided.")
    if book:
        _take_out_of(book, load)
    voiding = Voiding.objects.create(source=load, reason=reason, voided_by=by)
    summary = f"Voided the load of {load} for {utility}"
    record(load.commission, by, "load.voided", summary, load=load.pk, reason=reason)
    return voiding


def _take_out_of(book: Book, load: RateSource) -> None:
    revisions = Revision.objects.filter(amendment__book=book)
    own = revisions.filter(amendment__source=load)
    lines = RateLine.objects.filter(Q(rate__source=load) | Q(source=load)).exclude(revision__in=own)
    lines = lines.filter(revision__void_on=None)
    _refuse_if_built_on(load, own, lines)
    drafts = revisions.filter(state=Revision.State.DRAFT)
    for revision in own:
        drafts.filter(based_on=revision).update(based_on=revision.cancels)
    drafts.filter(lines__in=lines).update(marks={}, version=F("version") + 1)
    sheet_ids = set(lines.values_list("revision__sheet", flat=True))
    lines.delete()
    index_sheets(book, sheet_ids)
    settle(book, own, state=Revision.State.VOID, void_on=F("effective_on"))
    # A leaf's number is free again for the load that corrects this one.
    emptied = Sheet.objects.filter(revisions__in=own).exclude(revisions__in=revisions.public())
    emptied.update(leaf="")


def _refuse_if_built_on(
    load: RateSource, own: QuerySet[Revision], lines: QuerySet[RateLine]
) -> None:
    shown = Revision.objects.filter(lines__in=lines)
    relying = Q(pk__in=shown) | Q(based_on__in=shown) | Q(based_on__in=own) | Q(cancels__in=own)
    standing = Revision.objects.public().filter(relying, void_on=None)
    if filing := Amendment.objects.filter(revisions__in=standing).exclude(docket=None).first():
        raise Refused(
            f"{filing.name} was filed on the basis of this load. "
            "Only another filing can correct the tariff now."
        )
    for line in lines.select_related("source", "revision__amendment__source"):
        placed_by = line.source or line.revision.amendment.source
        if placed_by not in (None, load):
            raise Refused(
                f"The load of {placed_by} placed rates from this load on {line.revision}. "
                "Void that load first."
            )
