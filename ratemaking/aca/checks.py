"""Which tests the inputs allowed. A test without its input is not performed, never passed."""

from datetime import date

from common.wording import listed_months
from ratemaking.aca.results import Check
from ratemaking.aca.sheet import Sheet


def checks_performed(division: Sheet, months: dict[date, Sheet]) -> tuple[Check, ...]:
    def monthly(name: str, lacking: str, *evidence: str) -> Check:
        """A test was made in the months that have any of the figures in `evidence`."""
        return over([m for m, s in months.items() if any(map(s.get, evidence))], name, lacking)

    def over(tested: list[date], name: str, lacking: str) -> Check:
        missed = [month for month in months if month not in tested]
        if len(missed) == len(months):
            return Check(name, False, lacking)
        return Check(name, True, f"except {listed_months(missed)}: {lacking}" if missed else "")

    has_bills = division.get("bills.tested") is not None
    has_opening = division.get("last_audited_balance") is not None
    return (
        Check(
            "Opening balance agreed to the last audited balance",
            has_opening,
            "" if has_opening else "no audited balance was given for the period just before",
        ),
        monthly("Cost agreed to suppliers' invoices", "no invoices were supplied", "invoices"),
        monthly(
            "Gas cost recomputed from the invoiced cost and the state's share of usage",
            "the ledger gives no invoiced cost",
            "filed.invoiced_cost",
            "invoices",
        ),
        monthly(
            "Recoveries recomputed from sales and the rates billed",
            "the ledger does not give both rates billed",
            "recomputed_recovery",
        ),
        monthly(
            "Rates billed agreed to the tariff",
            "the tariff's rates or the rates billed were not given",
            "tariff.pga_rate",
            "tariff.aca_rate",
        ),
        Check("Each month footed and carried forward", True),
        monthly(
            "Interest rates agreed to the quarterly rates",
            "the ledger gives no interest rate",
            "filed.interest_rate",
        ),
        Check("Interest recomputed", True),
        over(
            [m for m, sheet in months.items() if (s := sheet.get("bills.tested")) and s.value],
            "Customers' bills agreed to the tariff",
            "the bills or the tariff's rates were not given"
            if has_bills
            else "no bills were examined",
        ),
        *(
            [monthly("Usage billed compared with sales", "no bills were given", "bills.usage")]
            if has_bills
            else []
        ),
    )
