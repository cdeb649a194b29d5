"""Starting an audit, and the job that recalculates it."""

from decimal import Decimal

from django.db import transaction
from django.db.models import F

from accounts.history import record
from accounts.models import Division, User
from audits.balances import opening_balances
from audits.drafting import draft
from audits.models import Audit, Recalculation
from audits.progress import Stage, take_up_as_staff, update_queues
from common.jobs.attempts import Attempt
from common.jobs.queue import Stop, job
from common.months import add_months
from common.record.packing import pack
from common.refusals import Refused
from common.wording import long_date
from dockets.entries import lock, set_standing
from filings.aca.acts import aca_rules
from filings.aca.models import AcaFiling
from ratemaking.aca.audit import audit as calculate
from ratemaking.aca.inputs import AuditInputs
from ratemaking.errors import CannotCalculate
from tariffs.interest.rates import notified_rates, prime_rates
from tariffs.rates import gas_cost_rates


def start_audit(filing: AcaFiling) -> None:
    docket = filing.entry.docket
    set_standing(
        docket,
        f"Staff are auditing the gas cost account that {filing.upload.utility.short_name} filed on "
        f"{long_date(filing.filed_on)}. Bills do not change until the audit is decided.",
    )
    _queue(Audit.objects.create(docket=docket, filing=filing))


@transaction.atomic
def recalculate_again(audit: Audit, *, by: User) -> None:
    """For when a rate or a balance that the audit uses has been added or corrected."""
    if take_up_as_staff(audit, by).stage is not Stage.RECALCULATING:
        record(audit.docket, by, "audit.rerun", "Asked for a new recalculation")
        _queue(audit)


@transaction.atomic
def project_sales(
    audit: Audit, *, division: Division, volume: Decimal, citation: str, by: User
) -> None:
    take_up_as_staff(audit, by).finished_run()
    if division.name not in (account.division for account in audit.filing.upload.ledger.accounts):
        raise Refused(f"This filing has no account for {division}.", field="division")
    audit.projections.create(division=division, value=volume, citation=citation, entered_by=by)
    record(audit.docket, by, "sales.projected", f"Entered projected sales for {division}")
    _queue(audit)


def gather_inputs(audit: Audit) -> AuditInputs:
    upload, commission = audit.filing.upload, audit.docket.commission
    earliest = add_months(upload.starts_on, -6)
    projections = audit.projections.select_related("division")
    return AuditInputs(
        ledger=upload.ledger,
        prime={
            month: rate
            for month, rate in prime_rates(commission).items()
            if earliest <= month <= upload.ends_on
        },
        notified=notified_rates(commission),
        tariff=gas_cost_rates(upload.utility),
        opening=opening_balances(upload.utility, upload.starts_on),
        projected_volume={each.division.name: each.given for each in projections},
        rules=aca_rules(commission).rules,
    )


def _stopped(reason: str, audit_id: int) -> None:
    audit = Audit.objects.get(pk=audit_id)
    lock(audit.docket)
    record(audit.docket, None, "audit.stopped", f"The recalculation stopped: {reason}")
    update_queues(audit)


@job(on_failure=_stopped)
def recalculate(attempt: Attempt, audit_id: int) -> None:
    audit = Audit.objects.get(pk=audit_id)
    attempt.progress(10, "Gathering prime rates, tariff rates and audited balances")
    inputs = gather_inputs(audit)
    attempt.progress(40, "Recalculating each division, month by month")
    try:
        result = calculate(inputs)
    except CannotCalculate as error:
        raise Stop(str(error)) from None
    attempt.progress(80, "Drafting the findings")

    with attempt.finishing():
        lock(audit.docket)
        run = audit.runs.create(
            number=audit.runs.count() + 1, packed_inputs=pack(inputs), packed_result=pack(result)
        )
        _draft_findings(audit, run)
        record(audit.docket, None, "audit.recalculated", f"Finished recalculation {run.number}")
        update_queues(audit)


def _queue(audit: Audit) -> None:
    audit.job = recalculate.enqueue(audit.pk)
    audit.save(update_fields=["job"])
    update_queues(audit)


def _draft_findings(audit: Audit, run: Recalculation) -> None:
    """Words that an auditor has edited are kept. A finding that a run lacks merely lies idle."""
    for kind in run.result.kinds:
        words = vars(draft(kind, run.result))
        finding, new = audit.findings.get_or_create(kind=kind, defaults=words)
        if not new:
            unedited = audit.findings.filter(pk=finding.pk, amount_when_edited=None)
            unedited.exclude(**words).update(**words, version=F("version") + 1)
