"""The purchased gas variance account: what gas cost, less what rates recovered."""

from ratemaking.methods.accounts import MONTH, interest_rate, keep_account
from ratemaking.methods.inputs import Figure, Rows
from ratemaking.methods.measures import DOLLARS
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working


def _calculate(work: Working) -> None:
    keep_account(
        work,
        "Purchased gas variance account",
        work["opening_balance"],
        ["cost"],
        ["recovered"],
        "interest_rate",
    )


METHOD = Method(
    "variance_account",
    "Variance account",
    "Each month adds the cost of gas, takes away what the billed rate recovered, and adds interest "
    "on the average balance at the utility's cost of borrowing. A negative balance is owed to "
    "customers.",
    (
        Figure(
            "opening_balance",
            "Opening balance",
            DOLLARS,
            help="Last quarter's closing balance. Negative if it is owed to customers.",
        ),
        Rows(
            "months",
            "Variance account by month",
            (
                MONTH,
                Figure("cost", "Gas cost", DOLLARS, aliases=("Cost of gas", "Actual cost")),
                Figure(
                    "recovered", "Recovered", DOLLARS, aliases=("Gas cost recovered", "Revenue")
                ),
                interest_rate("interest_rate", "Borrowing rate"),
            ),
            consecutive=True,
        ),
    ),
    _calculate,
)
