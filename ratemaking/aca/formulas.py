"""A month's cost and recovery as terms, for the audit and for the blank workbook alike."""

from ratemaking.terms import Term, total


def state_share(cost: Term, sales: Term, system_usage: Term) -> Term:
    """Allocate a shared system's cost by usage. For example, 9,000 × 2,000 ÷ 6,000 = 3,000."""
    return cost * sales / system_usage


def recovery(sales: Term, *rates: Term) -> Term:
    """Compute sales times the rates billed. For example, 1,000 × (0.80 + 0.05) = 850."""
    return sales * total(rates)
