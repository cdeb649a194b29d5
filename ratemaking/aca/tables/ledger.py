"""Reads a utility's deferred gas cost ledger and checks that it can be audited."""

from collections.abc import Sequence
from itertools import pairwise

from common.months import add_months, month_name, months_between
from common.spreadsheets import Answers, Review, Row, Table
from common.wording import listed, listed_months
from ratemaking.aca.inputs import Account, Ledger, LedgerMonth
from ratemaking.aca.tables.divisions import by_division
from ratemaking.aca.tables.rows import begin, given, without_repeats
from ratemaking.aca.tables.specs import LEDGER

MAX_MONTHS = 36


def read_ledger(
    data: bytes, filename: str, divisions: Sequence[str] = (), answers: Answers | None = None
) -> Ledger:
    """`divisions` are the utility's known names. Without them, the file's own are taken."""
    table, review = begin(data, filename, LEDGER, answers)
    accounts = {
        division: _in_order(division, rows, review)
        for division, rows in by_division(table, LEDGER, divisions, review).items()
    }
    for division, rows in accounts.items():
        _check_months(division, rows, review)
        _check_volumes(division, rows, review)
    _check_periods(accounts, review)
    review.stop_if_refused()
    if absent := [division for division in divisions if division not in accounts]:
        review.note(f"The ledger has no rows for {listed(absent)}.")
    return Ledger(
        tuple(
            Account(division, tuple(_month(table, row) for row in rows))
            for division, rows in accounts.items()
        ),
        table.notes + review.notes,
    )


def _in_order(division: str, rows: list[Row], review: Review) -> list[Row]:
    """One row for each month, oldest first."""
    rows = sorted(rows, key=lambda row: row.day("month"))
    for earlier, row in pairwise(rows):
        if earlier["month"] == row["month"] and earlier.text("class") != row.text("class"):
            review.refuse(
                f"{division} has a row for each class in {month_name(row.day('month'))}, and a "
                "ledger by class cannot be audited. Combine the classes into one row a month.",
                row.place("class"),
            )
            return list({row["month"]: row for row in rows}.values())
    return without_repeats(
        rows, LEDGER, "month", lambda row: f"{month_name(row.day('month'))} of {division}", review
    )


def _check_months(division: str, rows: list[Row], review: Review) -> None:
    if len(months_between(rows[0].day("month"), rows[-1].day("month"))) > MAX_MONTHS:
        review.refuse(
            f"{division} runs from {_period(rows)}, and a ledger may cover at most {MAX_MONTHS} "
            "months. Check the years, and leave out months of other filings.",
            rows[-1].place("month"),
        )
        return
    for earlier, row in pairwise(rows):
        if gap := months_between(add_months(earlier.day("month"), 1), row.day("month"))[:-1]:
            review.refuse(
                f"{division} is missing {listed_months(gap)}. Add every month of the period, "
                "even one with no activity.",
                row.place("month"),
            )


def _check_volumes(division: str, rows: list[Row], review: Review) -> None:
    total = sum(row.number("sales_volume") for row in rows)
    if total <= 0:
        review.refuse(
            f"The sales volumes of {division} add up to {total:,}, so no factor can be computed. "
            "Enter the volume sold in each month.",
            rows[0].place("sales_volume"),
        )
    for row in rows:
        if not row.get("system_usage"):
            continue
        usage, sales = row.number("system_usage"), row.number("sales_volume")
        if usage < 0 or usage < sales:
            cause = "negative" if usage < 0 else f"less than the sales volume of {sales:,}"
            review.refuse(
                f"The system usage of {usage:,} is {cause}. Enter the whole system's usage, or "
                "leave it blank if the system serves one state.",
                row.place("system_usage"),
            )


def _check_periods(accounts: dict[str, list[Row]], review: Review) -> None:
    for (earlier, earlier_rows), (division, rows) in pairwise(accounts.items()):
        if _period(rows) != _period(earlier_rows):
            differing = rows[-1] if rows[0]["month"] == earlier_rows[0]["month"] else rows[0]
            review.refuse(
                f"{division} runs from {_period(rows)}, but {earlier} from "
                f"{_period(earlier_rows)}. Give every division the same months.",
                differing.place("month"),
            )


def _period(rows: list[Row]) -> str:
    return f"{month_name(rows[0].day('month'))} to {month_name(rows[-1].day('month'))}"


def _month(table: Table, row: Row) -> LedgerMonth:
    figures = {key: given(table, row, key) for key in row.values if LEDGER[key].kind.is_figure}
    if not row.get("system_usage"):
        figures.pop("system_usage", None)
    return LedgerMonth(row.day("month"), **figures)
