"""Loading the sheets of a tariff that a utility had before this site."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import User, Utility
from accounts.roles import STAFF, require
from common.record.models import StoredFile
from common.refusals import Refused
from common.wording import counted, long_date
from tariffs.amending import settle, stamp, standing_on
from tariffs.books import book_of, contents_sheet, lock_book, schedule_of
from tariffs.contents import contents_text
from tariffs.drafts import show_rates
from tariffs.models import Amendment, Book, Rate, RateSource, Revision, Schedule, Sheet
from tariffs.numbering import assign_numbers, label_of, leaves_of
from tariffs.prose import MAX_CHARACTERS
from tariffs.sources import keep_source
from tariffs.tenures import sheets_on

MAX_SHEETS = 1_000
_NUMBER = re.compile(
    r"(?P<revised>revised\s+|original\s+)?(?P<number>(?P<whole>\d{1,8})(?:\.\d{1,3})?)"
    r"(?P<suffix>-[a-z]{1,4})?(?:[\s,]+rev(?:ision|\.)?\s*(?P<ordinal>\d{1,4}))?",
    re.IGNORECASE | re.ASCII,
)


@dataclass(frozen=True)
class Page:
    text: str
    # As printed: `Revised 41838-G`, or `12 revision 3` for a leaf. Blank takes the next number.
    number: str = ""
    # Saved rows that the sheet is to show.
    rates: Sequence[Rate] = ()
    scan: StoredFile | None = None
    scan_page: int = 0


@transaction.atomic
def load_sheets(
    utility: Utility,
    pages: Sequence[Page],
    *,
    code: str,
    title: str,
    kind: str = Schedule.Kind.RATES,
    effective_on: date,
    citation: str,
    by: User,
    first_position: int = 1,
    source: RateSource | None = None,
) -> list[Revision]:
    """Load the existing sheets of one schedule as approved revisions.

    Loading a schedule again with another date adds earlier or later revisions of its sheets.
    """
    require(by, utility.commission, *STAFF)
    if not 0 < len(pages) <= MAX_SHEETS:
        raise Refused(f"Load from 1 to {MAX_SHEETS:,} sheets at a time.")
    book = book_of(utility)
    lock_book(book)
    schedule = schedule_of(book, code, title, kind)
    positions = range(first_position, first_position + len(pages))
    sheets = [schedule.sheets.get_or_create(position=position)[0] for position in positions]
    source = source or keep_source(utility.commission, citation, by, loaded_for=utility)
    amendment = _enter(book, list(zip(sheets, pages, strict=True)), effective_on, source)
    settle(book, amendment.revisions.all(), state=Revision.State.APPROVED)
    summary = f"Loaded {counted(len(pages), 'sheet')} of {schedule} for {utility}"
    record(utility.commission, by, "sheets.loaded", summary, citation=citation)
    return amendment.revisions.whole().in_order()


@transaction.atomic
def load_contents(
    utility: Utility,
    *,
    lists: str = "",
    number: str = "",
    effective_on: date,
    citation: str,
    by: User,
) -> Revision:
    """Add a table of contents to the book. Every later filing revises it."""
    require(by, utility.commission, *STAFF)
    book = book_of(utility)
    lock_book(book)
    sheet = contents_sheet(book, lists)
    source = keep_source(utility.commission, citation, by, loaded_for=utility)
    amendment = _enter(book, [(sheet, Page("", number))], effective_on, source)
    revision = amendment.revisions.get()
    others = [each for each in sheets_on(book, effective_on) if each.sheet != sheet]
    revision.text = contents_text(sheet, sorted([*others, revision], key=lambda r: r.sheet.order))
    revision.save()
    settle(book, amendment.revisions.all(), state=Revision.State.APPROVED)
    record(utility.commission, by, "sheets.loaded", f"Added {sheet} for {utility}")
    return amendment.revisions.get()


def _enter(
    book: Book, pages: Sequence[tuple[Sheet, Page]], day: date, source: RateSource
) -> Amendment:
    filed = Revision.objects.public().filter(amendment__book=book)
    sheets = [sheet for sheet, _ in pages]
    if clash := filed.filter(sheet__in=sheets, amendment__filed_on__lte=day).first():
        raise Refused(
            f"{clash.sheet} was revised on this site by {clash.amendment.name}. "
            f"Only a filing can change it as of {long_date(day)}.",
            field="effective_on",
        )
    return enter_pages(book, pages, day, source.citation, source)


def enter_pages(
    book: Book,
    pages: Sequence[tuple[Sheet, Page]],
    day: date,
    citation: str,
    source: RateSource | None = None,
) -> Amendment:
    """Number the pages as revisions of their sheets, for the caller to put into effect."""
    filed = Revision.objects.public().filter(amendment__book=book)
    sheets = [sheet for sheet, _ in pages]
    standing = standing_on(book, day)
    amendment = book.amendments.create(name=citation, source=source)
    labels = set(filed.values_list("number" if book.is_serial else "label", flat=True))
    leaves = {leaf for _, leaf in leaves_of(book)}
    revisions = []
    for sheet, page in pages:
        if len(page.text) > MAX_CHARACTERS:
            raise Refused(f"{sheet} is longer than the limit of {MAX_CHARACTERS:,} characters.")
        revision = Revision(
            amendment=amendment,
            sheet=sheet,
            text=page.text,
            scan=page.scan,
            scan_page=page.scan_page,
            effective_on=day,
            cancels=standing.get(sheet.pk),
        )
        if page.number:
            _take_number(book, revision, page.number, labels, leaves)
        revisions.append(revision)
    Sheet.objects.bulk_update(sheets, ["leaf"])
    assign_numbers(book, [revision for revision in revisions if not revision.number])
    Sheet.objects.bulk_update(sheets, ["leaf"])
    Revision.objects.bulk_create(revisions)
    for revision, (_, page) in zip(revisions, pages, strict=True):
        if page.rates:
            show_rates(revision, page.rates)
    stamp(amendment)
    return amendment


def _take_number(
    book: Book, revision: Revision, written: str, taken: set[str], leaves: set[str]
) -> None:
    sheet = revision.sheet
    if not (match := _NUMBER.fullmatch(written.strip())):
        example = f"Revised 1204{book.suffix}" if book.is_serial else "12 revision 3"
        raise Refused(
            f"“{written[:40]}” is not a sheet number. Write it like {example}.", field="numbers"
        )
    revision.number, revision.ordinal = match["number"], int(match["ordinal"] or 0)
    is_statement = sheet.schedule.kind == Schedule.Kind.STATEMENT
    if is_statement:
        revision.ordinal = max(int(match["whole"]) - 1, 0)
    elif book.is_serial:
        revision.number += (match["suffix"] or book.suffix).upper()
        revision.ordinal = int((match["revised"] or "").lower().startswith("r"))
        book.next_serial = max(book.next_serial, int(match["whole"]) + 1)
    elif sheet.leaf != revision.number:
        if sheet.leaf or revision.number in leaves:
            reason = (
                f"is numbered {sheet.leaf}"
                if sheet.leaf
                else "cannot have the same number as another sheet"
            )
            raise Refused(
                f"The number {revision.number} cannot be used, because {sheet} {reason}.",
                field="numbers",
            )
        sheet.leaf = revision.number
        leaves.add(sheet.leaf)
    revision.label = label_of(book, revision)
    name = revision.number if book.is_serial and not is_statement else revision.label
    if name in taken:
        raise Refused(f"The tariff already has {name}.", field="numbers")
    taken.add(name)
