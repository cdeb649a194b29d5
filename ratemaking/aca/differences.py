"""The treatment of a difference between a filed figure and its recalculation."""

from decimal import Decimal

from ratemaking.aca.inputs import Rules
from ratemaking.aca.results import Kind
from ratemaking.aca.sheet import Sheet
from ratemaking.steps import Step

PASSED = "Difference passed as within tolerance"
WITHDRAWN = "Accepted as filed, because the finding was withdrawn."


def correct(sheet: Sheet, kind: Kind, plus: list[Step], minus: list[Step]) -> Step:
    """Write a fault's effect on the ending balance."""
    place = sheet.at(f"correction.{kind}", f"Correction ({kind.phrase_in(sheet.definition)})")
    return sheet.paper.total(*place, plus, minus)


def tolerance(recomputed: Decimal, rules: Rules) -> Decimal:
    """Give the greatest difference from a recomputed figure that stands as filed."""
    return max(rules.tolerance_amount, abs(recomputed) * rules.tolerance_share)


def within_tolerance(filed: Step, recomputed: Step, rules: Rules) -> bool:
    return abs(filed.value - recomputed.value) <= tolerance(recomputed.value, rules)


def standing(recomputed: Step | None, filed: Step) -> str:
    """Word the note on a figure that differs within tolerance. It is blank if none does."""
    if recomputed is None or recomputed.value == filed.value:
        return ""
    return f"Accepted as filed: it is within tolerance of the recomputed {recomputed.value:,}."
