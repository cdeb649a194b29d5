"""The list of an audit's tests. A test that lacks its input is reported as not performed."""

from collections.abc import Collection
from datetime import date

from common.wording import listed_months
from ratemaking.aca.definitions import COST
from ratemaking.aca.results import Check
from ratemaking.aca.sheet import Sheet, found

# The tests that an auditor can also make by hand.
OPENING = "Opening balance agreed to the last audited balance"
INVOICES = "Cost agreed to suppliers' invoices"
RECOVERIES = "Recoveries recomputed from sales and the rates billed"
BILLS = "Customers' bills agreed to the tariff"
# It applies only to an account whose ledger gives the usage of a system that states share.
SHARE = "The state's share of the cost recomputed from usage"


def checks_performed(
    division: Sheet,
    months: dict[date, Sheet],
    unstated: Collection[str] = (),
    *,
    no_invoices: str = "no invoices were supplied",
    with_bills: bool = True,
) -> tuple[Check, ...]:
    """List the tests that apply to an account.

    `unstated` is the account's own, and `no_invoices` says why a month has none. The bills of a
    division are tested with only one of its sub-accounts.
    """

    def monthly(name: str, lacking: str, *evidence: str) -> Check:
        """A test was made in the months that have any of the figures in `evidence`."""
        return over([m for m, s in months.items() if any(map(s.get, evidence))], name, lacking)

    def over(tested: list[date], name: str, lacking: str) -> Check:
        missed = [month for month in months if month not in tested]
        if len(missed) == len(months):
            return Check(name, False, lacking)
        return Check(name, True, f"except {listed_months(missed)}: {lacking}" if missed else "")

    definition, sheets = division.definition, list(months.values())
    has_opening = division.get("last_audited_balance") is not None
    checks = [
        Check(
            OPENING,
            has_opening,
            "" if has_opening else "there is no audited balance for the preceding period",
        )
    ]
    if any(line.invoiced for line in definition.lines):
        checks += [
            monthly(INVOICES, no_invoices, "invoices"),
            monthly(
                f"{definition.line(COST).label} recomputed from the invoiced cost",
                "the ledger gives no invoiced cost",
                "filed.invoiced_cost",
                "invoices",
            ),
        ]
        if found(sheets, "filed.system_usage"):
            lacking = "the ledger does not give both the invoiced cost and the system's usage"
            checks.append(monthly(SHARE, lacking, "share_of_invoiced", "share_of_invoices"))
    rates = monthly(
        "Rates billed agreed to the tariff",
        "the tariff's rates or the rates billed were not given",
        "tariff.pga_rate",
        "tariff.aca_rate",
    )
    if rates.performed and found(sheets, "filed.pga_rate") and not found(sheets, "tariff.pga_rate"):
        limit = f"except the {definition.words.cost_rate} rate, which the tariff does not give"
        rates = Check(rates.name, True, "; ".join(filter(None, (limit, rates.remark))))
    checks += [
        monthly(
            RECOVERIES,
            "the ledger does not give both rates billed",
            "recomputed_recovery",
        ),
        rates,
        *_footing(unstated),
    ]
    if definition.interest.accrues:
        basis = "quarterly" if definition.interest.basis == "quarterly_prime" else "prescribed"
        checks += [
            monthly(
                f"Interest rates agreed to the {basis} rates",
                "the ledger gives no interest rate",
                "filed.interest_rate",
            ),
            Check("Interest recomputed", True),
        ]
    has_bills = division.get("bills.tested") is not None
    if with_bills:
        checks.append(
            over(
                [m for m, sheet in months.items() if (s := sheet.get("bills.tested")) and s.value],
                BILLS,
                "the bills or the tariff's rates were not given"
                if has_bills
                else "no bills were examined",
            )
        )
    if has_bills:
        checks.append(
            monthly("Usage billed compared with sales", "no bills were given", "bills.usage")
        )
    return tuple(checks)


def _footing(unstated: Collection[str]) -> list[Check]:
    """A balance that the reader worked out agrees with the ledger by construction."""
    name = "Each month footed and carried forward"
    if "ending" not in unstated:
        return [Check(name, True)]
    untested = Check(name, False, "the ledger does not state each month's ending balance")
    if "beginning" in unstated:
        return [untested]
    return [untested, Check("Each beginning balance agreed to the month before", True)]
