"""Loading an existing tariff's rates from a table, onto loaded sheets or with their own dates."""

import re
from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Division, User, Utility
from accounts.roles import STAFF, require
from common.refusals import Refused
from common.spreadsheets import Answers, Remarks, Review, Row
from common.web.uploads import Upload
from common.wording import listed, long_date
from ratemaking.billing.tables import MAX_RATES, RATES, StatedRate, check_sets, read_rows
from tariffs.books import book_of, lock_book
from tariffs.charges import rated
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.models import Rate, RateLine, Revision
from tariffs.pricing import NewRate, same_price, same_terms
from tariffs.searching import index_sheets
from tariffs.sources import keep_source

__all__ = ["MAX_RATES", "RATES", "conflict_with_sheets", "load_rates"]


def load_rates(
    utility: Utility,
    upload: Upload,
    *,
    citation: str,
    by: User,
    answers: Answers | None = None,
    remarks: Remarks | None = None,
) -> int:
    """Load a table of rates, and return how many it had. One faulty row refuses them all."""
    require(by, utility.commission, *STAFF)
    review = Review(upload.name, answers)
    known = utility.rates.filter(source__voiding=None).values_list("component", flat=True)
    table = read_rows(upload.data, review, known.distinct())
    divisions = {division.name.casefold(): division for division in utility.divisions.all()}
    with transaction.atomic():
        book = book_of(utility)
        lock_book(book)
        source = keep_source(utility.commission, citation, by, upload, loaded_for=utility)
        periods, seen = rate_periods(utility), set()
        loaded = list(Revision.objects.filter(amendment__book=book).public().whole())
        built_on = set(
            Revision.objects.filter(based_on__in=loaded).values_list("based_on", flat=True)
        )
        for stated in table.rates:
            row = stated.row
            try:
                rate = _new_rate(stated, divisions).row(utility, source)
                sheets = _sheets(row, loaded, built_on)
                if (identity := (rate.key, row.day("effective"))) in seen:
                    raise Refused(
                        f"{rate} appears twice with this effective date.", field="component"
                    )
                seen.add(identity)
                _enter(rate, row.day("effective"), sheets, periods)
            except Refused as refusal:
                review.refuse(str(refusal), row.place(refusal.field or "rate"))
        review.problems.sort(key=lambda problem: problem.row or 0)
        review.stop_if_refused()
        check_sets(table, review, rated(periods))
        index_sheets(book, {revision.sheet_id for revision in loaded})
        summary = f"Loaded tariff rates for {utility} from {upload.name}"
        facts = {"sha256": source.file_id, **({"answers": answers} if answers else {})}
        record(utility.commission, by, "rates.imported", summary, **facts)
    if remarks:
        remarks.notes += table.notes
    return len(table.rates)


def conflict_with_sheets(rate: Rate, periods: Sequence[RatePeriod]) -> str:
    """Explain why a rate cannot be loaded, if a sheet shows another figure on its date."""
    assert rate.effective_on
    for period in periods:
        shown = period.rate
        rivals = shown.succeeds(rate) and shown.flow_month == rate.flow_month
        on_sheet = period.revision_id and period.covers(rate.effective_on)
        is_same = (shown.series, shown.value) == (rate.series, rate.value)
        agrees = (
            is_same and same_terms(shown, rate)
            if shown.scope or rate.scope or rate.last_day
            else shown.value == rate.value
        )
        if rivals and on_sheet and not agrees:
            return (
                f"On {long_date(rate.effective_on)} a sheet of the tariff shows {shown.written} "
                f"for {shown}. Only a filing can change it."
            )
    return ""


def _enter(rate: Rate, day: date, sheets: list[Revision], periods: Sequence[RatePeriod]) -> None:
    rate.effective_on = day
    if conflict := conflict_with_sheets(rate, periods):
        raise Refused(conflict)
    if not sheets:
        rate.save()
        return
    known = next((p.rate for p in periods if same_price(p.rate, rate) and p.covers(day)), None)
    if not known:
        rate.effective_on = None
        rate.save()
    for revision in sheets:
        placed = {"source": rate.source}
        RateLine.objects.get_or_create(revision=revision, rate=known or rate, defaults=placed)


def _new_rate(stated: StatedRate, divisions: Mapping[str, Division]) -> NewRate:
    customer_class, service, name = stated.payer
    if name and name.casefold() not in divisions:
        known = f"{listed(divisions.values())}, or " if divisions else ""
        raise Refused(f"“{name}” is not a division. Use {known}none.", field="division")
    place = stated.row.place("rate")
    return NewRate.of(
        stated.charge,
        component=stated.component,
        rider=stated.rider,
        division=divisions.get(name.casefold()),
        customer_class=customer_class,
        service=service,
        in_cents=stated.in_cents,
        flow_month=stated.flow_month,
        is_confirmed=stated.is_confirmed,
        sheet=place.sheet,
        cell=place.cell,
    )


def _sheets(row: Row, revisions: Sequence[Revision], built_on: set[int | None]) -> list[Revision]:
    day, found = row.day("effective"), []
    for name in filter(None, map(str.strip, re.split("[;,]", row.text("sheet").casefold()))):
        named = (each for each in revisions if name == _name(each).casefold())
        revision = next((each for each in named if each.effective_on == day), None)
        if not revision:
            words = f"The tariff has no sheet {name.upper()} that took effect on {long_date(day)}."
            raise Refused(f"{words} Load the sheet first, or correct the date.", field="sheet")
        if revision.amendment.docket_id or revision.pk in built_on:
            raise Refused(f"{revision} is part of a filing and cannot be changed.", field="sheet")
        found.append(revision)
    return found


def _name(revision: Revision) -> str:
    schedule = revision.sheet.schedule
    return schedule.code if schedule.kind == schedule.Kind.STATEMENT else revision.number
