"""Reads the tables that a ledger is tested against.

`divisions` are the names that rows must resolve to. With `skip_unknown`, rows of other
divisions are skipped, unless they could be a known division's under another spelling.
Pass `remarks` to receive the notes and the questions that did not stop the reading.
"""

from collections.abc import Sequence
from datetime import date

from common.months import month_name
from common.spreadsheets import Answers, Remarks, Review, Row
from common.wording import long_date
from ratemaking.aca.definitions import Definition
from ratemaking.aca.inputs import Invoice, TariffRate
from ratemaking.aca.tables.conversions import rate_in
from ratemaking.aca.tables.divisions import by_division
from ratemaking.aca.tables.rows import begin, finish, given, named, without_repeats
from ratemaking.aca.tables.specs import INVOICES, OPENING, PRIME, TARIFF, tariff_spec
from ratemaking.steps import Given


def read_prime(
    data: bytes, filename: str, answers: Answers | None = None, *, remarks: Remarks | None = None
) -> dict[date, Given]:
    """Read monthly prime rates as percents, oldest first. A month with no rate is omitted."""
    table, review = begin(data, filename, PRIME, answers)
    rated = sorted((row for row in table.rows if "rate" in row), key=lambda row: row.day("month"))
    if not rated:
        review.refuse("No month has a prime rate. Enter the rates.", table.rows[0].place("rate"))
    for row in rated:
        if row.number("rate") <= 0:
            review.refuse(
                f"A prime rate cannot be {row['rate']}%. Enter the rate, or leave the month out.",
                row.place("rate"),
            )
    rows = without_repeats(rated, PRIME, "month", lambda row: month_name(row.day("month")), review)
    finish(table, review, remarks)
    return {row.day("month"): given(table, row, "rate") for row in rows}


def read_tariff(
    data: bytes,
    filename: str,
    divisions: Sequence[str],
    answers: Answers | None = None,
    *,
    skip_unknown: bool = False,
    remarks: Remarks | None = None,
    definition: Definition | None = None,
) -> tuple[TariffRate, ...]:
    """Read each division's rates, oldest first, in dollars for the definition's unit."""
    definition = definition or Definition()
    table, review = begin(data, filename, tariff_spec(definition), answers)
    rates = tuple(
        TariffRate(
            division,
            row.day("effective"),
            rate_in(definition.factor.unit, table, row, "pga_rate", review),
            rate_in(definition.factor.unit, table, row, "aca_rate", review),
            row.text("class"),
            part.name if (part := definition.account(row.text("account"))) else row.text("account"),
        )
        for division, rows in by_division(table, TARIFF, divisions, review, skip_unknown).items()
        for row in _by_date(division, rows, review)
    )
    finish(table, review, remarks)
    return rates


def read_opening(
    data: bytes,
    filename: str,
    divisions: Sequence[str],
    answers: Answers | None = None,
    *,
    skip_unknown: bool = False,
    remarks: Remarks | None = None,
) -> dict[str, Given]:
    """Read the last audited balance of each division or sub-account, by its title."""
    table, review = begin(data, filename, OPENING, answers)
    balances = {
        named(division, row): given(table, row, "balance")
        for division, rows in by_division(table, OPENING, divisions, review, skip_unknown).items()
        for row in _once_each(division, rows, review)
    }
    finish(table, review, remarks)
    return balances


def read_invoices(
    data: bytes,
    filename: str,
    divisions: Sequence[str],
    answers: Answers | None = None,
    *,
    skip_unknown: bool = False,
    remarks: Remarks | None = None,
) -> tuple[Invoice, ...]:
    """Read an invoice list. A duplicate invoice is kept, so that the audit can report it."""
    table, review = begin(data, filename, INVOICES, answers)
    invoices = tuple(
        Invoice(
            division,
            row.day("month"),
            row.text("supplier"),
            row.text("number"),
            given(table, row, "amount"),
            row.text("kind"),
            row.text("file"),
            row.text("sub_account"),
        )
        for division, rows in by_division(table, INVOICES, divisions, review, skip_unknown).items()
        for row in rows
    )
    finish(table, review, remarks)
    return invoices


def _by_date(division: str, rows: list[Row], review: Review) -> list[Row]:
    return without_repeats(
        sorted(rows, key=lambda row: row.day("effective")),
        TARIFF,
        "effective",
        lambda row: f"The tariff of {named(division, row)} for {long_date(row.day('effective'))}",
        review,
    )


def _once_each(division: str, rows: list[Row], review: Review) -> list[Row]:
    return without_repeats(
        rows, OPENING, "balance", lambda row: f"The balance of {named(division, row)}", review
    )
