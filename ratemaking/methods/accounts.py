"""A deferred account that earns interest month by month, as several methods keep one."""

from collections.abc import Sequence
from functools import partial

from ratemaking import rollforward
from ratemaking.methods.inputs import Figure, Month, Range
from ratemaking.methods.measures import DOLLARS, PERCENT_A_YEAR
from ratemaking.methods.working import Entries, Working
from ratemaking.terms import Term, total

MONTH = Month("month", "Month", aliases=("Period", "Date", "Month ended", "Billing month"))
ACCOUNT_OUTPUTS = (
    Figure("interest", "Interest for the period", DOLLARS),
    Figure("balance", "Closing balance", DOLLARS),
)
INTEREST_RULE = "A month's interest is its average balance × the annual rate ÷ 12, to the cent."


def interest_rate(key: str, label: str) -> Figure:
    aliases = ("Interest rate", "Rate", "Annual rate")
    return Figure(key, label, PERCENT_A_YEAR, Range.NOT_NEGATIVE, aliases=aliases)


def keep_account(
    work: Working, title: str, opening: Term, plus: Sequence[str], minus: Sequence[str], rate: str
) -> tuple[Term, Term]:
    """Roll forward the table `months`, adding and subtracting the named columns.

    Report and return the total interest and the closing balance.
    """
    account, balance, lines, earned = rollforward.RollForward(), opening, [], []
    for month in work.rows("months"):
        interest, closing = account.month(
            month.day("month"),
            balance,
            [month[key] for key in plus],
            [month[key] for key in minus],
            rate=month[rate],
            keep=partial(_keep, month),
        )
        entries = [month[key] for key in (*plus, *minus, rate)]
        lines.append((month.name, [balance, *entries, interest, closing]))
        earned.append(interest)
        balance = closing
    columns = [work.table("months")[key].label for key in (*plus, *minus, rate)]
    work.exhibit(title, ["Month", "Opening", *columns, "Interest", "Closing"], lines, INTEREST_RULE)
    return (
        work.output("interest", "Interest for the period", total(filter(None, earned)), DOLLARS, 2),
        work.output("balance", "Closing balance", balance, DOLLARS, 2),
    )


def _keep(month: Entries, figure: rollforward.Figure, term: Term) -> Term:
    if figure == "interest":
        return month.step(figure, "Interest", term, DOLLARS, 2, note=rollforward.INTEREST_NOTE)
    if figure == "ending":
        return month.step("closing", "Closing balance", term, DOLLARS)
    return month.step(figure, "Balance before interest", term, DOLLARS)
