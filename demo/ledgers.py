"""Constructed ledgers, invoices and bills, with errors that a utility might make."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from common.months import add_months
from common.spreadsheets import write_csv
from ratemaking.rounding import cents

HEADINGS = (
    "Division",
    "Month",
    "Beginning balance",
    "Invoiced cost",
    "Sales volume",
    "Gas cost",
    "PGA rate billed",
    "ACA rate billed",
    "Gas cost recovered",
    "Interest rate (%)",
    "Interest",
    "Ending balance",
)
# Each calendar month's use of gas and its price, in hundredths of January's.
_SEASON = (100, 82, 57, 31, 20, 15, 14, 14, 15, 21, 49, 79)
_PRICE = (100, 97, 91, 88, 87, 89, 92, 93, 92, 96, 104, 112)


@dataclass(frozen=True)
class Books:
    """One division's account. Errors are keyed by the month's position in the period, from 0."""

    division: str
    opening: Decimal
    january_sales: int
    january_price: Decimal
    pga_rate: Decimal
    aca_rate: Decimal
    interest_rate: Decimal
    overstated_cost: Mapping[int, Decimal] = field(default_factory=dict)
    overstated_recovery: Mapping[int, Decimal] = field(default_factory=dict)
    wrong_pga_rate: Mapping[int, Decimal] = field(default_factory=dict)
    # The months in which a different factor is billed, because an order has set a new one.
    later_aca_rate: Mapping[int, Decimal] = field(default_factory=dict)


def ledger_csv(first_month: date, *accounts: Books) -> bytes:
    """Return a twelve-month ledger of these accounts as CSV."""
    return write_csv(HEADINGS, [row for books in accounts for row in _rows(books, first_month)])


def invoices_csv(first_month: date, books: Books) -> bytes:
    """Return a commodity and a transportation invoice for each month, which add up to its cost."""
    rows = []
    for n, (month, _, invoiced) in enumerate(_activity(books, first_month)):
        carriage = cents(invoiced / 5)
        rows += [
            (books.division, month, "Example Gas Marketing", f"G-{n + 101}", invoiced - carriage),
            (books.division, month, "Example Pipeline", f"P-{n + 501}", carriage),
        ]
    return write_csv(("Division", "Month", "Supplier", "Invoice number", "Amount"), rows)


def register_csv(first_month: date, books: Books, accounts: int = 40) -> bytes:
    """Return bills whose usage adds up to the ledger's sales, at the rates in the ledger."""
    rows = []
    for n, (month, sales, _) in enumerate(_activity(books, first_month)):
        rate = books.wrong_pga_rate.get(n, books.pga_rate)
        rate += books.later_aca_rate.get(n, books.aca_rate)
        usages = [sales * (10 + account % 7) // (20 * accounts) for account in range(1, accounts)]
        for account, usage in enumerate([*usages, sales - sum(usages)], start=70_001):
            kind = "Commercial" if account % 10 == 0 else "Residential"
            rows.append((f"A{account}", books.division, kind, month, usage, cents(usage * rate)))
    return write_csv(("Account", "Division", "Class", "Month", "Usage", "Gas charge"), rows)


def _activity(books: Books, first_month: date) -> Iterator[tuple[date, int, Decimal]]:
    """Yield each month with its sales and its invoiced cost."""
    for n in range(12):
        month = add_months(first_month, n)
        sales = books.january_sales * _SEASON[month.month - 1] // 100
        yield month, sales, cents(sales * books.january_price * _PRICE[month.month - 1] / 100)


def _rows(books: Books, first_month: date) -> list[list[str | Decimal | int]]:
    rows: list[list[str | Decimal | int]] = []
    balance = books.opening
    for n, (month, sales, invoiced) in enumerate(_activity(books, first_month)):
        cost = invoiced + books.overstated_cost.get(n, 0)
        pga = books.wrong_pga_rate.get(n, books.pga_rate)
        aca = books.later_aca_rate.get(n, books.aca_rate)
        recovered = cents(sales * (pga + aca)) + books.overstated_recovery.get(n, 0)
        before = balance + cost - recovered
        interest = cents((balance + before) * books.interest_rate / 2400)
        rows.append([books.division, f"{month:%Y-%m}", balance, invoiced, sales, cost, pga])
        balance = before + interest
        rows[-1] += [aca, recovered, books.interest_rate, interest, balance]
    return rows


def sample_ledger() -> bytes:
    """Return Navitas's constructed ledger for 2018, the year after docket 18-00024.

    One of its errors is that Jellico opens at the filed balance instead of the audited balance.
    """
    from_october = range(9, 12)
    return ledger_csv(
        date(2018, 1, 1),
        Books(
            "Jellico",
            opening=Decimal("-3235.53"),
            january_sales=70_418,
            january_price=Decimal("0.3361"),
            pga_rate=Decimal("0.4525"),
            aca_rate=Decimal("-0.1352"),
            later_aca_rate=dict.fromkeys(from_october, Decimal("-0.0098")),
            interest_rate=Decimal("4.25"),
        ),
        Books(
            "Byrdstown/Fentress",
            opening=Decimal("3606.97"),
            january_sales=20_733,
            january_price=Decimal("0.6342"),
            pga_rate=Decimal("0.8485"),
            aca_rate=Decimal("-0.1470"),
            later_aca_rate=dict.fromkeys(from_october, Decimal("0.0369")),
            interest_rate=Decimal("4.25"),
            overstated_cost={2: Decimal("1260.00")},
        ),
    )
