"""Comparing the inputs that a recalculation used with those that it would use now.

Only the figures that bear on its period are compared. A rate for another year, or the same rate
loaded again from another file, changes nothing.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta
from decimal import Decimal

from msgspec import structs

from accounts.definitions import find_definition, profile_definition, with_unit
from audits.inputs import recorded_inputs, with_staffs_work
from audits.models import Audit, Recalculation
from common.months import add_months, last_day
from common.record.packing import without_sources
from common.wording import listed
from filings.aca.billed_tariff import BilledTariff
from filings.aca.enclosures import Support
from ratemaking.aca.audit import audit as calculate
from ratemaking.aca.definitions import Words
from ratemaking.aca.inputs import AuditInputs, TariffRate
from ratemaking.aca.interest_rates import enter_rates
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Workpaper

DEFINITION, WORDING = "the account definition", "the wording of the account definition"
PROJECTIONS, FILES = "the projected sales", "the invoices on file"
BILLED_RATES = "the rates against which bill totals were tested"
INVOICES, REGISTER = "the invoice list", "the bill register"
TARIFF, EARLIER_TARIFF = "the tariff rates", "the tariff rates just before the period"
OPENING, INTEREST = "the last audited balances", "the interest rates"
RULES = "the commission's rules for audits"
SHARED = "the states that share a system"
STAFFS_WORK = "the audit's other inputs"
# `_parts` names each of these. Any other field of the inputs is compared whole.
_NAMED = {
    *("ledger", "prime", "notified", "tariff", "opening", "invoices", "bills"),
    *("projected_volume", "rules", "definition", "shared"),
}


@dataclass(frozen=True)
class Input:
    """One thing that a recalculation reads."""

    name: str
    # Blank where it bears on every division.
    division: str = ""


Reading = Mapping[Input, object]


def changed_inputs(run: Recalculation) -> list[Input]:
    """List the inputs that the record no longer has as `run` read them."""
    return changed_since(reading_of(run), run.audit_id)


def changed_since(then: Reading, audit_id: int) -> list[Input]:
    """List the inputs of an audit that now differ from an earlier reading."""
    if (now := current_inputs(audit_id)) is None:
        return [Input(DEFINITION)]
    inputs, support = now
    register = support.register.document_id if support.register else None
    reading = dict(read(inputs, register, support.tied))
    if Input(BILLED_RATES) in then:
        upload = Audit.objects.get(pk=audit_id).filing.upload
        reading[Input(BILLED_RATES)] = BilledTariff(upload).digest
    return differences(then, reading)


def current_inputs(audit_id: int) -> tuple[AuditInputs, Support] | None:
    """Gather all but the test of the bills, or nothing if no definition covers the period."""
    # Read afresh, since the caller's copy of the commission may hold an earlier profile.
    related = ("docket__commission", "filing__upload__utility__commission")
    audit = Audit.objects.select_related(*related).get(pk=audit_id)
    upload = audit.filing.upload
    if not find_definition(upload.utility.commission, upload.utility, upload.starts_on):
        return None
    support = Support(upload)
    return with_staffs_work(recorded_inputs(upload, support), audit), support


def reading_of(run: Recalculation) -> Reading:
    """Give what a stored recalculation read."""
    inputs = run.sealed_inputs
    reading = dict(read(inputs, run.register_id, run.invoices_with_files))
    commission = run.audit.docket.commission
    # Release 0.1.0 stored no definition, and always audited under the one that the profile implies.
    if not inputs.definition and (implied := profile_definition(commission)):
        definition = with_unit(implied, commission)
        reading[Input(DEFINITION)] = structs.replace(definition, words=Words())
        reading[Input(WORDING)] = definition.words
    return reading


def read(inputs: AuditInputs, register_id: int | None, invoices_with_files: int) -> Reading:
    """Reduce a recalculation's inputs to the figures that bear on its period."""
    papers = {Input(REGISTER): register_id, Input(FILES): invoices_with_files}
    whole = inputs.bills and inputs.bills.whole
    billed = {Input(BILLED_RATES): whole.tariff_digest} if whole else {}
    return {**dict(_parts(inputs)), **papers, **billed}


def differences(then: Reading, now: Reading) -> list[Input]:
    """List the inputs that differ between two readings."""
    return [each for each in {**then, **now} if then.get(each) != now.get(each)]


def named(changes: list[Input]) -> str:
    """Name changed inputs in a phrase, such as `the interest rates and the ledger`."""
    return listed(dict.fromkeys(each.name for each in changes))


def _parts(inputs: AuditInputs) -> Iterator[tuple[Input, object]]:
    ledger, definition = inputs.ledger, inputs.effective_definition
    first, last = ledger.months[0], last_day(ledger.months[-1])
    for division in dict.fromkeys(account.division for account in ledger.accounts):
        accounts = [each for each in ledger.accounts if each.division == division]
        titles = {division, *(each.title for each in accounts)}
        invoices = [each for each in inputs.invoices if each.division == division]
        rates = [each for each in inputs.tariff if each.division == division]
        opening = {title: given.value for title, given in inputs.opening.items() if title in titles}
        yield Input("the ledger", division), without_sources(accounts)
        yield Input(INVOICES, division), without_sources(invoices)
        yield Input(TARIFF, division), _rates_in_period(rates, first, last)
        yield Input(OPENING, division), opening
    yield Input(EARLIER_TARIFF), _EarlierRates(inputs)
    yield Input(INTEREST), _interest_rates(inputs)
    yield Input(PROJECTIONS), without_sources(inputs.projected_volume)
    yield Input(RULES), inputs.rules
    yield Input(SHARED), inputs.shared
    yield Input(DEFINITION), structs.replace(definition, words=Words())
    yield Input(WORDING), definition.words
    others = (getattr(inputs, each.name) for each in fields(inputs) if each.name not in _NAMED)
    yield Input(STAFFS_WORK), without_sources(list(others))


@dataclass(frozen=True, eq=False)
class _EarlierRates:
    """Cycle billing carries these into a period's first months. Most ledgers show none of them."""

    inputs: AuditInputs

    def __eq__(self, other: object) -> bool:
        """Two sets are alike if they have the same figures, or lead to the same result."""
        if not isinstance(other, _EarlierRates):
            return False
        if self._rates() == other._rates():
            return True
        theirs = replace(self.inputs, tariff=other.inputs.tariff)
        try:
            return _outcome(self.inputs) == _outcome(theirs)
        except CannotCalculate:
            return False

    def _rates(self) -> object:
        eve = self.inputs.ledger.months[0] - timedelta(days=1)
        return _rates_in_period(list(self.inputs.tariff), last_day(add_months(eve, -1)), eve)


def _outcome(inputs: AuditInputs) -> object:
    result = calculate(inputs)
    figures = {key: step.value for key, step in result.workpaper.steps.items()}
    return figures, [each.findings for each in result.divisions]


def _interest_rates(inputs: AuditInputs) -> dict[str, Decimal] | None:
    """The engine itself picks out the rates that the period uses."""
    paper, interest = Workpaper(), inputs.effective_definition.interest
    if not interest.uses_prime:
        return {}
    try:
        enter_rates(paper, interest, inputs.ledger.months, inputs.prime, inputs.notified)
    except CannotCalculate:
        return None
    return {key: step.value for key, step in paper.steps.items()}


def _rates_in_period(rates: list[TariffRate], first: date, last: date) -> object:
    """For each account and class, the rates of the period's first day and each change in it."""
    by_day: dict[tuple[str, str, str], dict[date, object]] = {}
    for rate in sorted(rates, key=lambda rate: rate.effective):
        if rate.effective <= last:
            days = by_day.setdefault((rate.division, rate.account, rate.customer_class), {})
            figures = without_sources([rate.pga_rate, rate.aca_rate])
            if figures != next(reversed(days.values()), None):
                days[max(rate.effective, first)] = figures
    return by_day
