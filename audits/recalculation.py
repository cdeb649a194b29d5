"""Starting an audit, and recalculating it."""

from decimal import Decimal

from django.db import transaction
from django.db.models import F

from accounts.definitions import DivisionAccount
from accounts.history import record
from accounts.models import Division, User
from audits.drafting import draft
from audits.inputs import calculated, filing_inputs, with_staffs_work
from audits.models import Audit, Recalculation
from audits.progress import Stage, take_up, take_up_as_staff
from audits.reviews import send_back_for_review
from audits.staleness import changed_since, named, read
from audits.work import staff_addresses, update_queues
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.mail.sending import queue_mail
from common.record.packing import pack
from dockets.entries import lock
from filings.aca.enclosures import Support
from filings.aca.fitting import require_account
from filings.aca.models import AcaFiling, Enclosure
from ratemaking.aca.audit import audit as calculate
from ratemaking.aca.inputs import AuditInputs


def start_audit(filing: AcaFiling) -> None:
    """Open the audit of a new filing, and queue its first recalculation."""
    audit = Audit.objects.create(docket=filing.entry.docket, filing=filing)
    _enqueue(audit, "The filing")


def follow_amendment(filing: AcaFiling) -> None:
    """Move the audit to an amended filing, notify staff, and queue a recalculation."""
    audit = take_up(Audit.objects.get(docket=filing.entry.docket)).audit
    audit.filing = filing
    audit.save(update_fields=["filing"])
    for email in staff_addresses(audit):
        queue_mail(email, "audits/amended.txt", {"docket": audit.docket, "filing": filing})
    _enqueue(audit, f"The amended filing, entry {filing.entry.number}")


@transaction.atomic
def recalculate_again(audit: Audit, *, by: User) -> None:
    """Recalculate at staff's request. A changed input starts one automatically."""
    if take_up_as_staff(audit, by).stage is not Stage.RECALCULATING:
        record(audit.docket, by, "audit.rerun", "Requested a new recalculation")
        queue_recalculation(audit, f"Requested by {by}")


@transaction.atomic
def project_sales(
    audit: Audit, *, division: Division, volume: Decimal, citation: str, by: User, account: str = ""
) -> None:
    """Enter the projected sales for an account's factor, and queue a recalculation."""
    take_up_as_staff(audit, by).finished_run()
    upload, of = audit.filing.upload, DivisionAccount(division, account)
    require_account(upload, of)
    audit.projections.create(
        division=division,
        account=account,
        value=volume,
        unit=upload.definition.factor.unit,
        citation=citation,
        entered_by=by,
    )
    record(audit.docket, by, "sales.projected", f"Entered projected sales for {of}")
    queue_recalculation(audit, f"{by} projected the sales of {of}")


def queue_recalculation(audit: Audit, occasion: str) -> None:
    """Queue a job that recalculates from fresh inputs. It supersedes any that is running."""
    _enqueue(audit, occasion)
    update_queues(audit)


def _enqueue(audit: Audit, occasion: str) -> None:
    in_docket = Enclosure.objects.filter(document__entry__docket=audit.docket_id)
    has_register = in_docket.filter(kind=Enclosure.Kind.REGISTER).exists()
    audit.job = recalculate.slow_if(has_register).enqueue(audit.pk, occasion)
    audit.save(update_fields=["job"])


def follow_findings(run: Recalculation, occasion: str) -> None:
    """Bring interest, balances and factors into line with the findings, within the act itself."""
    inputs = with_staffs_work(run.sealed_inputs, run.audit)
    if inputs != run.sealed_inputs:
        _draft_findings(run_again(run, inputs, occasion))


def run_again(
    run: Recalculation, inputs: AuditInputs, occasion: str, **marks: object
) -> Recalculation:
    """Store a new run on the documents that `run` used. The docket must be locked."""
    return run.audit.runs.create(
        number=run.audit.runs.count() + 1,
        filing=run.filing,
        occasion=occasion,
        invoice_list=run.invoice_list,
        register=run.register,
        invoices_with_files=run.invoices_with_files,
        packed_inputs=pack(inputs),
        packed_result=pack(calculate(inputs)),
        **marks,
    )


def _stopped(reason: str, audit_id: int, occasion: str) -> None:
    audit = Audit.objects.get(pk=audit_id)
    lock(audit.docket)
    # The reason may quote a sealed file, so the log does without it.
    record(audit.docket, None, "audit.stopped", "The recalculation stopped")
    update_queues(audit)


@job(on_failure=_stopped)
def recalculate(attempt: Attempt, audit_id: int, occasion: str) -> None:
    """Recalculate an audit from the current record, store the run, and draft its findings."""
    audit = Audit.objects.get(pk=audit_id)
    filing, support = audit.filing, Support(audit.filing.upload)
    attempt.progress(10, "Gathering rates and audited balances, and testing any bills")
    inputs = with_staffs_work(filing_inputs(filing.upload, support), audit)
    attempt.progress(60, "Recalculating each division, month by month")
    result = calculated(inputs)
    attempt.progress(80, "Drafting the findings")

    with attempt.finishing():
        lock(audit.docket)
        audit.refresh_from_db()
        if audit.job_id != attempt.job.pk:
            return
        register = support.register.document if support.register else None
        reading = read(inputs, register.pk if register else None, support.tied)
        if changes := changed_since(reading, audit.pk):
            queue_recalculation(audit, f"{occasion}, and a change in {named(changes)}")
            return
        before = audit.latest_run()
        run = audit.runs.create(
            number=audit.runs.count() + 1,
            filing=filing,
            occasion=occasion,
            invoice_list=support.invoice_list.document if support.invoice_list else None,
            register=register,
            invoices_with_files=support.tied,
            packed_inputs=pack(inputs),
            packed_result=pack(result),
        )
        if before:
            send_back_for_review(before, run)
        _draft_findings(run)
        record(audit.docket, None, "audit.recalculated", f"Finished recalculation {run.number}")
        update_queues(audit)


def _draft_findings(run: Recalculation) -> None:
    """Draft each finding of the run, but keep any text that an auditor has edited."""
    findings = run.audit.findings
    for kind in run.result.kinds:
        words = vars(draft(kind, run.result)) | {"title": run.result.label(kind)}
        finding, new = findings.get_or_create(kind=kind, defaults=words)
        if not new:
            unedited = findings.filter(pk=finding.pk, amount_when_edited=None)
            unedited.exclude(**words).update(**words, version=F("version") + 1)
