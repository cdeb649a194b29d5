"""A book, a schedule or a sheet as a PDF: rendered once by a job, a few sheets at a time."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from datetime import date
from io import BytesIO
from itertools import groupby

import pikepdf
from django.db import transaction
from django.db.models import Max
from django.template.loader import render_to_string

from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.pdf.assembling import Part, assemble
from common.pdf.rendering import render_pdf
from common.record.files import store
from common.record.packing import pack
from common.refusals import Refused
from tariffs.contents import bring_contents_to
from tariffs.layout import laid_out
from tariffs.models import Book, Printing, RateLine, Revision, Schedule, Tenure
from tariffs.tenures import sheets_on

# The renderer holds the layout of all that it is given, which is far larger than the PDF.
SHEETS_AT_A_TIME = 25
# Raise it when sheets come to print differently, so that no PDF made before is served again.
_EDITION = 3


def print_book(book: Book, day: date, schedule: Schedule | None = None) -> Printing:
    """Request a PDF of the book, or of one schedule, as of `day`.

    All dates on which the same sheets were in effect share one PDF.
    """
    everything = sheets_on(book, day)
    revisions = [each for each in everything if schedule in (None, each.sheet.schedule)]
    if not revisions:
        raise Refused("No sheet was in effect on that date, so there is nothing to print.")
    tenures = Tenure.objects.filter(sheet__schedule__book=book)
    started = tenures.filter(starts_on__lte=day).aggregate(last=Max("starts_on"))["last"]
    ended = tenures.filter(ends_on__lte=day).aggregate(last=Max("ends_on"))["last"]
    since = max(started, ended or started)
    return _ask_for(book, str(schedule or "Tariff"), revisions, since, everything)


def print_revision(book: Book, revision: Revision) -> Printing:
    """Request a PDF of one revision."""
    return _ask_for(book, str(revision), [revision], None, [])


@transaction.atomic
def _ask_for(
    book: Book, title: str, revisions: list[Revision], day: date | None, around: list[Revision]
) -> Printing:
    ids = [revision.pk for revision in revisions]
    footers = [(each.effective_on, each.void_on, each.resolution) for each in revisions]
    lines = RateLine.objects.filter(revision__amendment__book=book, revision__in=ids).count()
    style = (_EDITION, str(book.rules.sheet_style))
    content = (style, book.utility.name, book.designation, title, day, ids, footers, lines)
    digest = hashlib.sha256(pack([content, [each.pk for each in around]]).encode()).hexdigest()
    printing = Printing.objects.select_for_update().get_or_create(
        digest=digest, defaults={"book": book, "title": title, "day": day, "revision_ids": ids}
    )[0]
    if not (printing.file_id or (printing.job and printing.job.unfinished)):
        printing.job = render_printing.enqueue(printing.pk)
        printing.save()
    return printing


@job(slow=True)
def render_printing(attempt: Attempt, printing_id: int) -> None:
    """Render a requested PDF in batches of sheets, and store it."""
    printing = Printing.objects.get(pk=printing_id)
    ids, day = printing.revision_ids, printing.day
    everything = sheets_on(printing.book, day) if day else []
    pdfs: list[bytes] = []
    for done in range(0, len(ids), SHEETS_AT_A_TIME):
        attempt.progress(95 * done // len(ids), f"Printed {done:,} of {len(ids):,} sheets")
        batch = Revision.objects.filter(pk__in=ids[done : done + SHEETS_AT_A_TIME])
        revisions = batch.whole().in_order()
        if day:
            bring_contents_to(everything, revisions)
        # A scanned page has no title or tags, so it never comes first.
        pdfs += _pdfs(printing, revisions, cover=not pdfs and bool(day or revisions[0].scan_id))
    file = store(assemble([Part(pdfs)]) if len(pdfs) > 1 else pdfs[0])
    with attempt.finishing():
        Printing.objects.filter(pk=printing_id).update(file=file)


def scanned_pages(revisions: Sequence[Revision]) -> bytes:
    """Extract the original PDF pages of these revisions, which must come from one file."""
    assert revisions[0].scan
    output = BytesIO()
    with pikepdf.open(BytesIO(revisions[0].scan.read())) as source, pikepdf.new() as pages:
        pages.pages.extend(source.pages[revision.scan_page] for revision in revisions)
        pages.save(output)
    return output.getvalue()


def _pdfs(printing: Printing, revisions: Sequence[Revision], *, cover: bool) -> Iterator[bytes]:
    for scan, group in groupby(revisions, lambda revision: revision.scan_id):
        run = list(group)
        if cover or not scan:
            yield _typeset(printing, [] if scan else run, cover)
        if scan:
            yield scanned_pages(run)
        cover = False


def _typeset(printing: Printing, revisions: Sequence[Revision], cover: bool) -> bytes:
    book = printing.book
    commission = book.utility.commission
    context = {
        "book": book,
        "title": printing.title,
        "day": printing.day,
        "cover": cover,
        "sheets": [laid_out(book, revision) for revision in revisions],
        "names": commission.profile.names_on(printing.day or commission.today()),
        "demonstration": commission.demonstration,
    }
    html: str = render_to_string("pdf/tariffs/sheets.html", context)
    if not (cover or printing.day):
        # A sheet that is printed alone has no cover, so its own title is the first heading.
        html = re.sub(r"(</?h)([23])\b", lambda tag: f"{tag[1]}{int(tag[2]) - 1}", html)
    return render_pdf(html)
