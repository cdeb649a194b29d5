"""The yearly reconciliation of interruptible revenue with the level embedded in rates."""

from ratemaking.methods.accounts import ACCOUNT_OUTPUTS, MONTH, interest_rate, keep_account
from ratemaking.methods.inputs import Figure, Range, Rows
from ratemaking.methods.measures import DOLLARS, PER_THERM, THERMS
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working


def _calculate(work: Working) -> None:
    _, balance = keep_account(
        work,
        "Non-firm revenue account",
        work["opening_balance"],
        ["embedded"],
        ["actual"],
        "deposit_rate",
    )
    if (count := len(work.rows("months"))) != 12:
        work.note(f"The reconciliation usually has 12 months. This one has {count}.")
    work.output(
        "rate", "Non-firm revenue adjustment", balance / work["forecast_firm_volume"], PER_THERM, 6
    )


METHOD = Method(
    "non_firm_revenue_adjustment",
    "Non-firm revenue adjustment",
    "Embedded less actual interruptible revenue accumulates with monthly interest at the customer "
    "deposit rate. The balance is spread over forecast firm therms, to six decimals. "
    "A negative rate is a credit.",
    (
        Figure("forecast_firm_volume", "Forecast firm volume", THERMS, Range.POSITIVE),
        Figure(
            "opening_balance",
            "Balance brought forward",
            DOLLARS,
            default="0.00",
            help="What the last adjustment left uncollected; negative if it is owed to customers.",
        ),
        Rows(
            "months",
            "Revenue by month",
            (
                MONTH,
                Figure("actual", "Actual revenue", DOLLARS, aliases=("Billed revenue",)),
                Figure("embedded", "Embedded revenue", DOLLARS, aliases=("Embedded in rates",)),
                interest_rate("deposit_rate", "Deposit rate"),
            ),
            consecutive=True,
        ),
    ),
    _calculate,
    outputs=(*ACCOUNT_OUTPUTS, Figure("rate", "Non-firm revenue adjustment", PER_THERM)),
)
