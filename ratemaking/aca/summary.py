"""An audit's result for other programs (JSON) and for a terminal (text)."""

from datetime import date
from typing import Any

from common.wording import listed_months
from ratemaking.aca.bills.steps import BILL_FIGURES
from ratemaking.aca.results import COMBINED, LINES, AuditResult, DivisionResult
from ratemaking.notation import exact, owed_to, shown, written

_BILLS = ("tested", "wrong", "over_billed", "under_billed")
_USAGE = ("usage", "usage_difference")


def as_data(result: AuditResult) -> dict[str, Any]:
    """Plain data, with every number as a string."""

    def number(*key: str | date) -> str:
        step = result.figure(*key)
        return f"{exact(step.value, step.unit):f}"

    def bills(*scope: str | date) -> dict[str, Any]:
        return {name: number(*scope, "bills", name) for name in _BILLS}

    def division(each: DivisionResult) -> dict[str, Any]:
        return {
            "name": each.name,
            **{
                side: {line: number(each.key, side, line) for line in result.lines(each.key)}
                for side in ("filed", "audited")
            },
            "sales_volume": number(each.key, "sales_volume"),
            "factor": number(each.key, "factor"),
            "findings": [
                {
                    "kind": str(finding.kind),
                    "amount": number(finding.key),
                    "months": [f"{month:%Y-%m}" for month in finding.months],
                }
                for finding in each.findings
            ],
            "adjustments": [
                {"label": label, "amount": number(each.key, "adjustment", key)}
                for key, label in each.adjustments.items()
            ],
            "tests": [
                {"name": check.name, "performed": check.performed, "remark": check.remark}
                for check in each.checks
            ],
            "notes": list(each.notes),
        }

    data: dict[str, Any] = {
        "divisions": [division(each) for each in result.divisions],
        "net_findings": number(COMBINED, "findings"),
    }
    if result.get(COMBINED, "bills.tested"):
        data["bills"] = bills(COMBINED) | {
            "months": [
                {"division": each.name, "month": f"{month:%Y-%m}"}
                | bills(each.key, month)
                | {name: number(each.key, month, "bills", name) for name in _USAGE}
                for each in result.divisions
                for month in result.months
                if result.get(each.key, month, "bills.tested")
            ]
        }
    return data


def as_text(result: AuditResult) -> str:
    lines = [f"ACA audit for {listed_months(result.months)}"]
    for division in result.divisions:
        lines += ["", division.name, "=" * len(division.name), *_division_text(result, division)]
    net = result.figure(COMBINED, "findings")
    lines += ["", f"Net of all findings: {shown(net)}, {owed_to(net.value)}"]
    return "\n".join(lines)


def _division_text(result: AuditResult, division: DivisionResult) -> list[str]:
    def row(label: str, *keys: str) -> str:
        steps = [result.figure(key) for key in keys]
        cells = [written(step.value, step.unit, symbol=False) for step in steps]
        return f"{label:<24}" + "".join(f"{c if c.endswith(')') else c + ' ':>17}" for c in cells)

    key, sides = division.key, ("filed", "audited", "difference")
    lines = [f"{'':<24}{'Filed ':>17}{'Audited ':>17}{'Difference ':>17}"]
    lines += [
        row(LINES[line], *(f"{key}.{side}.{line}" for side in sides)) for line in result.lines(key)
    ]
    lines += ["", row("Sales volume", f"{key}.sales_volume"), row("ACA factor", f"{key}.factor")]
    lines += ["", "Findings" if division.findings or division.adjustments else "No findings"]
    lines += [
        f"{row('  ' + finding.kind.label, finding.key)}  {listed_months(finding.months)}"
        for finding in division.findings
    ]
    lines += [
        row(f"  {label}", f"{key}.adjustment.{k}") for k, label in division.adjustments.items()
    ]
    if result.get(key, "bills.tested"):
        lines += ["", *(row(label, f"{key}.bills.{n}") for n, (label, _) in BILL_FIGURES.items())]
    if limited := [check for check in division.checks if check.remark]:
        lines += ["", "Tests not performed"]
        lines += [f"  {check.name} ({check.remark})" for check in limited]
    if division.notes:
        lines += ["", "Notes", *(f"  {note}" for note in division.notes)]
    return [line.rstrip() for line in lines]
