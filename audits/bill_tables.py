"""The test of a bill register, arranged as tables. They hold totals, and name no customer."""

from dataclasses import dataclass

from common.months import month_name
from ratemaking.aca.results import COMBINED, AuditResult, DivisionResult, key_of
from ratemaking.steps import Step

FIGURES = ("tested", "wrong", "over_billed", "under_billed")


@dataclass(frozen=True)
class BillRow:
    label: str
    figures: list[Step | None]


@dataclass(frozen=True)
class DivisionBills:
    name: str
    months: list[BillRow]
    classes: list[BillRow]
    # Each class and month that has a wrong bill.
    errors: list[BillRow]
    total: BillRow


def bill_totals(result: AuditResult) -> dict[str, Step]:
    """Return the bill test's totals for all divisions, or nothing if no bill was tested."""
    tested = result.get(COMBINED, "bills.tested")
    if not (tested and tested.value):
        return {}
    return {name: result.figure(COMBINED, "bills", name) for name in FIGURES}


def whole_bill_totals(result: AuditResult) -> dict[str, Step]:
    """Return the results of testing bill totals, or nothing if the register has no totals."""
    return {n: step for n in FIGURES if (step := result.get(COMBINED, "bills.whole", n))}


def bill_tables(result: AuditResult) -> list[DivisionBills]:
    """Arrange each division's bill test by month and by class."""
    with_bills = (each for each in result.divisions if result.get(each.key, "bills.tested"))
    return [_tables(result, division) for division in with_bills]


def _tables(result: AuditResult, division: DivisionResult) -> DivisionBills:
    def row(label: str, scope: str, *more: str) -> BillRow:
        return BillRow(label, [result.get(scope, name) for name in (*FIGURES, *more)])

    def tied(label: str, scope: str, sales: str) -> BillRow:
        *tested, usage, untied = row(label, f"{scope}.bills", "usage", "usage_difference").figures
        return BillRow(label, [*tested, usage, result.get(scope, sales), untied])

    prefix = f"{division.key}.bills.class."
    classes = {
        key.removeprefix(prefix).removesuffix(".tested"): _class_name(step, division)
        for key, step in result.workpaper.steps.items()
        if key.startswith(prefix) and key.endswith(".tested")
    }
    months = {month_name(month): key_of(division.key, month) for month in result.months}
    return DivisionBills(
        division.name,
        [tied(name, scope, "filed.sales_volume") for name, scope in months.items()],
        [row(name, prefix + key) for key, name in classes.items()],
        [
            row(f"{month}, {name}", f"{scope}.bills.class.{key}")
            for month, scope in months.items()
            for key, name in classes.items()
            if (wrong := result.get(scope, "bills.class", key, "wrong")) and wrong.value
        ],
        tied("Total", division.key, "sales_volume"),
    )


def _class_name(step: Step, division: DivisionResult) -> str:
    return step.label.partition(f"{division.title}, ")[2]
