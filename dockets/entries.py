"""Writing to the record. Each act calls these inside its own transaction, after its own checks."""

from datetime import date, datetime

from django.db.models import Max

from accounts.history import record
from accounts.models import Commission, User, Utility
from accounts.roles import files_for
from common import clock
from common.documents.text import Extract
from common.pdf.rendering import PDF
from common.record.counters import next_number
from common.record.files import plain_filename, store
from common.record.models import StoredFile
from common.refusals import Refused
from dockets.following.alerts import alert_followers_of
from dockets.models import Docket, Document, Entry
from dockets.numbering import take_docket_number
from dockets.processing import process
from dockets.search.index import index_docket, index_entry
from dockets.verification import document_facts, entry_facts


def open_docket(
    commission: Commission,
    *,
    kind: str,
    caption: str,
    utility: Utility | None,
    by: User,
    received_at: datetime | None = None,
    case_type: str = "",
    industry: str = "",
) -> Docket:
    """Open a docket. Its industry is its utility's, unless another is named."""
    day = commission.profile.filing_day(received_at or clock.now())
    usual = utility.industry if utility else ""
    number = take_docket_number(commission, day.year, case_type, industry or usual)
    docket = commission.dockets.create(
        number=number,
        kind=kind,
        case_type=case_type,
        own_industry="" if industry == usual else industry,
        caption=caption,
        utility=utility,
        opened_on=day,
    )
    record(docket, by, "docket.opened", f"Opened docket {number}", caption=caption)
    index_docket(docket)
    return docket


def lock(docket: Docket) -> None:
    """Lock a docket until the transaction ends. Read its state only after calling this."""
    Docket.objects.select_for_update().filter(pk=docket.pk).values_list("pk").get()


def lock_both(one: Docket, other: Docket) -> None:
    """Lock two dockets in a fixed order, so that two acts on the same pair cannot deadlock."""
    for docket in sorted((one, other), key=lambda each: each.pk):
        lock(docket)


def set_standing(docket: Docket, standing: str, status: Docket.Status | None = None) -> None:
    """Set a docket's public summary and, unless the docket is closed, its status."""
    docket.standing = standing
    docket.save(update_fields=["standing"])
    docket.touch()
    # Only the clerk reopens a closed docket.
    unclosed = Docket.objects.filter(pk=docket.pk).exclude(status=Docket.Status.CLOSED)
    if status and unclosed.update(status=status):
        docket.status = status


def add_entry(
    docket: Docket,
    *,
    kind: str,
    title: str,
    filed_by: str,
    by: User | None,
    received_at: datetime | None = None,
    utility: Utility | None = None,
    responds_to: Entry | None = None,
    filed_on: date | None = None,
) -> Entry:
    """Add an entry. A party's filing comes here through `dockets.door.enter_filing`.

    `received_at` is for what a party sent in, which is subject to the office's cut-off time.
    `filed_on` is for a filing that is moved here, and keeps its original filing date.
    """
    profile, now = docket.commission.profile, clock.now()
    if not utility and by and docket.utility and files_for(by, docket.utility):
        utility = docket.utility if filed_by == docket.utility.name else None
    if responds_to and responds_to.docket_id != docket.pk:
        raise Refused("An entry can respond only to another in the same docket.")
    lock(docket)
    entry = docket.entries.create(
        number=next_number(f"entries:{docket.pk}"),
        kind=kind,
        title=title,
        filed_by=filed_by,
        utility=utility,
        entered_by=by,
        responds_to=responds_to,
        received_at=received_at or now,
        filed_on=filed_on
        or (profile.filing_day(received_at) if received_at else profile.day_of(now)),
    )
    summary = f"Entered no. {entry.number}: {title}"
    record(docket, by, "entry.added", summary, **entry_facts(entry))
    (responds_to or docket).touch()
    index_entry(entry)
    alert_followers_of(entry)
    return entry


def attach(
    entry: Entry,
    file: StoredFile,
    *,
    title: str,
    filename: str,
    media_type: str,
    sealed: bool = False,
    redacts: Document | None = None,
    stamp: bool = True,
    is_news: bool = True,
    extract: Extract | None = None,
) -> Document:
    """Attach a stored file to an entry as its next document.

    Jobs then stamp a copy of a PDF, and make a public document searchable.
    """
    lock(entry.docket)
    document = entry.documents.create(
        number=(entry.documents.aggregate(last=Max("number"))["last"] or 0) + 1,
        title=title,
        filename=plain_filename(filename),
        media_type=media_type,
        file=file,
        sealed=sealed,
        redacts=redacts,
    )
    summary = f"Attached document {document.number} to entry {entry.number}"
    details = document_facts(document)
    record(entry.docket, entry.entered_by, "document.attached", summary, **details)
    entry.touch()
    process(document, stamp=stamp, is_news=is_news, extract=extract)
    return document


def attach_pdf(
    entry: Entry, pdf: bytes, *, title: str, name: str, sealed: bool = False
) -> Document:
    """Store a PDF that the site generated, and attach it to an entry without a stamp."""
    filename = f"{entry.docket.number}-{name}.pdf"
    return attach(
        entry,
        store(pdf),
        title=title,
        filename=filename,
        media_type=PDF,
        sealed=sealed,
        stamp=False,
    )
