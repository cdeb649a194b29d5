"""The acts of preparing a rate filing: starting it, entering its inputs and discarding it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db import transaction

from accounts.models import Division, Role, User, Utility
from accounts.profile.mechanisms import EFFECTIVE, Span
from accounts.roles import require_filer
from common.months import add_months, months_between
from common.record.files import store
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from common.web.uploads import Upload
from dockets.queues import clear_task, set_task
from filings.advice.drafting import discard_letter
from filings.rates.bills.monthly import as_charged
from filings.rates.entered import Entered, Plain
from filings.rates.fitting import is_in_unit_of
from filings.rates.mechanisms import (
    division_for,
    mechanism_of,
    rate_named,
    require_allowed_day,
    require_offered,
    version_for,
)
from filings.rates.models import RateFiling
from filings.rates.next_rows import rows_following
from filings.rates.precedents import inputs_carried, last_filing, precedents
from filings.rates.proposals import (
    calculate,
    flow_month_of,
    months_in,
    months_wanted,
    rates_before,
    rates_computed,
    require_usable,
    table_of,
)
from ratemaking.methods.inputs import Figure, Input, Rows
from ratemaking.methods.tables import read_figures, read_rows
from ratemaking.steps import Source
from tariffs.books import book_of, lock_book

# In place of a table's key, it stands for the list of a method's single figures.
FIGURES = "figures"
# After a longer gap than this, the month that follows the last filing's is no likely guess.
_MOST_MONTHS_BEHIND = 3


@transaction.atomic
def start_filing(
    utility: Utility, key: str, *, effective_on: date, division: Division | None = None, by: User
) -> RateFiling:
    """Start a draft filing, with the figures already in the record filled in.

    If there is already a draft for the same date and division, return that one.
    """
    require_filer(by, utility)
    mechanism = mechanism_of(utility.commission, key)
    require_offered(mechanism, utility)
    require_allowed_day(mechanism, effective_on)
    lock_book(book_of(utility))
    filing = RateFiling(
        utility=utility,
        division=division_for(mechanism, utility, division),
        mechanism_key=key,
        method_version=version_for(utility.commission, mechanism, effective_on),
        title=mechanism.title,
        effective_on=effective_on,
        started_by=by,
    )
    if draft := filing.in_series().filter(filed=False, effective_on=effective_on).first():
        return draft
    require_usable(filing)
    filing.packed_entries = pack(_known_already(filing))
    filing.save()
    _queue(filing)
    return filing


@transaction.atomic
def enter_inputs(
    filing: RateFiling,
    inputs: Mapping[str, object],
    *,
    effective_on: date | None = None,
    version: int | None = None,
    by: User,
) -> None:
    """Save a draft's inputs, which are given as in a case file and need not be complete.

    An input that is omitted keeps its value.
    """
    take_draft(filing, by)
    if version not in (None, filing.version):
        raise EditedMeanwhile("This calculation", filing.version)
    day = effective_on or filing.effective_on
    require_allowed_day(filing.mechanism, day)
    version_for(filing.utility.commission, filing.mechanism, day)  # One must be in effect.
    entered = filing.entered.retyped(filing.method.inputs, inputs)
    if (entered, day) != (filing.entered, filing.effective_on):
        filing.effective_on = day
        _save(filing, entered)


@transaction.atomic
def take_governing_version(filing: RateFiling, *, by: User) -> None:
    """Move a draft to the version of its method that governs its effective date.

    An input stays if that version has it in the same unit.
    """
    take_draft(filing, by)
    if not (version := filing.superseded_by):
        return
    before = filing.method.inputs
    filing.method_version = version
    require_usable(filing)
    kept, known = filing.entered.carried_over(before, filing.method.inputs), _known_already(filing)
    fresh = {p: s for p, s in known.sources.items() if p.partition("[")[0] not in kept.inputs}
    _save(filing, Entered(known.inputs | kept.inputs, fresh | kept.sources, kept.notes))


def upload_table(filing: RateFiling, key: str, upload: Upload, *, by: User) -> None:
    """Replace the table `key` from a file or, if `key` is FIGURES, the single figures it lists."""
    require_filer(by, filing.utility)
    tables = {item.key: item for item in filing.method.inputs if isinstance(item, Rows)}
    if key == FIGURES:
        imported = read_figures(filing.method, upload.data, upload.name)
    elif key in tables:
        imported = read_rows(tables[key], upload.data, upload.name)
    else:
        raise Refused(f"This filing has no table “{key:.60}”.")
    with transaction.atomic():
        take_draft(filing, by)
        kept = filing.files.create(file=store(upload.data), filename=upload.name)
        _save(filing, filing.entered.with_upload(key, imported, kept.get_absolute_url()))


@transaction.atomic
def claim_rates(filing: RateFiling, claims: Mapping[str, Decimal | None], *, by: User) -> None:
    """Request rates other than the computed ones, by output. Staff are shown each difference."""
    take_draft(filing, by)
    computed = rates_computed(filing, calculate(filing))
    if unknown := claims.keys() - computed.keys():
        raise Refused(f"This filing sets no rate “{min(unknown):.60}”.")
    filing.claims = {}
    for key, value in claims.items():
        if value is not None and value != computed[key].value:
            replace(computed[key], value=value).row(filing.utility)
            filing.claims[key] = f"{value:f}"
    filing.version += 1
    filing.save()
    _queue(filing)


@transaction.atomic
def discard_filing(filing: RateFiling, *, by: User) -> None:
    """Delete a draft filing and its draft letter."""
    take_draft(filing, by)
    if filing.letter:
        discard_letter(filing.letter, by=by)
    clear_task(draft_task(filing))
    filing.delete()


def take_draft(filing: RateFiling, by: User) -> None:
    """Check the filer, lock the tariff book, and reload a filing that must still be a draft."""
    require_filer(by, filing.utility)
    lock_book(book_of(filing.utility))
    if not RateFiling.objects.filter(pk=filing.pk).exists():
        raise Refused("This draft has been discarded.")
    filing.refresh_from_db()
    if filing.filed:
        raise Refused(
            f"This calculation was filed with {filing.letter} and cannot be changed. To correct it "
            "while it is pending, start another for the same date, to be filed as a supplement."
        )


def draft_task(filing: RateFiling) -> str:
    return f"rate-filing:{filing.pk}:draft"


def _save(filing: RateFiling, entered: Entered) -> None:
    """Save the inputs, and clear any requested rates, which were based on the old result."""
    filing.packed_entries, filing.claims = pack(entered), {}
    filing.version += 1
    filing.save()
    links = {source.link for source in entered.sources.values()}
    unused = [each.pk for each in filing.files.all() if each.get_absolute_url() not in links]
    filing.files.filter(pk__in=unused).delete()
    _queue(filing)


def _queue(filing: RateFiling) -> None:
    title = f"Complete the draft for {filing.utility.short_name}: {filing}"
    set_task(draft_task(filing), filing.utility, title, filing.get_absolute_url(), [Role.FILER])


def _known_already(filing: RateFiling) -> Entered:
    same_day = filing.in_series().standing().filter(effective_on=filing.effective_on).first()
    if same_day:  # It is a correction, so it starts with everything.
        return replace(inputs_carried(same_day, filing), notes={})
    declared, mechanism, last = filing.method.inputs, filing.mechanism, last_filing(filing)
    inputs: Plain = {
        item.key: item.usual for item in declared if isinstance(item, Input) and item.usual
    }
    sources = {}
    if last:
        standing = {item.key for item in declared if item.standing}
        before = inputs_carried(last, filing).inputs
        for key in standing & before.keys():
            inputs[key] = before[key]
            sources[key] = Source(citation=f"As in {last.letter}", link=last.get_absolute_url())
        if mechanism.flow_month != EFFECTIVE and (month := flow_month_of(last)):
            month = add_months(month, mechanism.every)
            if month < add_months(filing.effective_on, -_MOST_MONTHS_BEHIND):
                month = add_months(filing.effective_on, -1)
            inputs[mechanism.flow_month] = f"{month:%Y-%m}"
    for earlier in precedents(filing)[:1]:
        for carried in mechanism.carried:
            if figure := earlier.figures.text(carried.figure):
                inputs[carried.input] = figure
                sources[carried.input] = Source(citation=earlier.citation, link=earlier.link)
    for key, value in mechanism.fixed.items():
        inputs[key], sources[key] = f"{value:f}", Source(citation=mechanism.authority or "The rule")
    rates = rates_before(filing)
    for approved in mechanism.approved:
        rate = rate_named(approved, rates, filing.rated_division_id)
        item = filing.method[approved.input]
        if rate and isinstance(item, Figure) and is_in_unit_of(rate, item.measure):
            inputs[approved.input] = f"{as_charged(rate):f}"
            sources[approved.input] = rate.given.source
    for covers in mechanism.covers:
        months = months_wanted(covers, filing.effective_on)
        if covers.span is Span.AFTER_LAST and last and (had := months_in(last, covers.table)):
            months = months_between(add_months(had[-1], 1), add_months(had[-1], covers.count))
        if months:
            column = table_of(filing, covers.table).columns[0]
            inputs[covers.table] = [{column.key: column.plain(month)} for month in months]
    if last and filing.method_version_id:
        inputs = dict(rows_following(last, filing)) | inputs
    return Entered(inputs, sources)
