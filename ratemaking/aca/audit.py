"""The audit of a whole filing: every division, and all of them together."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from common.months import month_name
from common.wording import listed
from ratemaking.aca.billing import orders_ahead_of_tariff
from ratemaking.aca.bills.steps import total_bills
from ratemaking.aca.coverage import combined_labels
from ratemaking.aca.definitions.account import name_key
from ratemaking.aca.division import DivisionAudit
from ratemaking.aca.factors import set_class_factors
from ratemaking.aca.inputs import Account, AuditInputs
from ratemaking.aca.interest_rates import enter_rates
from ratemaking.aca.results import (
    COMBINED,
    TENNESSEE,
    AuditResult,
    DivisionResult,
    DroppedLine,
    Kind,
    account_title,
)
from ratemaking.aca.sheet import Sheet, found, keys_for
from ratemaking.aca.whole import check_as_a_whole
from ratemaking.errors import CannotCalculate
from ratemaking.rounding import cents
from ratemaking.steps import Step, Workpaper

_SIDES = {"filed": "as filed", "audited": "audited", "difference": "audited less filed"}


def audit(inputs: AuditInputs) -> AuditResult:
    """Recalculate a ledger, and return its findings, its factors and its workpaper.

    It raises `CannotCalculate` if a required input is missing. For example:

        ledger = read_ledger(data, "ledger.csv")
        result = audit(AuditInputs(ledger, prime=read_prime(rates, "prime.csv")))
        result.figure("jellico", "audited.ending").value  # Decimal("-3295.22")
        result.factor("jellico").value  # Decimal("-0.0098")
    """
    _check_accounts(inputs)
    _check_adjustments(inputs)
    if inputs.dropped:
        whole = _audit(replace(inputs, dropped=()))
        inputs = replace(inputs, dropped=tuple(d for d in inputs.dropped if _is_found(d, whole)))
    return _audit(inputs)


def _is_found(line: DroppedLine, result: AuditResult) -> bool:
    """Whether the finding still has the line, at the amount that the auditor dropped."""
    for each in result.divisions:
        finding = each.finding(line.kind)
        if finding and (each.name, each.account) == (line.division, line.account):
            effect = result.line_effect(each.key, line.kind, line.month)
            is_same = line.amount is None or (effect is not None and effect.value == line.amount)
            return is_same and line.month in (None, *finding.months)
    return False


def _audit(inputs: AuditInputs) -> AuditResult:
    paper, ledger, definition = Workpaper(), inputs.ledger, inputs.effective_definition
    rates = enter_rates(paper, definition.interest, ledger.months, inputs.prime, inputs.notified)
    names = list(dict.fromkeys(account.division for account in ledger.accounts))
    keys = division_keys([*names, *(each.title for each in ledger.accounts if each.name)])
    sheets = {title: Sheet(paper, key, title, definition) for title, key in keys.items()}

    results: dict[str, DivisionResult] = {}
    class_factors = {}
    for name in names:
        accounts = [each for each in ledger.accounts if each.division == name]
        if accounts[0].name:
            parts = {each.name: sheets[each.title] for each in accounts}
            audited = _audit_sub_accounts(sheets[name], accounts, parts, inputs, rates)
            class_factors[name] = set_class_factors(sheets[name], parts)
        else:
            audited = [DivisionAudit(accounts[0], sheets[name], inputs, rates).run()]
        notes = _missing_sub_accounts(accounts, inputs)
        results |= {each.title: replace(each, notes=each.notes + notes) for each in audited}
    combined = Sheet(paper, COMBINED, "all divisions", definition)
    _combine(combined, [sheets[name] for name in names], inputs, results.values())
    return AuditResult(
        tuple(ledger.months),
        tuple(results[account.title] for account in ledger.accounts),
        paper,
        definition,
        ledger.unit or definition.factor.unit,
        class_factors,
        orders_ahead_of_tariff(paper, inputs.tariff),
    )


def division_keys(names: Iterable[str]) -> dict[str, str]:
    """Make the key under which each division's figures are stored, such as `jellico`."""
    return keys_for(names, "division")


def _audit_sub_accounts(
    division: Sheet,
    accounts: list[Account],
    sheets: dict[str, Sheet],
    inputs: AuditInputs,
    rates: dict[date, Step],
) -> list[DivisionResult]:
    # The bills go with the sub-account that has the most sales, which the most customers pay.
    billed = max(accounts, key=lambda each: sum(row.sales_volume.value for row in each.months))
    others = [each for each in accounts if each is not billed]
    results = [DivisionAudit(a, sheets[a.name], inputs, rates, False).run() for a in others]
    before = [sheets[each.name] for each in others]
    results.append(DivisionAudit(billed, sheets[billed.name], inputs, rates, True, before).run())
    _combine(division, list(sheets.values()), inputs, results)
    results = [replace(each, division_key=division.key) for each in results]
    return check_as_a_whole(division, sheets, results, inputs)


def _missing_sub_accounts(accounts: list[Account], inputs: AuditInputs) -> tuple[str, ...]:
    kept = {name_key(each.name) for each in accounts}
    defined = inputs.effective_definition.accounts
    if not (missing := [each.name for each in defined if name_key(each.name) not in kept]):
        return ()
    outcome = "They were not audited" if accounts[0].name else "The account was audited as a whole"
    return (f"The ledger does not keep these sub-accounts: {listed(missing)}. {outcome}.",)


def _check_accounts(inputs: AuditInputs) -> None:
    accounts, definition = inputs.ledger.accounts, inputs.effective_definition
    titles = [each.title for each in accounts]
    titles += {each.division for each in accounts if each.name}
    for account in accounts:
        if titles.count(account.title) > 1:
            raise CannotCalculate(
                f"The ledger has more than one account for {account.title}. Name the sub-account "
                "of each."
            )
        for row in account.months:
            for key in (*TENNESSEE.line_labels, *row.lines):
                given = row.figure(key)
                if given and given.value and key not in definition.line_labels:
                    raise CannotCalculate(
                        f"{account.title} has an amount for “{key}” in {month_name(row.month)}, "
                        "but the account definition has no such line."
                    )


def _check_adjustments(inputs: AuditInputs) -> None:
    accounts = [(account.division, account.name) for account in inputs.ledger.accounts]
    for each in inputs.adjustments:
        if not each.account and any(name for where, name in accounts if where == each.division):
            raise CannotCalculate(
                f"The finding “{each.label}” must specify a sub-account of {each.division}."
            )
        if (each.division, each.account) not in accounts or each.month not in inputs.ledger.months:
            raise CannotCalculate(
                f"The finding “{each.label}” falls in {month_name(each.month)} of "
                f"{account_title(each.division, each.account)}, which the ledger does not cover."
            )
        if all(line.key != each.line for line in inputs.effective_definition.lines):
            raise CannotCalculate(
                f"The finding “{each.label}” is on the line “{each.line}”, which the account "
                "definition does not have."
            )
        if each.amount.value != cents(each.amount.value):
            raise CannotCalculate(
                f"The amount of the finding “{each.label}” is not a whole number of cents."
            )


def _combine(
    combined: Sheet, parts: list[Sheet], inputs: AuditInputs, results: Iterable[DivisionResult]
) -> None:
    labels = {
        f"{side}.{line}": f"{label}, {words}"
        for line, label in combined.definition.line_labels.items()
        for side, words in _SIDES.items()
    }
    labels |= {
        f"finding.{kind}": f"Finding ({kind.phrase_in(combined.definition)})" for kind in Kind
    }
    labels |= {f"adjustment.{each.key}": each.label for each in inputs.adjustments}
    labels["findings"] = "Net of all findings"
    items = {each.item: each.label for result in results for each in result.untested}
    labels |= combined_labels(combined.definition, items)
    for name, label in labels.items():
        if steps := found(parts, name):
            combined.paper.total(*combined.at(name, label), steps)
    total_bills(combined, parts)
