"""One month's recoveries, against its sales at the rates billed."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from ratemaking.aca import formulas
from ratemaking.aca.cycles import is_blend
from ratemaking.aca.definitions import RECOVERED
from ratemaking.aca.differences import (
    PASSED,
    WITHDRAWN,
    correct,
    standing,
    tolerance,
    within_tolerance,
)
from ratemaking.aca.inputs import AuditInputs, Rules
from ratemaking.aca.results import Kind
from ratemaking.aca.sheet import Sheet, found
from ratemaking.steps import Step
from ratemaking.terms import Term

_RECOMPUTED = "recomputed_recovery", "Sales at the rates billed"


def audit_recovery(
    sheet: Sheet,
    classes: list[Sheet],
    inputs: AuditInputs,
    recent_rates: Sequence[Collection[Decimal]] = (),
) -> None:
    """Test the month's recoveries against its sales at the rates billed.

    `recent_rates` has, for each class or else for the month, the total rates that a change in this
    month or the last may have left on its bills.
    """
    filed = audited = sheet["filed.recovered"]
    rows, note = classes or [sheet], ""
    if not all(map(_rates_billed, rows)):
        note = "Not tested: the ledger does not give both rates."
    else:
        parts = [_sales_at_rates_billed(each) for each in rows]
        recomputed = sheet.paper.total(*sheet.at(*_RECOMPUTED), parts) if classes else parts[0]
        if filed.value == recomputed.value:
            audited = recomputed
        elif within_tolerance(filed, recomputed, inputs.rules):
            note = standing(recomputed, filed)
            sheet.paper.total(*sheet.at("passed.recovery", PASSED), [filed], [recomputed])
        elif _is_cycle_billed(filed, rows, recent_rates, inputs.rules):
            note = "Accepted as filed: it falls between the amounts at the old and the new rates."
            place = sheet.at("cycle_billing", "Sales at the rates billed, less the recoveries")
            sheet.paper.total(*place, [recomputed], [filed])
        elif Kind.RECOVERY in inputs.withdrawn:
            note = WITHDRAWN
        else:
            audited = recomputed
            correct(sheet, Kind.RECOVERY, [filed], [recomputed])
    place = sheet.at("audited.recovered", "Recovered, audited")
    sheet.paper.total(*place, [audited], found([sheet], f"adjusted.{RECOVERED}"), note=note)


def rate_billed(sheet: Sheet) -> Decimal | None:
    """Add up the rates that the ledger shows as billed, if it shows them."""
    rates = _rates_billed(sheet)
    return sum((step.value for step in rates), Decimal(0)) if rates else None


def _rates_billed(sheet: Sheet) -> list[Step]:
    """The two rates billed, or else their sum, or nothing where the ledger gives neither."""
    both = [*found([sheet], "filed.pga_rate"), *found([sheet], "filed.aca_rate")]
    return both if len(both) == 2 else found([sheet], "filed.billed_rate")


def _sales_at_rates_billed(sheet: Sheet) -> Step:
    figures = map(Term.of, (sheet["filed.sales_volume"], *_rates_billed(sheet)))
    return sheet.paper.compute(
        *sheet.at(*_RECOMPUTED), formulas.recovery(*figures), places=2, note="Rounded to the cent."
    )


def _is_cycle_billed(
    filed: Step, rows: list[Sheet], recent_rates: Sequence[Collection[Decimal]], rules: Rules
) -> bool:
    """Whether the recoveries lie between the month's sales at its lowest and its highest rates."""
    amounts = [
        [row["filed.sales_volume"].value * rate for rate in rates]
        for row, rates in zip(rows, recent_rates, strict=False)
    ]
    ends = [sum(map(end, amounts), Decimal(0)) for end in (min, max)]
    return is_blend(filed.value, ends, tolerance(filed.value, rules))
