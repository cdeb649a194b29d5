"""Loading OpenEI's URDB records into a book, and writing a class's rates as one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.utils.text import Truncator

from accounts.models import User, Utility
from accounts.roles import STAFF, require
from common.refusals import Refused
from common.spreadsheets import Review
from common.spreadsheets.text import one_line
from common.web.uploads import Upload
from common.wording import long_date
from ratemaking.billing.succession import customer_among, in_force, paid_by
from ratemaking.billing.urdb import UrdbTariff, read_records, to_record
from ratemaking.errors import CannotCalculate
from tariffs.books import book_of, lock_book
from tariffs.charges import rated
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.drafts import MAX_RATES_ON_A_SHEET
from tariffs.loading import Page, load_sheets
from tariffs.models import Book, Rate, RateSource, Revision
from tariffs.pricing import NewRate, storable
from tariffs.prose import literal
from tariffs.sources import keep_source

MAX_RECORDS = 100

_LONGEST_CLASS = 100
_NOTES_ON_A_SHEET = 20


@dataclass(frozen=True)
class _Entry:
    """A record as it is to enter the book."""

    tariff: UrdbTariff
    customer_class: str
    first_day: date


def load_urdb(
    utility: Utility,
    upload: Upload,
    *,
    citation: str,
    customer_class: str = "",
    effective_on: date | None = None,
    by: User,
) -> RateSource:
    """Load each record as a class of customer with a rate schedule of its own.

    A later record of the same name revises that schedule. One faulty record refuses them all.
    """
    require(by, utility.commission, *STAFF)
    review = Review(upload.name)
    entries = _entries(upload.data, customer_class, effective_on, review)
    review.stop_if_refused()
    with transaction.atomic():
        book = book_of(utility)
        lock_book(book)
        source = keep_source(utility.commission, citation, by, upload, loaded_for=utility)
        periods = rate_periods(utility)
        for entry in sorted(entries, key=lambda each: each.first_day):
            try:
                _load(entry, book, source, periods, by)
            except Refused as refusal:
                review.refuse(f"Record {entry.tariff.label}: {refusal}")
        review.stop_if_refused()
    return source


def urdb_record(
    utility: Utility, day: date, customer_class: str = "", service: str = "", division: str = ""
) -> dict[str, Any]:
    """Write what a customer pays on `day`, in every season, as a URDB record.

    Raises `Refused`, naming each charge that a record cannot hold.
    """
    mechanisms = utility.commission.profile.mechanisms
    unbilled = {name.casefold() for name in (mechanisms.bills.not_billed if mechanisms else ())}
    periods = (each for each in rate_periods(utility) if each.covers(day))
    rates = rated(each for each in periods if each.rate.series.component not in unbilled)
    if not rates:
        raise Refused(f"No rate of {utility.short_name} was in effect on {long_date(day)}.")
    try:
        customer = customer_among([payer for payer, _ in rates], customer_class, service, division)
        charges = [each for each in paid_by(customer, rates) if in_force(each, day)]
        for charge in charges:
            if isinstance(rate := charge.reference, Rate) and rate.doubt:
                raise Refused(rate.doubt)
        return to_record(
            charges,
            name=", ".join(filter(None, customer)) or "All customers",
            utility=utility.name,
            first_day=max(each.first_day or day for each in charges),
            last_day=min((each.last_day for each in charges if each.last_day), default=None),
        )
    except CannotCalculate as fault:
        raise Refused(str(fault)) from None


def _entries(content: bytes, named: str, day: date | None, review: Review) -> list[_Entry]:
    try:
        records = read_records(content)
    except CannotCalculate as fault:
        raise Refused(str(fault), field="file") from None
    if len(records) > MAX_RECORDS:
        words = f"The file has {len(records):,} records. Load at most {MAX_RECORDS} at a time."
        raise Refused(words, field="file")
    if named and len(records) > 1:
        words = "The file has several records, and each becomes a class with the record's name."
        raise Refused(f"{words} Leave the class blank.", field="customer_class")
    entries = []
    for record in records:
        try:
            tariff = record.tariff()
            if not (first_day := day or tariff.first_day):
                raise CannotCalculate(
                    "It has no startdate. Enter the date on which it took effect."
                )
            entries.append(
                _Entry(tariff, named or _class_name(tariff.name or tariff.label), first_day)
            )
        except CannotCalculate as fault:
            review.refuse(f"Record {record.label}: {fault}")
    return _told_apart(entries)


def _told_apart(entries: Sequence[_Entry]) -> list[_Entry]:
    """Records of one name are versions of a tariff, unless of one date or of two utilities."""
    days = Counter((each.customer_class.casefold(), each.first_day) for each in entries)
    owners = Counter(
        name for name, _ in {(e.customer_class.casefold(), e.tariff.utility) for e in entries}
    )
    return [
        replace(each, customer_class=_class_name(f"{each.tariff.name} ({each.tariff.label})"))
        if days[name, each.first_day] > 1 or owners[name] > 1
        else each
        for each in entries
        for name in [each.customer_class.casefold()]
    ]


def _class_name(name: str) -> str:
    """Two long names that begin alike stay different when they are shortened."""
    if len(name := one_line(name)) <= _LONGEST_CLASS:
        return name
    return f"{name[: _LONGEST_CLASS - 10].rstrip()}… ({sha256(name.encode()).hexdigest()[:6]})"


def _load(
    entry: _Entry, book: Book, source: RateSource, periods: Sequence[RatePeriod], by: User
) -> None:
    tariff, name = entry.tariff, entry.customer_class
    schedule = book.schedules.filter(title__iexact=name, code__startswith="URDB ").first()
    own = set(Revision.objects.filter(sheet__schedule=schedule).values_list("pk", flat=True))
    for period in periods:
        is_rival = period.rate.series.customer_class == name.casefold()
        if (
            is_rival
            and period.revision_id not in own
            and entry.first_day < (period.ends_on or date.max)
        ):
            raise Refused(
                f"The class “{name}” already has rates, such as {period.rate.name}, which would be "
                "billed in addition to these. Give the record another class."
            )
    notes = list(tariff.notes[:_NOTES_ON_A_SHEET])
    if (last_day := tariff.last_day) and last_day < entry.first_day:
        notes.append(
            f"Its enddate, {long_date(last_day)}, was ignored because it precedes the effective "
            "date."
        )
        last_day = None
    rates = Rate.objects.bulk_create(
        NewRate.of(
            charge,
            value=storable(charge.price),
            customer_class=name,
            last_day=last_day,
            sheet=f"record {tariff.label}",
            is_confirmed=True,
        ).row(book.utility, source)
        for charge in tariff.charges
    )
    # Every sheet of an earlier version is revised, so that none of its rates stays in effect.
    count = max(-(-len(rates) // MAX_RATES_ON_A_SHEET), schedule.sheets.count() if schedule else 0)
    shown = [rates[n * MAX_RATES_ON_A_SHEET :][:MAX_RATES_ON_A_SHEET] for n in range(count)]
    pages = [Page(_text(tariff, notes), rates=shown[0])]
    pages += [
        Page("Continued." if each else "Reserved for future use.", rates=each) for each in shown[1:]
    ]
    codes = {code.upper() for code in book.schedules.values_list("code", flat=True)}
    free = next(f"URDB {n}" for n in range(1, len(codes) + 2) if f"URDB {n}" not in codes)
    load_sheets(
        book.utility,
        pages,
        code=schedule.code if schedule else free,
        title=name,
        effective_on=entry.first_day,
        citation=source.citation,
        source=source,
        by=by,
    )


def _text(tariff: UrdbTariff, notes: Sequence[str]) -> str:
    named = ", ".join(filter(None, (tariff.name, tariff.utility)))
    origin = f"These rates are from record {tariff.label} of the OpenEI Utility Rate Database"
    parts = [literal(Truncator(f"{origin} ({named})." if named else f"{origin}.").chars(1_000))]
    parts += ["# Rates", "{rates}", *["# Notes on the record"] * bool(notes)]
    return "\n\n".join([*parts, *(literal(Truncator(note).chars(400)) for note in notes)])
