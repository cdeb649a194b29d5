"""Gathering what an audit needs from the commission's records."""

from dataclasses import replace

from accounts.definitions import definition_of
from audits.balances import opening_balances
from audits.models import Audit, Drop
from common.jobs.queue import Stop
from common.months import add_months
from common.spreadsheets import TableError
from filings.aca.enclosures import Support
from filings.aca.fitting import misfit
from filings.aca.models import LedgerUpload
from filings.aca.registers import examine_register
from filings.aca.rules import aca_rules
from ratemaking.aca.audit import audit as calculate
from ratemaking.aca.inputs import Adjustment, AuditInputs
from ratemaking.aca.results import AuditResult, Kind
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Given, Source
from tariffs.interest.rates import notified_rates, prime_rates
from tariffs.rates import gas_cost_rates

UNREADABLE_REGISTER = "The bill register cannot be read."


def filing_inputs(upload: LedgerUpload, support: Support) -> AuditInputs:
    """Gather the inputs for an audit or a pre-filing check, testing any bills. Call it in a job."""
    if fault := misfit(upload):
        raise Stop(
            f"{fault} The company must upload the ledger again, as an amendment if it has been "
            "filed, or staff must restore the earlier definition for this period."
        )
    inputs = recorded_inputs(upload, support)
    if not support.register:
        return inputs
    try:
        return replace(inputs, bills=examine_register(support.register, upload, inputs.tariff))
    except TableError as error:
        raise Stop(f"{UNREADABLE_REGISTER} {error}") from None


def recorded_inputs(upload: LedgerUpload, support: Support) -> AuditInputs:
    """Gather what the record holds for a ledger. It is quick, since it tests no bills."""
    utility, commission = upload.utility, upload.utility.commission
    definition = definition_of(utility, upload.starts_on)
    earliest = add_months(upload.starts_on, -6)
    return AuditInputs(
        ledger=upload.ledger,
        prime={
            month: rate
            for month, rate in prime_rates(commission).items()
            if earliest <= month <= upload.ends_on
        },
        notified=notified_rates(commission),
        tariff=gas_cost_rates(utility, definition),
        opening=opening_balances(utility, upload.starts_on),
        invoices=support.invoices,
        rules=aca_rules(commission).rules,
        definition=definition,
        shared=_shared_divisions(upload),
    )


def _shared_divisions(upload: LedgerUpload) -> tuple[str, ...]:
    """Name the divisions that also serve another state, and whose ledger lacks system usage."""
    accounts = upload.ledger.accounts
    lacking = {a.division for a in accounts if not all(row.system_usage for row in a.months)}
    shared = {each.name for each in upload.utility.divisions.all() if each.other_state_names}
    return tuple(sorted(shared & lacking))


def with_staffs_work(inputs: AuditInputs, audit: Audit) -> AuditInputs:
    """Add staff's projections, findings, withdrawals, exclusions and vouched amounts to inputs."""
    findings = list(audit.findings.select_related("division"))
    projections = audit.projections.select_related("division")
    upload, usual_unit = audit.filing.upload, audit.docket.commission.profile.volume_unit
    unit = inputs.effective_definition.factor.unit or usual_unit
    drops = Drop.objects.filter(finding__audit=audit).select_related("finding", "division")
    lines = {line.key for line in inputs.effective_definition.lines}
    source = Source(citation="Entered by the audit staff, for the reasons stated in the finding")
    return replace(
        inputs,
        projected_volume={
            str(each.of): each.given for each in projections if (each.unit or usual_unit) == unit
        },
        adjustments=tuple(
            Adjustment(
                f.key, f.title, c.division.name, c.month, Given(c.amount, source), c.account, c.line
            )
            for f in findings
            if not f.withdrawn_because
            for c in f.corrections
            # A correction whose account or line is gone blocks the report until it is edited.
            if upload.has_account(c.of) and c.line in lines
        ),
        dropped=tuple(each.line for each in drops),
        vouched=tuple(v for w in audit.hand_work.filter(is_removed=False) for v in w.vouchings),
        withdrawn=tuple(Kind(f.kind) for f in findings if f.kind and f.withdrawn_because),
    )


def calculated(inputs: AuditInputs) -> AuditResult:
    """Run the audit within a job, and stop the job if an input is missing."""
    try:
        return calculate(inputs)
    except CannotCalculate as error:
        raise Stop(str(error)) from None
