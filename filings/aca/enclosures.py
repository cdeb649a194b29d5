"""The files that go with a ledger: an invoice list, the invoices, and the bill register."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from io import BytesIO
from pathlib import PureWindowsPath

from django.db.models import Q

from accounts.models import Commission, User
from common.documents.kinds import Unusable, media_type_of
from common.record.files import store
from common.record.packing import pack
from common.refusals import Refused
from common.spreadsheets import Remarks
from common.web.downloads import UNKNOWN
from common.web.uploads import Reply, Upload
from dockets.door import Paper, add_papers_to
from dockets.examination.acts import screen
from dockets.intake import Received
from dockets.models import Document, Entry
from filings.aca.answers import answers_of, remember, require_answers
from filings.aca.models import AcaFiling, Enclosure, LedgerUpload
from filings.aca.registers import require_readable
from ratemaking.aca.inputs import Invoice
from ratemaking.aca.tables import read_invoices

Kind = Enclosure.Kind


@dataclass(frozen=True)
class Papers:
    """The supporting files sent at one time. A register identifies customers, so it is sealed."""

    invoice_list: Upload | None = None
    invoices: Sequence[Received] = ()
    register: Received | None = None
    attachments: Sequence[Received] = ()
    sealed: bool = True
    replies: Sequence[Reply] = ()

    def __bool__(self) -> bool:
        return any((self.invoice_list, self.invoices, self.register, self.attachments))

    @property
    def checksums(self) -> set[str]:
        received = (*self.invoices, self.register, *self.attachments)
        listing = {sha256(self.invoice_list.data).hexdigest()} if self.invoice_list else set()
        return listing | {each.file.sha256 for each in received if each}


@dataclass(frozen=True)
class Tie:
    invoice: Invoice
    files: list[Enclosure]


class Support:
    """The evidence for a ledger: its own files, and those filed earlier in its docket."""

    def __init__(self, upload: LedgerUpload) -> None:
        belongs = Q(upload=upload)
        if filing := AcaFiling.objects.filter(upload=upload).first() or upload.amends:
            belongs |= Q(document__entry__docket=filing.entry.docket_id)
        found = Enclosure.objects.filter(belongs).exclude(kind=Kind.LEDGER)
        found = found.select_related("file", "document__entry__docket__commission")
        # In the order of filing, since a draft may be older than an answer filed before it.
        self.enclosures = sorted(found, key=lambda e: (not e.document_id, e.document_id, e.pk))

    @property
    def invoice_list(self) -> Enclosure | None:
        return self._latest(Kind.INVOICE_LIST)

    @property
    def register(self) -> Enclosure | None:
        return self._latest(Kind.REGISTER)

    @property
    def invoices(self) -> tuple[Invoice, ...]:
        return self.invoice_list.invoices if self.invoice_list else ()

    @cached_property
    def ties(self) -> list[Tie]:
        return self.tie(self.invoices)

    def tie(self, invoices: Iterable[Invoice]) -> list[Tie]:
        """Match each invoice to the file that the list names, or else to files with its number."""
        named: dict[str, list[Enclosure]] = {}
        numbered: dict[str, list[Enclosure]] = {}
        for each in self.enclosures:
            if each.kind in (Kind.INVOICE, Kind.ATTACHMENT):
                named.setdefault(_stem(each.filename), []).append(each)
                for number in _numbers_in(each.filename):
                    numbered.setdefault(number, []).append(each)
        return [
            Tie(each, named.get(_stem(each.file)) or numbered.get("".join(_parts(each.number)), []))
            for each in invoices
        ]

    @property
    def tied(self) -> int:
        return sum(bool(tie.files) for tie in self.ties)

    @property
    def loose_files(self) -> list[Enclosure]:
        used = {file.pk for tie in self.ties for file in tie.files}
        return [e for e in self.enclosures if e.kind == Kind.INVOICE and e.pk not in used]

    def _latest(self, kind: Kind) -> Enclosure | None:
        return next((each for each in reversed(self.enclosures) if each.kind == kind), None)


def enclose(upload: LedgerUpload, papers: Papers) -> list[Enclosure]:
    """Attach supporting files to a ledger. Every table is read before anything is stored."""
    utility, answers = upload.utility, answers_of(upload.utility, papers.replies)
    if table := papers.invoice_list:
        remarks, divisions = Remarks(), utility.division_names
        invoices = read_invoices(table.data, table.name, divisions, answers, remarks=remarks)
        require_answers(remarks.questions, answers)
        _require_some_in_period(invoices, upload)
    notes = require_readable(papers.register, upload, answers) if papers.register else []

    added = []
    if table:
        options = {"sealed": papers.sealed, "as_read": pack(invoices), "notes": remarks.notes}
        added.append(enclose_table(upload, Kind.INVOICE_LIST, table, **options))
    added += [_keep(upload, Kind.INVOICE, file, papers.sealed) for file in papers.invoices]
    if papers.register:
        added.append(
            _keep(upload, Kind.REGISTER, papers.register, True, answers=answers, notes=notes)
        )
    added += [_keep(upload, Kind.ATTACHMENT, file, papers.sealed) for file in papers.attachments]
    remember(utility, papers.replies)
    return added


def enclose_table(upload: LedgerUpload, kind: Kind, table: Upload, **more: object) -> Enclosure:
    """Store a table that has been read, and attach it to a ledger."""
    try:
        media_type = media_type_of(BytesIO(table.data))
    except Unusable:  # The table reader has read it, and knows more encodings.
        media_type = UNKNOWN
    return upload.enclosures.create(
        kind=kind, file=store(table.data), filename=table.name, media_type=media_type, **more
    )


def screen_papers(papers: Papers, commission: Commission, by: User) -> None:
    """Refuse a public file whose redaction has failed, or take the filer's declaration."""
    for each in () if papers.sealed else (*papers.invoices, *papers.attachments):
        screen(each.file, each.name, commission, declaration=each.declaration, by=by)


def as_papers(enclosures: Iterable[Enclosure]) -> list[Paper]:
    """Prepare enclosures for filing. A title is always public, so it names no supplier."""
    return [
        Paper(each.file, each.get_kind_display(), each.filename, each.media_type, each.sealed)
        for each in enclosures
    ]


def link_documents(documents: Sequence[Document], enclosures: Iterable[Enclosure]) -> None:
    """Note the document that each enclosure has become. Both are in the order of filing."""
    for document, each in zip(documents, enclosures, strict=True):
        each.document = document
        each.save(update_fields=["document"])


def file_enclosures(entry: Entry, enclosures: Iterable[Enclosure]) -> list[Document]:
    """Add enclosures to an entry that exists already."""
    listed = list(enclosures)
    documents = add_papers_to(entry, as_papers(listed), by=entry.entered_by)
    link_documents(documents, listed)
    return documents


def _keep(
    upload: LedgerUpload, kind: Kind, file: Received, sealed: bool, **more: object
) -> Enclosure:
    return upload.enclosures.create(
        kind=kind,
        file=file.file,
        filename=file.name,
        media_type=file.media_type,
        sealed=sealed,
        **more,
    )


def _require_some_in_period(invoices: Sequence[Invoice], upload: LedgerUpload) -> None:
    if not any(upload.starts_on <= each.month <= upload.ends_on for each in invoices):
        raise Refused(f"No invoice in the list is for {upload.period}.", field="invoice_list")


def _parts(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", text.casefold())


def _stem(filename: str) -> str:
    return PureWindowsPath(filename).stem.casefold()


def _numbers_in(filename: str) -> set[str]:
    """`Delgasco INV_0117.pdf` bears INV-0117 and 0117, but not 011."""
    parts = _parts(_stem(filename))
    return {"".join(parts[a:z]) for z in range(len(parts) + 1) for a in range(z)}
