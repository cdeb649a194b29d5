"""The single entry point through which parties' filings and their files enter the record."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime

from accounts.history import record
from accounts.models import Commission, User, Utility
from common import clock
from common.documents.text import Extract
from common.record.models import StoredFile
from common.refusals import Refused
from dockets.entries import add_entry, attach, lock
from dockets.examination.acts import alert_clerk, finish_later, screen
from dockets.examination.reports import Report, report_on
from dockets.intake import Received
from dockets.models import Docket, Document, Entry


@dataclass(frozen=True)
class Paper:
    """A file that is to become a document of an entry."""

    file: StoredFile
    title: str
    filename: str
    media_type: str
    sealed: bool = False
    # For a public version, the confidential file, which comes earlier in the same entry.
    redacts: StoredFile | None = None
    # The sender's reason why the text covered in it is not confidential.
    declaration: str = ""
    # True for a file that a job will attach, or join to a PDF that the site makes.
    comes_later: bool = False
    # Its text, where that was read along with its examination.
    extract: Extract | None = None

    @classmethod
    def of(cls, received: Received) -> "Paper":
        name, declaration = received.name, received.declaration
        return cls(received.file, name, name, received.media_type, declaration=declaration)


def enter_filing(
    docket: Docket,
    *,
    kind: str,
    title: str,
    filed_by: str,
    by: User | None,
    papers: Sequence[Paper] = (),
    received_at: datetime | None = None,
    utility: Utility | None = None,
    reviewed: bool = False,
    lead: Callable[[Entry], object] | None = None,
    responds_to: Entry | None = None,
) -> Entry:
    """Enter a party's filing with its files. Call it inside the act's transaction.

    It refuses a closed docket, and a public file whose redaction has failed. A filing that the
    clerk has `reviewed` was received in time, so such a file is held under seal instead.
    `lead` may attach a PDF of what was typed, ahead of the files.
    """
    lock(docket)
    require_open(docket)
    reports = [_report(each, docket.commission, by, refuses=not reviewed) for each in papers]
    entry = add_entry(
        docket,
        kind=kind,
        title=title,
        filed_by=filed_by,
        by=by,
        received_at=received_at or clock.now(),
        utility=utility,
        responds_to=responds_to,
    )
    if lead:
        lead(entry)
    for paper, report in zip(papers, reports, strict=True):
        _attach(entry, paper, report, held=bool(report and report.is_refused))
    if any(each and each.is_refused for each in reports):
        alert_clerk(entry, held=True)
    elif not reviewed and any(each and not each.is_routine for each in reports):
        alert_clerk(entry)
    return entry


def enter_imported(entry: Entry, paper: Paper) -> bool:
    """Attach a file from an earlier system, and tell whether it is held for the clerk."""
    report = _report(paper, entry.docket.commission, None, refuses=False)
    held = bool(report and report.is_suspect)
    _attach(entry, paper, report, held=held, is_imported=True)
    if held:
        alert_clerk(entry, held=True)
    return held


def add_papers_to(entry: Entry, papers: Sequence[Paper], *, by: User | None) -> list[Document]:
    """Add files to an entry that exists already, such as the public version of a sealed one."""
    reports = [_report(each, entry.docket.commission, by, refuses=True) for each in papers]
    added = (_attach(entry, *pair, held=False) for pair in zip(papers, reports, strict=True))
    return [document for document in added if document]


def require_open(docket: Docket | None) -> None:
    """Refuse a closed docket. Its status is read again from the database."""
    if docket and not Docket.objects.get(pk=docket.pk).takes_filings:
        raise Refused(f"{docket} is closed. Ask the clerk to reopen it, or open a new docket.")


def _report(
    paper: Paper, commission: Commission, by: User | None, *, refuses: bool
) -> Report | None:
    if paper.sealed:
        return None
    about, is_redacted = (paper.file, paper.filename, commission), bool(paper.redacts)
    if refuses:
        return screen(*about, is_redacted=is_redacted, declaration=paper.declaration, by=by)
    return report_on(*about, is_redacted=is_redacted)


def _attach(
    entry: Entry, paper: Paper, report: Report | None, *, held: bool, is_imported: bool = False
) -> Document | None:
    document = None
    if not paper.comes_later:
        document = attach(
            entry,
            paper.file,
            title=paper.title,
            filename=paper.filename,
            media_type=paper.media_type,
            sealed=paper.sealed or held,
            redacts=entry.documents.filter(file=paper.redacts).last() if paper.redacts else None,
            stamp=not is_imported,
            is_news=not is_imported,
            extract=paper.extract,
        )
    if not report:
        return document
    name = "" if document else paper.filename
    entry.examined_files.create(
        examination=report.examination, document=document, name=name, held=held
    )
    finish_later(report)
    if held:
        summary = f"Held a file of entry {entry.number} under seal for the clerk's review"
        record(entry.docket, None, "file.held", summary, sha256=paper.file.pk)
    elif declared := report.declaration:
        summary = f"Declared the covered text in entry {entry.number} not confidential"
        record(entry.docket, declared.made_by, "file.declared", summary, sha256=paper.file.pk)
    return document
