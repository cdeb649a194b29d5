"""A deferred account that earns interest month by month, as several methods keep one."""

from collections.abc import Sequence

from ratemaking.interest import monthly_interest
from ratemaking.methods.inputs import Figure, Month, Range
from ratemaking.methods.measures import DOLLARS, PERCENT_A_YEAR
from ratemaking.methods.terms import Term, total
from ratemaking.methods.working import Working

MONTH = Month("month", "Month", aliases=("Period", "Date", "Month ended", "Billing month"))
_INTEREST = "A month's interest is its average balance × the annual rate ÷ 12, to the cent."


def interest_rate(key: str, label: str) -> Figure:
    aliases = ("Interest rate", "Rate", "Annual rate")
    return Figure(key, label, PERCENT_A_YEAR, Range.NOT_NEGATIVE, aliases=aliases)


def keep_account(
    work: Working, title: str, opening: Term, plus: Sequence[str], minus: Sequence[str], rate: str
) -> tuple[Term, Term]:
    """Run the table `months`, adding and taking away the named columns.

    The interest in all, and the closing balance, which are also reported.
    """
    balance, lines, earned = opening, [], []
    for month in work.rows("months"):
        moved = total([balance, *(month[key] for key in plus)])
        for key in minus:
            moved -= month[key]
        before = month.step("before_interest", "Balance before interest", moved, DOLLARS)
        step = monthly_interest(
            work.result.paper,
            f"{month.prefix}interest",
            f"Interest, {month.name}",
            balance.step,
            before.step,
            month[rate].step,
        )
        interest = month.adopt(step, DOLLARS)
        closing = month.step("closing", "Closing balance", before + interest, DOLLARS)
        entries = [month[key] for key in (*plus, *minus, rate)]
        lines.append((month.name, [balance, *entries, interest, closing]))
        earned.append(interest)
        balance = closing
    columns = [work.table("months")[key].label for key in (*plus, *minus, rate)]
    work.exhibit(title, ["Month", "Opening", *columns, "Interest", "Closing"], lines, _INTEREST)
    return (
        work.output("interest", "Interest for the period", total(earned), DOLLARS, 2),
        work.output("balance", "Closing balance", balance, DOLLARS, 2),
    )
