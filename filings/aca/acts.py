"""Uploading a ledger, and filing it."""

from collections.abc import Sequence
from hashlib import sha256
from io import BytesIO

from django.db import transaction

from accounts.models import Role, User, Utility
from accounts.profile.cases import AUDIT
from accounts.roles import require_filer
from common import clock
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.mail.sending import queue_mail
from common.months import last_day, month_name
from common.pdf.rendering import render_pdf
from common.record.packing import pack
from common.refusals import Refused
from common.web.uploads import Reply, Upload
from dockets.deadlines import set_deadline
from dockets.door import enter_filing
from dockets.entries import attach_pdf, lock, open_docket
from dockets.examination.reports import examination_of
from dockets.models import Docket, Entry
from dockets.papers import paper_html
from dockets.queues import clear_task, set_task
from dockets.service import serve
from dockets.service_lists import list_filer, recipients_of
from dockets.state import refresh_docket
from filings.aca import hooks
from filings.aca.amendments import changes, require_amendable, require_same_accounts
from filings.aca.answers import remember
from filings.aca.as_read import tables_as_read
from filings.aca.enclosures import (
    Papers,
    as_papers,
    enclose,
    enclose_table,
    link_documents,
    screen_papers,
)
from filings.aca.fitting import misfit
from filings.aca.models import AcaFiling, Enclosure, LedgerUpload
from filings.aca.reading import read_files
from filings.aca.rules import aca_rules as aca_rules
from filings.aca.sources import AS_READ, ledgers_shown_by


def upload_ledger(
    utility: Utility,
    *files: Upload,
    replies: Sequence[Reply] = (),
    amends: AcaFiling | None = None,
    reason: str = "",
    by: User,
) -> LedgerUpload:
    """Read a ledger and keep it as the utility's draft. A ledger that is refused leaves nothing."""
    require_filer(by, utility)
    aca_rules(utility.commission)
    if len({file.name for file in files}) < len(files):
        raise Refused("Two of the files have the same name. Rename one.", field="file")
    read = read_files(utility, files, replies)
    ledger, definition = read.examined.require_ledger(), read.definition
    first, last = ledger.months[0], ledger.months[-1]
    if last_day(last) > utility.commission.today():
        place = ledger.accounts[0].months[-1].ending.source
        raise Refused(f"{place}: {month_name(last)} has not ended yet.", field="file")
    if amends:
        require_filer(by, amends.upload.utility)
        require_amendable(amends)
        require_same_accounts(amends.upload.ledger, ledger, definition)
    for file in files:  # Here, since it is too slow to do while a transaction holds its locks.
        examination_of(sha256(file.data).hexdigest(), BytesIO(file.data).read)

    with transaction.atomic():
        remember(utility, replies)
        upload = utility.ledger_uploads.create(
            as_read=pack(ledger),
            packed_definition=pack(definition),
            packed_sheets=pack(read.examined.sheets),
            answers=list(utility.remembered_answers.values("question", "answer")),
            starts_on=first,
            ends_on=last_day(last),
            amends=amends,
            reason=reason,
            uploaded_by=by,
        )
        for file in files:
            enclose_table(upload, Enclosure.Kind.LEDGER, file)
        title = f"Check and submit {upload.filename} for {utility.short_name}"
        set_task(_task_key(upload), utility, title, upload.get_absolute_url(), [Role.FILER])
    return upload


@transaction.atomic
def add_papers(upload: LedgerUpload, papers: Papers, *, by: User) -> None:
    """Add invoices or a bill register to a draft. A new list or register replaces the old one."""
    require_filer(by, upload.utility)
    _require_draft(upload)
    screen_papers(papers, upload.utility.commission, by)
    for each in enclose(upload, papers):
        if each.kind in (Enclosure.Kind.INVOICE_LIST, Enclosure.Kind.REGISTER):
            upload.enclosures.filter(kind=each.kind).exclude(pk=each.pk).delete()


@transaction.atomic
def remove_paper(enclosure: Enclosure, *, by: User) -> None:
    """Remove an invoice list, an invoice or a bill register from a draft."""
    require_filer(by, enclosure.upload.utility)
    _require_draft(enclosure.upload)
    if enclosure.kind == Enclosure.Kind.LEDGER:
        raise Refused("To change the ledger, discard the draft and upload another.")
    enclosure.delete()


@transaction.atomic
def replace_draft(earlier: LedgerUpload, draft: LedgerUpload, *, by: User) -> None:
    """Discard a draft for a new reading of its ledger, which takes over its other papers."""
    require_filer(by, earlier.utility)
    require_filer(by, draft.utility)
    _require_draft(earlier)
    earlier.enclosures.exclude(kind=Enclosure.Kind.LEDGER).update(upload=draft)
    discard_upload(earlier, by=by)


@transaction.atomic
def discard_upload(upload: LedgerUpload, *, by: User) -> None:
    """Delete a draft that has not been filed."""
    require_filer(by, upload.utility)
    _require_draft(upload)
    clear_task(_task_key(upload))
    upload.delete()


def submit_filing(upload: LedgerUpload, *, by: User) -> AcaFiling:
    """File a draft, opening a docket or amending the filing in one. Repeating this is harmless."""
    filing = _file(upload, by)
    # Other filers wait for the next docket number until the filing commits, so the tasks and the
    # summary are worked out afterward. If this step is lost, the recalculation's job repeats it.
    refresh_docket(filing.entry.docket)
    return filing


@transaction.atomic
def _file(upload: LedgerUpload, by: User) -> AcaFiling:
    utility, earlier, received_at = upload.utility, upload.amends, clock.now()
    require_filer(by, utility)
    if filing := _lock_and_find_filing(upload):
        return filing
    if fault := misfit(upload):
        raise Refused(f"{fault} Discard this draft, and upload the ledger again.")
    period, words = aca_rules(utility.commission).periods.audit, upload.definition.words
    title = f"{words.name} account for {upload.period}"

    if earlier:
        docket = earlier.entry.docket
        title = f"Amended {title}, superseding entry {earlier.entry.number}"
        lock(docket)
        require_amendable(earlier)
        Docket.objects.filter(pk=docket.pk).update(caption=_caption(upload))
        docket.refresh_from_db()
    else:
        docket = open_docket(
            utility.commission,
            kind=f"{words.short} audit",
            case_type=AUDIT,
            caption=_caption(upload),
            utility=utility,
            by=by,
            received_at=received_at,
        )
    enclosures = list(upload.enclosures.all())
    entry = enter_filing(
        docket,
        kind=Entry.Kind.FILING,
        title=title,
        filed_by=utility.name,
        by=by,
        received_at=received_at,
        papers=as_papers(enclosures),
    )
    link_documents(documents := list(entry.documents.all()), enclosures)
    filing = AcaFiling.objects.create(
        upload=upload,
        entry=entry,
        document=documents[0],
        supersedes=earlier,
        deadline=earlier.deadline
        if earlier
        else set_deadline(docket, "Decision on the audit", period, entry.filed_on),
    )
    clear_task(_task_key(upload))
    (hooks.aca_amended if earlier else hooks.aca_filed)(filing)
    print_filing.enqueue(filing.pk)
    if recipients := recipients_of(docket):
        serve(entry, recipients)
    list_filer(docket, by, utility.name)
    context = {"filing": filing, "docket": docket, "files": upload.enclosures.all()}
    queue_mail(by.email, "filings/aca/receipt.txt", context)
    return filing


@job(slow=True)  # So that, on a deadline's day, no one's findings wait behind it.
def print_filing(attempt: Attempt, filing_id: int) -> None:
    """Put a PDF of the ledger beside the file itself, for readers without a spreadsheet."""
    filing = AcaFiling.objects.get(pk=filing_id)
    entry, tables = filing.entry, tables_as_read(filing.upload.ledger, filing.upload.definition)
    html = paper_html(
        "pdf/aca_filing.html",
        entry.docket,
        entry.filed_on,
        filing=filing,
        tables=tables,
        changes=changes(filing.upload),
    )
    pdf = render_pdf(html)
    with attempt.finishing():
        lock(entry.docket)
        sealed = ledgers_shown_by(filing).filter(sealed=True).exists()
        attach_pdf(entry, pdf, title=AS_READ, name="filing", sealed=sealed)


def _caption(upload: LedgerUpload) -> str:
    return f"{upload.utility}: {upload.definition.words.name} filing for {upload.period}"


def _require_draft(upload: LedgerUpload) -> None:
    if filing := _lock_and_find_filing(upload):
        raise Refused(
            f"This ledger has been filed in docket {filing.entry.docket.number} and cannot be "
            "changed or discarded."
        )


def _lock_and_find_filing(upload: LedgerUpload) -> AcaFiling | None:
    if not LedgerUpload.objects.select_for_update().filter(pk=upload.pk).values_list("pk"):
        raise Refused("This ledger has been discarded. Upload it again.")
    return AcaFiling.objects.filter(upload=upload).first()


def _task_key(upload: LedgerUpload) -> str:
    return f"ledger:{upload.pk}"
