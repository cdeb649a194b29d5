"""The confidential CSV file of the bills that an auditor compares with the printed bills."""

from common.spreadsheets import write_csv
from ratemaking.aca.bills.results import BillResults
from ratemaking.aca.definitions import Words


def bills_csv(bills: BillResults, words: Words | None = None) -> bytes:
    """Write a CSV file of the sample, followed by the bills with the largest errors."""
    words = words or Words()
    headings = (
        *("Listed as", "Account", "Division", "Class", "Month", "Usage"),
        *(f"{words.cost_rate} rate billed", f"{words.factor} rate billed"),
        f"{words.commodity[:1].upper()}{words.commodity[1:]} charge",
        *("Due by the tariff", "Over-billed (under-billed)"),
    )
    lists = {f"Sample, seed {bills.seed}": bills.sample, "Wrong": bills.wrong_bills}
    if bills.whole:
        lists["Total differs (amounts are bill totals)"] = bills.whole.wrong_bills
    return write_csv(
        headings,
        (
            (
                *(reason, bill.account, bill.division, bill.customer_class, f"{bill.month:%Y-%m}"),
                *(bill.usage, bill.pga_rate, bill.aca_rate, bill.charge, bill.due, bill.difference),
            )
            for reason, listed in lists.items()
            for bill in listed
        ),
    )
