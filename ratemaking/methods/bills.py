"""The inputs and steps shared by the methods that price a bill."""

from collections.abc import Callable

from ratemaking.billing import Basis
from ratemaking.billing.amounts import amount, determinant
from ratemaking.methods.inputs import Figure, Name, Range
from ratemaking.methods.measures import DOLLARS, PERCENT, RATIO
from ratemaking.methods.working import Entries
from ratemaking.terms import Term, in_percent

MONTHLY, DEMAND, VOLUMETRIC = Basis.MONTHLY.value, Basis.DEMAND.value, Basis.VOLUMETRIC.value

CHARGE = Name("name", "Charge")
BASIS = Name("basis", "Basis", (MONTHLY, DEMAND, VOLUMETRIC))
SHARE = Figure("share", "Share of usage", RATIO, Range.SHARE, default="1")


def annual_amount(
    basis: str,
    price: Term,
    usage: Callable[[], Term],
    demand: Callable[[], Term],
    share: Term | None = None,
) -> Term:
    """Give what a charge comes to in a year, unrounded, by the billing engine's formula."""
    quantity = determinant(Basis(basis), usage=usage, demand=demand, share=share)
    return amount(price, quantity, None if basis == VOLUMETRIC else 12)


def compare(at: Entries, before: Term, after: Term, key: str = "", whose: str = "") -> list[Term]:
    """Round two annual bills, and calculate the change in dollars and in percent."""
    old = at.step(f"{key}before", f"Annual bill before{whose}", before, DOLLARS, 2)
    new = at.step(f"{key}after", f"Annual bill after{whose}", after, DOLLARS, 2)
    change = at.step(f"{key}change", f"Change in the annual bill{whose}", new - old, DOLLARS)
    percent = at.step(
        f"{key}percent", f"Change in percent{whose}", in_percent(change / old), PERCENT, 1
    )
    return [old, new, change, percent]
