"""Tests of a division as a whole, where the evidence does not say which sub-account it is for.

A difference cannot be corrected without knowing its sub-account. It is therefore reported, with
its amount, as a test that could not be completed, and is not a finding.
"""

from dataclasses import replace
from datetime import date

from common.months import month_name
from common.wording import listed, listed_months
from ratemaking.aca.inputs import Account, AuditInputs
from ratemaking.aca.invoices import unapportioned
from ratemaking.aca.monthly import invoice_total
from ratemaking.aca.results import Check, DivisionResult
from ratemaking.aca.sheet import Sheet, found
from ratemaking.notation import shown
from ratemaking.steps import Step


def check_as_a_whole(
    division: Sheet, accounts: dict[str, Sheet], results: list[DivisionResult], inputs: AuditInputs
) -> list[DivisionResult]:
    """Make the tests that only the division's totals allow, and add them to each result."""
    own = [each for each in inputs.ledger.accounts if each.division == division.title]
    sheets = list(accounts.values())
    checks = (*_opening(division, sheets, inputs), *_invoices(division, sheets, own[0], inputs))
    return [replace(each, checks=each.checks + checks) for each in results]


def _opening(division: Sheet, accounts: list[Sheet], inputs: AuditInputs) -> list[Check]:
    given = inputs.opening.get(division.title)
    if not given or len(found(accounts, "last_audited_balance")) == len(accounts):
        return []
    audited = division.take("last_audited_balance", "Last audited balance", given)
    difference = division.paper.total(
        *division.at("opening_difference", "Last audited balance less the beginning balances"),
        [audited],
        [division["filed.beginning"]],
    )
    name = "The sub-accounts' opening balances agreed in total to the last audited balance"
    if not difference.value:
        return [Check(name, True)]
    remark = (
        f"the last audited balance less their total is {shown(difference)}, and each "
        "sub-account's audited balance is needed to correct it"
    )
    return [Check(name, False, remark)]


def _invoices(
    division: Sheet, accounts: list[Sheet], one: Account, inputs: AuditInputs
) -> list[Check]:
    differences: dict[date, Step] = {}
    for month, invoices in unapportioned(one, inputs).items():
        costs = [_whole_cost(each.month(month)) for each in accounts]
        if all(costs):
            sheet = division.month(month)
            differences[month] = sheet.paper.total(
                *sheet.at("invoice_difference", "Invoices less the sub-accounts' cost"),
                [invoice_total(sheet, invoices)],
                list(filter(None, costs)),
            )
    if not differences:
        return []
    name = "The sub-accounts' cost agreed in total to suppliers' invoices"
    if wrong := [f"{shown(s)} in {month_name(m)}" for m, s in differences.items() if s.value]:
        remark = (
            f"the invoices less the cost are {listed(wrong)}, and each invoice's sub-account is "
            "needed to correct it"
        )
        return [Check(name, False, remark)]
    others = [month for month in inputs.ledger.months if month not in differences]
    return [Check(name, True, f"except {listed_months(others)}" if others else "")]


def _whole_cost(month: Sheet) -> Step | None:
    """What the invoices should add up to. A state's share of a system's cost will not serve."""
    if invoiced := month.get("filed.invoiced_cost"):
        return invoiced
    if month.get("filed.system_usage"):
        return None
    return month.get("filed.invoiced_lines") or month["filed.gas_cost"]
