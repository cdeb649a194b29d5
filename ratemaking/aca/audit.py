"""The audit of a whole filing: every division, and all of them together."""

from collections.abc import Iterable

from common.months import month_name
from ratemaking.aca.bills.steps import total_bills
from ratemaking.aca.division import DivisionAudit
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.results import COMBINED, LINES, AuditResult, Kind
from ratemaking.aca.sheet import Sheet, found, keys_for
from ratemaking.errors import CannotCalculate
from ratemaking.interest import quarterly_rates
from ratemaking.rounding import cents
from ratemaking.steps import Workpaper

_SIDES = {"filed": "as filed", "audited": "audited", "difference": "audited less filed"}


def audit(inputs: AuditInputs) -> AuditResult:
    """Recalculate a ledger. Raises CannotCalculate where a needed input is missing."""
    _check_adjustments(inputs)
    paper, ledger = Workpaper(), inputs.ledger
    rates = quarterly_rates(paper, ledger.months, inputs.prime, inputs.notified)
    keys = division_keys(account.division for account in ledger.accounts)
    sheets = [Sheet(paper, key, name) for name, key in keys.items()]
    divisions = [
        DivisionAudit(account, sheet, inputs, rates).run()
        for account, sheet in zip(ledger.accounts, sheets, strict=True)
    ]
    _combine(Sheet(paper, COMBINED, "all divisions"), sheets, inputs)
    return AuditResult(tuple(ledger.months), tuple(divisions), paper)


def division_keys(names: Iterable[str]) -> dict[str, str]:
    return keys_for(names, "division")


def _check_adjustments(inputs: AuditInputs) -> None:
    divisions = [account.division for account in inputs.ledger.accounts]
    for each in inputs.adjustments:
        if each.division not in divisions or each.month not in inputs.ledger.months:
            raise CannotCalculate(
                f"The finding “{each.label}” falls in {month_name(each.month)} of "
                f"{each.division}, which the ledger does not cover."
            )
        if each.amount.value != cents(each.amount.value):
            raise CannotCalculate(f"The amount of the finding “{each.label}” is not whole cents.")


def _combine(combined: Sheet, divisions: list[Sheet], inputs: AuditInputs) -> None:
    labels = {
        f"{side}.{line}": f"{label}, {words}"
        for line, label in LINES.items()
        for side, words in _SIDES.items()
    }
    labels |= {f"finding.{kind}": f"Finding ({kind.label.lower()})" for kind in Kind}
    labels |= {f"adjustment.{each.key}": each.label for each in inputs.adjustments}
    labels["findings"] = "Net of all findings"
    for name, label in labels.items():
        if steps := found(divisions, name):
            combined.paper.total(*combined.at(name, label), steps)
    total_bills(combined, divisions)
