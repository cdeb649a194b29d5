"""An audit's result for other programs (JSON) and for a terminal (text)."""

from datetime import date
from typing import Any

from common.wording import listed_months
from ratemaking.aca.bills.steps import BILL_FIGURES, WHOLE_FIGURES
from ratemaking.aca.coverage import TOTALS
from ratemaking.aca.results import COMBINED, AuditResult, DivisionResult, WholeDivision
from ratemaking.notation import exact, owed_to, shown
from ratemaking.steps import Step

_BILLS = ("tested", "wrong", "over_billed", "under_billed")
_USAGE = ("usage", "usage_difference")
_SIDES = ("filed", "audited", "difference")
# The figures that divide a balance, by their names in JSON.
_COVERAGE = {
    "tested": "tested.ending",
    "supported_by_hand": "by_hand.ending",
    "untested": "not_tested.ending",
    "untested_gross": "untested_gross",
    "within_tolerance": "passed",
    "within_tolerance_gross": "passed_gross",
}
_NARROWEST_LABEL = 24

# A line of text, or a label with its figures and a remark after them.
_Row = str | tuple[str, list[str], str]


def as_data(result: AuditResult) -> dict[str, Any]:
    """Give the result as plain data, with every number as a string."""

    def bills(*scope: str | date, names: tuple[str, ...] = _BILLS) -> dict[str, Any]:
        return {name: _number(result.get(*scope, "bills", name)) for name in names}

    data: dict[str, Any] = {
        "divisions": [_division_data(result, each) for each in result.whole_divisions],
        "net_findings": _number(result.figure(COMBINED, "findings")),
        "coverage": _coverage(result, COMBINED),
    }
    if result.get(COMBINED, "bills.tested"):
        data["bills"] = bills(COMBINED) | {
            "months": [
                {"division": each.name, "month": f"{month:%Y-%m}"}
                | bills(each.key, month, names=_BILLS + _USAGE)
                for each in result.divisions
                for month in result.months
                if result.get(each.key, month, "bills.tested")
            ]
        }
    if result.get(COMBINED, "bills.whole.tested"):
        whole = {name: _number(result.get(COMBINED, "bills.whole", name)) for name in WHOLE_FIGURES}
        data["bills"]["whole"] = whole
    return data


def as_text(result: AuditResult) -> str:
    """Give the result as a table for a terminal."""
    rows: list[_Row] = [f"{result.definition.words.short} audit for {listed_months(result.months)}"]
    for division in result.whole_divisions:
        for each in division.accounts:
            rows += _statement(result, each.title, each.key) + _account_rows(result, each)
        if division.has_sub_accounts:
            rows += _statement(result, f"{division.name}, all sub-accounts", division.key)
            if factors := result.class_factors(division.name):
                rows += ["", f"Total {result.factor_label}"]
                rows += [_row(f"  {name}", step) for name, step in factors.items()]
    net = result.figure(COMBINED, "findings")
    rows += ["", f"Net of all findings: {shown(net)}, {owed_to(net.value)}"]
    if (untested := result.get(COMBINED, "untested_gross")) and untested.value:
        rows.append(f"{TOTALS['untested_gross']}: {shown(untested)}")
    width = max(_NARROWEST_LABEL, *(len(row[0]) for row in rows if not isinstance(row, str)))
    return "\n".join(row if isinstance(row, str) else _aligned(*row, width) for row in rows)


def _number(step: Step | None) -> str | None:
    return f"{exact(step.value, step.unit, step.places):f}" if step else None


def _coverage(result: AuditResult, key: str) -> dict[str, str | None]:
    return {name: _number(result.get(key, figure)) for name, figure in _COVERAGE.items()}


def _figures(result: AuditResult, key: str) -> dict[str, Any]:
    return {
        **{
            side: {line: _number(result.get(key, side, line)) for line in result.lines(key)}
            for side in ("filed", "audited")
        },
        "sales_volume": _number(result.get(key, "sales_volume")),
        "divisor": _number(result.divisor(key)),
        "factor": _number(result.factor(key)),
        "coverage": _coverage(result, key),
    }


def _remarks(result: AuditResult, each: DivisionResult) -> dict[str, list[Any]]:
    where = {"account": each.account} if each.account else {}
    return {
        "findings": [
            {
                "kind": str(finding.kind),
                "amount": _number(result.figure(finding.key)),
                "months": [f"{month:%Y-%m}" for month in finding.months],
                **where,
            }
            for finding in each.findings
        ],
        "adjustments": [
            {"label": label, "amount": _number(result.figure(each.key, "adjustment", key)), **where}
            for key, label in each.adjustments.items()
        ],
        "tests": [
            {"name": check.name, "performed": check.performed, "remark": check.remark, **where}
            for check in each.checks
        ],
        "untested": [
            {
                "item": entry.item,
                "label": entry.label,
                "amount": _number(result.figure(each.key, "untested", entry.item)),
                "months": [f"{month:%Y-%m}" for month in entry.months],
                "reason": entry.reason,
                **where,
            }
            for entry in each.untested
        ],
        "notes": [f"{each.account}: {note}" if where else note for note in each.notes],
    }


def _division_data(result: AuditResult, division: WholeDivision) -> dict[str, Any]:
    remarks = [_remarks(result, each) for each in division.accounts]
    data = {"name": division.name, "unit": result.unit, **_figures(result, division.key)}
    data |= {name: [item for own in remarks for item in own[name]] for name in remarks[0]}
    if division.has_sub_accounts:
        data["accounts"] = [
            {"name": each.account, **_figures(result, each.key), **own, "notes": list(each.notes)}
            for each, own in zip(division.accounts, remarks, strict=True)
        ]
        data["class_factors"] = [
            {"class": name, "factor": _number(step)}
            for name, step in result.class_factors(division.name).items()
        ]
    return data


def _row(label: str, *steps: Step, remark: str = "") -> _Row:
    return label, [shown(step, symbol=False) for step in steps], remark


def _aligned(label: str, cells: list[str], remark: str, width: int) -> str:
    figures = "".join(f"{cell if cell.endswith(')') else cell + ' ':>17}" for cell in cells)
    return f"{label:<{width}}{figures}  {remark}".rstrip()


def _statement(result: AuditResult, title: str, key: str) -> list[_Row]:
    rows: list[_Row] = ["", title, "=" * len(title), ("", ["Filed", "Audited", "Difference"], "")]
    return rows + [
        _row(result.line_labels[line], *(result.figure(key, side, line) for side in _SIDES))
        for line in result.lines(key)
    ]


def _coverage_rows(result: AuditResult, account: DivisionResult) -> list[_Row]:
    key = account.key
    rows: list[_Row] = ["", "Audited ending balance, tested and untested"]
    rows.append(_row("  Tested", result.figure(key, "tested.ending")))
    if (by_hand := result.figure(key, "by_hand.ending")).value:
        rows.append(_row("  Vouched manually", by_hand))
    for each in account.untested:
        amount = result.figure(key, "untested", each.item)
        rows.append(_row("  Untested", amount, remark=f"{each.label}. {each.reason}"))
    if (gross := result.figure(key, "passed_gross")).value:
        remark = f"net, and {shown(gross)} without regard to sign"
        rows += ["", _row("Passed within tolerance", result.figure(key, "passed"), remark=remark)]
    return rows


def _account_rows(result: AuditResult, account: DivisionResult) -> list[_Row]:
    key = account.key
    rows: list[_Row] = ["", *(_row(*each) for each in result.factor_working(key).items())]
    rows += ["", "Findings" if account.findings or account.adjustments else "No findings"]
    rows += [
        _row(f"  {result.label(f.kind)}", result.figure(f.key), remark=listed_months(f.months))
        for f in account.findings
    ]
    rows += [
        _row(f"  {label}", result.figure(key, "adjustment", name))
        for name, label in account.adjustments.items()
    ]
    if result.get(key, "bills.tested"):
        rows.append("")
        rows += [
            _row(label, result.figure(key, "bills", n)) for n, (label, _) in BILL_FIGURES.items()
        ]
    if result.get(key, "bills.whole.tested"):
        whole = WHOLE_FIGURES.items()
        rows += [_row(label, result.figure(key, "bills.whole", n)) for n, (label, _) in whole]
    if result.divides_balance:
        rows += _coverage_rows(result, account)
    if limited := [check for check in account.checks if check.remark]:
        rows += ["", "Tests not performed"]
        rows += [f"  {check.name} ({check.remark})" for check in limited]
    if account.notes:
        rows += ["", "Notes", *(f"  {note}" for note in account.notes)]
    return rows
