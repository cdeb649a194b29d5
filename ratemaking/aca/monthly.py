"""One month's activity: as filed, and as it should have been.

Where a test finds a fault, the month gets a figure `correction.<kind>`: the fault's effect on
the ending balance.
"""

from collections.abc import Sequence
from decimal import Decimal

from ratemaking.aca.inputs import Invoice, LedgerMonth, Rules
from ratemaking.aca.results import LINES, Kind
from ratemaking.aca.sheet import Sheet, found
from ratemaking.rounding import cents
from ratemaking.steps import Step, Unit

_SUPPORTING = {
    "sales_volume": ("Sales volume", Unit.VOLUME),
    "system_usage": ("System usage", Unit.VOLUME),
    "invoiced_cost": ("Invoiced cost", Unit.MONEY),
    "pga_rate": ("PGA rate billed", Unit.RATE),
    "aca_rate": ("ACA rate billed", Unit.RATE),
    "interest_rate": ("Interest rate", Unit.PERCENT),
}


def enter_filed(sheet: Sheet, row: LedgerMonth) -> None:
    columns = {name: (label, Unit.MONEY) for name, label in LINES.items()} | _SUPPORTING
    for name, (label, unit) in columns.items():
        if given := getattr(row, name):
            sheet.take(f"filed.{name}", f"{label}, as filed", given, unit)


def audit_gas_cost(sheet: Sheet, invoices: Sequence[Invoice] | None, rules: Rules) -> None:
    """`invoices` is None where the division has supplied none, so that they go untested."""
    filed, invoiced = sheet["filed.gas_cost"], sheet.get("filed.invoiced_cost")
    supported = None if invoices is None else _invoice_total(sheet, invoices)
    corrections: list[Step] = []

    if invoiced and sheet.get("filed.system_usage"):
        share = _state_share(sheet, "share_of_invoiced", "State's share of invoiced cost", invoiced)
        if not _within_tolerance(filed, share, rules):
            corrections.append(_correct(sheet, Kind.ALLOCATION, [share], [filed]))
        if supported and supported.value != invoiced.value:
            due = _state_share(sheet, "share_of_invoices", "State's share of invoices", supported)
            corrections.append(_correct(sheet, Kind.INVOICE, [due], [share]))
    elif cost := supported or invoiced:
        due = _state_share(sheet, "share_of_invoices", "State's share of invoices", cost)
        if due.value != filed.value or (invoiced and invoiced.value != cost.value):
            corrections.append(_correct(sheet, Kind.INVOICE, [due], [filed]))

    note = _standing(sheet.get("share_of_invoiced"), filed) if not corrections else ""
    sheet.paper.total(
        *sheet.at("audited.gas_cost", "Gas cost, audited"), [filed, *corrections], note=note
    )


def audit_recovery(sheet: Sheet, rules: Rules) -> None:
    filed, place = sheet["filed.recovered"], sheet.at("audited.recovered", "Recovered, audited")
    volume = sheet["filed.sales_volume"]
    pga, aca = sheet.get("filed.pga_rate"), sheet.get("filed.aca_rate")
    if not (pga and aca):
        sheet.paper.carry(*place, filed, note="Not tested: the ledger gives no rates billed.")
        return
    recomputed = sheet.paper.derive(
        *sheet.at("recomputed_recovery", "Sales at the rates billed"),
        cents(volume.value * (pga.value + aca.value)),
        "{0} × [{1} + {2}]",
        [volume, pga, aca],
        note="Rounded to the cent.",
    )
    if _within_tolerance(filed, recomputed, rules) and filed.value != recomputed.value:
        sheet.paper.carry(*place, filed, note=_standing(recomputed, filed))
        return
    sheet.paper.carry(*place, recomputed)
    if filed.value != recomputed.value:
        _correct(sheet, Kind.RECOVERY, [filed], [recomputed])


def audit_footing(sheet: Sheet, previous: Sheet | None) -> None:
    """Does the month add up, and does it begin where the last one ended?"""
    plus, minus = activity(sheet, "filed")
    footed = sheet.paper.total(
        *sheet.at("footed", "Ending balance that the filed figures add up to"),
        [sheet["filed.beginning"], *plus, sheet["filed.interest"]],
        minus,
    )
    pairs = [(footed, sheet["filed.ending"])]
    if previous:
        pairs.append((previous["filed.ending"], sheet["filed.beginning"]))
    if faults := [(right, filed) for right, filed in pairs if right.value != filed.value]:
        _correct(sheet, Kind.ARITHMETIC, [right for right, _ in faults], [f for _, f in faults])


def activity(sheet: Sheet, side: str) -> tuple[list[Step], list[Step]]:
    """What adds to the balance and what takes from it, before interest.

    No test touches refunds and other adjustments, so both sides use them as filed.
    """
    return (
        [sheet[f"{side}.gas_cost"], *found([sheet], "filed.other_adjustments")],
        [sheet[f"{side}.recovered"], *found([sheet], "filed.supplier_refunds")],
    )


def _invoice_total(sheet: Sheet, invoices: Sequence[Invoice]) -> Step:
    amounts = [
        sheet.take(f"invoice.{n}", f"Invoice {each.number} from {each.supplier}", each.amount)
        for n, each in enumerate(invoices, start=1)
    ]
    return sheet.paper.total(*sheet.at("invoices", "Invoices, each counted once"), amounts)


def _state_share(sheet: Sheet, name: str, label: str, cost: Step) -> Step:
    sales, system = sheet["filed.sales_volume"], sheet.get("filed.system_usage")
    if not system:
        return cost
    return sheet.paper.derive(
        *sheet.at(name, label),
        cents(cost.value * sales.value / system.value),
        "{0} × {1} ÷ {2}",
        [cost, sales, system],
        note="The system serves two states, which share its cost by usage. Rounded to the cent.",
    )


def _correct(sheet: Sheet, kind: Kind, plus: list[Step], minus: list[Step]) -> Step:
    place = sheet.at(f"correction.{kind}", f"Correction ({kind.label.lower()})")
    return sheet.paper.total(*place, plus, minus)


def _within_tolerance(filed: Step, recomputed: Step, rules: Rules) -> bool:
    tolerance: Decimal = max(rules.tolerance_amount, abs(recomputed.value) * rules.tolerance_share)
    return abs(filed.value - recomputed.value) <= tolerance


def _standing(recomputed: Step | None, filed: Step) -> str:
    if recomputed is None or recomputed.value == filed.value:
        return ""
    return f"Stands as filed: it is within tolerance of the recomputed {recomputed.value:,}."
