"""Puts a register's totals in the workpaper, and ties its usage to the ledger's sales."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from common.wording import counted, listed_months
from ratemaking.aca.bills.results import BillGroup, BillResults
from ratemaking.aca.sheet import Sheet, found, keys_for
from ratemaking.steps import Given, Source, Step, Unit

# Each is a figure `bills.<name>` of a month, of a division and of all divisions.
BILL_FIGURES = {
    "tested": ("Bills tested", Unit.NUMBER),
    "wrong": ("Incorrect bills", Unit.NUMBER),
    "over_billed": ("Over-billed", Unit.MONEY),
    "under_billed": ("Under-billed", Unit.MONEY),
    "usage": ("Usage billed", Unit.VOLUME),
}
# Each is a figure `bills.whole.<name>` of a division and of all divisions.
WHOLE_FIGURES = {
    "tested": ("Bill totals tested", Unit.NUMBER),
    "wrong": ("Bill totals that differ", Unit.NUMBER),
    "over_billed": ("Bill totals, amount over the tariff", Unit.MONEY),
    "under_billed": ("Bill totals, amount under the tariff", Unit.MONEY),
}
_UNTIED = "bills.usage_difference", "Usage billed less the ledger's sales"


def enter_bills(
    bills: BillResults,
    name: str,
    division: Sheet,
    months: dict[date, Sheet],
    others: Sequence[Sheet] = (),
) -> list[str]:
    """Write the figures of the division called `name`, and return the notes on them.

    `others` are the division's other sub-accounts, whose sales are already on the workpaper.
    """
    groups = [group for group in bills.groups if group.division == name and group.month in months]
    if not groups:
        return []
    source = Source(bills.file, citation="every bill in the register", link=bills.link)
    classes = keys_for(sorted({group.customer_class for group in groups}), "unnamed")
    for group in groups:
        sheet = _class_sheet(months[group.month], group.customer_class, classes)
        for figure, (label, unit) in BILL_FIGURES.items():
            sheet.take(figure, label, Given(Decimal(getattr(group, figure)), source), unit)

    paper, sheets = division.paper, list(months.values())
    for month, sheet in months.items():
        total_bills(sheet, [_class_sheet(sheet, each, classes) for each in classes], within="")
        if usage := sheet.get("bills.usage"):
            sales = found([sheet, *(each.month(month) for each in others)], "filed.sales_volume")
            paper.total(*sheet.at(*_UNTIED), [usage], _sales_billed(sales, usage))
    for each in classes:
        parts = [_class_sheet(sheet, each, classes) for sheet in sheets]
        for figure, (label, _) in BILL_FIGURES.items():
            paper.total(
                *_class_sheet(division, each, classes).at(figure, label), found(parts, figure)
            )
    total_bills(division, sheets)
    paper.total(*division.at(*_UNTIED), found(sheets, _UNTIED[0]))
    notes = _notes(groups, months)
    if bills.whole:
        own = [
            each for each in bills.whole.groups if each.division == name and each.month in months
        ]
        notes += _enter_whole(own, division, source)
    return notes


def _enter_whole(groups: list[BillGroup], division: Sheet, source: Source) -> list[str]:
    """Write the figures for the test of bill totals, and return the notes on them.

    A difference is not a finding, because a bill may include a tax that is not in the tariff.
    """
    for figure, (label, unit) in WHOLE_FIGURES.items():
        value = sum((getattr(group, figure) for group in groups), Decimal(0))
        division.take(f"bills.whole.{figure}", label, Given(value, source), unit)
    tested, wrong = sum(each.tested for each in groups), sum(each.wrong for each in groups)
    notes = []
    if wrong:
        months = listed_months({group.month for group in groups if group.wrong})
        notes.append(
            f"The bill total differs from the tariff on {wrong:,} of {counted(tested, 'bill')} "
            f"tested, in {months}. This is not a finding until the auditor has confirmed that "
            "the tariff on file includes every charge and tax on the bills."
        )
    if untested := sum(group.count for group in groups) - tested:
        notes.append(f"The total could not be tested on {counted(untested, 'bill')}.")
    return notes


def total_bills(whole: Sheet, parts: list[Sheet], within: str = "bills.") -> None:
    """Add up the bill figures of `parts`, and write the totals on `whole`."""
    of_whole = {f"whole.{figure}": words for figure, words in WHOLE_FIGURES.items()}
    for figure, (label, _) in (BILL_FIGURES | of_whole).items():
        if steps := found(parts, within + figure):
            whole.paper.total(*whole.at(f"bills.{figure}", label), steps)


def _sales_billed(sales: list[Step], usage: Step) -> list[Step]:
    """Choose the sales to compare with the usage: the largest sub-account's, or all of them.

    Sub-accounts either count the same sales again, as demand does, or divide them up.
    """
    readings = [max(sales, key=lambda step: step.value)], sales
    return min(readings, key=lambda steps: abs(usage.value - sum(s.value for s in steps)))


def _class_sheet(sheet: Sheet, name: str, keys: dict[str, str]) -> Sheet:
    return sheet.part(f"bills.class.{keys[name]}", name or "no class named")


def _notes(groups: list[BillGroup], months: dict[date, Sheet]) -> list[str]:
    notes = []
    if untied := [m for m, sheet in months.items() if (s := sheet.get(_UNTIED[0])) and s.value]:
        notes.append(
            "The usage in the bill register does not agree with the ledger's sales in "
            f"{listed_months(untied)}."
        )
    if between := [group.month for group in groups if group.between_rates]:
        notes.append(
            f"The tariff changed during {listed_months(between)}. Bills at any rate from the old "
            "to the new are treated as correct "
            f"({sum(group.between_rates for group in groups):,} in all)."
        )
    if untested := [group.month for group in groups if not group.tested]:
        notes.append(
            f"Some bills for {listed_months(untested)} were not tested, because the tariff has no "
            "rate for them."
        )
    return notes
