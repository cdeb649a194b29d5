"""The bills that an auditor checks against paper, as a file. It is as confidential as they are."""

from common.spreadsheets import write_csv
from ratemaking.aca.bills.results import BillResults

_HEADINGS = (
    *("Listed as", "Account", "Division", "Class", "Month", "Usage", "PGA rate billed"),
    *("ACA rate billed", "Gas charge", "Due by the tariff", "Over-billed (under-billed)"),
)


def bills_csv(bills: BillResults) -> bytes:
    """The sample, and then the most wrong bills."""
    lists = {f"Sample, seed {bills.seed}": bills.sample, "Wrong": bills.wrong_bills}
    return write_csv(
        _HEADINGS,
        (
            (
                *(reason, bill.account, bill.division, bill.customer_class, f"{bill.month:%Y-%m}"),
                *(bill.usage, bill.pga_rate, bill.aca_rate, bill.charge, bill.due, bill.difference),
            )
            for reason, listed in lists.items()
            for bill in listed
        ),
    )
