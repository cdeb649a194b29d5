"""Uploading a ledger, and filing it."""

from django.db import transaction

from accounts.models import Commission, Role, User, Utility
from accounts.profile.aca import Aca
from accounts.roles import require_filer
from common import clock
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.mail.sending import queue_mail
from common.months import last_day, month_name
from common.pdf.rendering import render_pdf
from common.record.files import store
from common.record.packing import pack
from common.refusals import Refused
from common.web.downloads import UNKNOWN
from common.web.uploads import Upload
from dockets.deadlines import set_deadline
from dockets.entries import add_entry, attach, attach_pdf, open_docket
from dockets.models import Entry
from dockets.papers import paper_html
from dockets.queues import clear_task, set_task
from dockets.service import serve
from dockets.service_lists import list_filer, recipients_of
from filings.aca import hooks
from filings.aca.as_read import tables_as_read
from filings.aca.models import AcaFiling, LedgerUpload
from ratemaking.aca.tables import read_ledger


def aca_rules(commission: Commission) -> Aca:
    if not commission.profile.aca:
        raise Refused(f"The {commission} does not take gas cost (ACA) accounts.")
    return commission.profile.aca


def upload_ledger(utility: Utility, file: Upload, *, by: User) -> LedgerUpload:
    """Read a ledger and keep it as the utility's draft. A ledger that is refused leaves nothing."""
    require_filer(by, utility)
    aca_rules(utility.commission)
    ledger = read_ledger(file.data, file.name, utility.division_names)
    first, last = ledger.months[0], ledger.months[-1]
    if last_day(last) > utility.commission.today():
        place = ledger.accounts[0].months[-1].ending.source
        raise Refused(f"{place}: {month_name(last)} has not ended yet.", field="file")

    with transaction.atomic():
        upload = utility.ledger_uploads.create(
            file=store(file.data),
            filename=file.name,
            as_read=pack(ledger),
            starts_on=first,
            ends_on=last_day(last),
            uploaded_by=by,
        )
        title = f"Check and submit {file.name} for {utility.short_name}"
        set_task(_task_key(upload), utility, title, upload.get_absolute_url(), [Role.FILER])
    return upload


@transaction.atomic
def discard_upload(upload: LedgerUpload, *, by: User) -> None:
    require_filer(by, upload.utility)
    if filing := _lock_and_find_filing(upload):
        raise Refused(f"This ledger is filed in docket {filing.entry.docket.number}, and stays.")
    clear_task(_task_key(upload))
    upload.delete()


@transaction.atomic
def submit_filing(upload: LedgerUpload, *, by: User) -> AcaFiling:
    """Open a docket for the ledger. Submitting it again gives the same filing."""
    utility, received_at = upload.utility, clock.now()
    require_filer(by, utility)
    if filing := _lock_and_find_filing(upload):
        return filing
    period = aca_rules(utility.commission).periods.audit

    docket = open_docket(
        utility.commission,
        kind="ACA audit",
        caption=f"{utility}: Actual Cost Adjustment filing for {upload.period}",
        utility=utility,
        by=by,
        received_at=received_at,
    )
    entry = add_entry(
        docket,
        kind=Entry.Kind.FILING,
        title=f"Actual Cost Adjustment account for {upload.period}",
        filed_by=utility.name,
        by=by,
        received_at=received_at,
    )
    filing = AcaFiling.objects.create(
        upload=upload,
        entry=entry,
        document=attach(
            entry, upload.file, title="Ledger", filename=upload.filename, media_type=UNKNOWN
        ),
        deadline=set_deadline(docket, "Decision on the audit", period, entry.filed_on),
    )
    clear_task(_task_key(upload))
    hooks.aca_filed(filing)
    print_filing.enqueue(filing.pk)
    serve(entry, recipients_of(docket))
    list_filer(docket, by, utility.name)
    queue_mail(by.email, "filings/aca/receipt.txt", {"filing": filing, "docket": docket})
    return filing


@job()
def print_filing(attempt: Attempt, filing_id: int) -> None:
    """Put a PDF of the ledger beside the file itself, for readers without a spreadsheet."""
    filing = AcaFiling.objects.get(pk=filing_id)
    entry, tables = filing.entry, tables_as_read(filing.upload.ledger)
    html = paper_html(
        "pdf/aca_filing.html", entry.docket, entry.filed_on, filing=filing, tables=tables
    )
    pdf = render_pdf(html)
    with attempt.finishing():
        attach_pdf(entry, pdf, title="Ledger as read", name="filing")


def _lock_and_find_filing(upload: LedgerUpload) -> AcaFiling | None:
    if not LedgerUpload.objects.select_for_update().filter(pk=upload.pk).values_list("pk"):
        raise Refused("This ledger has been discarded. Upload it again.")
    return AcaFiling.objects.filter(upload=upload).first()


def _task_key(upload: LedgerUpload) -> str:
    return f"ledger:{upload.pk}"
