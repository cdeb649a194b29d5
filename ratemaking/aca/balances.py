"""Rolls a division's audited balance forward, month by month."""

from collections.abc import Collection
from datetime import date

from common.months import quarter_of
from ratemaking.aca.monthly import activity
from ratemaking.aca.results import Kind
from ratemaking.aca.sheet import Sheet, found
from ratemaking.interest import monthly_interest
from ratemaking.steps import Step, Workpaper


def roll_forward(
    paper: Workpaper,
    months: dict[date, Sheet],
    balance: Step,
    rates: dict[date, Step],
    withdrawn: Collection[Kind],
) -> list[Step]:
    """Write the audited balances on `paper`, and return each month's interest.

    Slips of arithmetic that were let stand stay in the balance, where the ledger made them.
    """
    earned = []
    for month, sheet in months.items():
        at = sheet.at
        beginning = paper.total(
            *at("audited.beginning", "Beginning balance, audited"),
            [balance, *found([sheet], "standing.beginning")],
        )
        plus, minus = activity(sheet, "audited")
        before = paper.total(
            *at("audited.before_interest", "Balance before interest"), [beginning, *plus], minus
        )
        place = at("audited.interest", "Interest, audited")
        if Kind.INTEREST in withdrawn:
            note = "Stands as filed: the finding on interest was withdrawn."
            interest = paper.carry(*place, sheet["filed.interest"], note=note)
        else:
            interest = monthly_interest(paper, *place, beginning, before, rates[quarter_of(month)])
        balance = paper.total(
            *at("audited.ending", "Ending balance, audited"),
            [before, interest, *found([sheet], "standing.ending")],
        )
        earned.append(interest)
    return earned
