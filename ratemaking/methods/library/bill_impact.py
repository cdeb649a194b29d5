"""The effect of a change in rates on a customer's annual bill."""

from dataclasses import replace

from ratemaking.billing.amounts import amount
from ratemaking.methods.bills import CHARGE, SHARE, compare
from ratemaking.methods.inputs import Figure, Range, Rows
from ratemaking.methods.measures import DOLLARS_A_MONTH, PER_UNIT, UNITS
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working
from ratemaking.terms import Term, total


def _calculate(work: Working) -> None:
    figures = compare(work, _annual_bill(work, "before"), _annual_bill(work, "after"))
    for key, figure in zip(("before", "after", "change", "percent"), figures, strict=True):
        work.report(figure, key)


def _annual_bill(work: Working, when: str) -> Term:
    rates = total(charge[when] * charge["share"] for charge in work.rows("charges"))
    rate = work.step(f"rate_{when}", f"Volumetric charges {when}", rates, PER_UNIT)
    return amount(work[f"monthly_charge_{when}"], None, 12) + amount(rate, work["annual_usage"])


METHOD = Method(
    "bill_impact",
    "Annual bill impact",
    "An annual bill is twelve monthly charges, plus usage times each rate for its share of usage, "
    "rounded once.",
    (
        Figure("annual_usage", "Annual usage", UNITS, Range.NOT_NEGATIVE),
        Figure("monthly_charge_before", "Monthly charge before", DOLLARS_A_MONTH),
        Figure("monthly_charge_after", "Monthly charge after", DOLLARS_A_MONTH),
        Rows(
            "charges",
            "Volumetric charges",
            (
                CHARGE,
                replace(SHARE, default=""),
                Figure("before", "Rate before", PER_UNIT),
                Figure("after", "Rate after", PER_UNIT),
            ),
        ),
    ),
    _calculate,
)
