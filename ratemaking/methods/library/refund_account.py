"""The account of refunds due to customers, from which a Refund Adjustment is set."""

from ratemaking.methods.accounts import ACCOUNT_OUTPUTS, MONTH, interest_rate, keep_account
from ratemaking.methods.inputs import Figure, Rows
from ratemaking.methods.measures import DOLLARS
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working
from ratemaking.terms import total

_DEMAND_REFUND = Figure("demand_refund", "Demand refunds", DOLLARS)
_COMMODITY_REFUND = Figure("commodity_refund", "Commodity refunds", DOLLARS)
_DEMAND_SURCHARGE = Figure("demand_surcharge", "Demand surcharges", DOLLARS)
_COMMODITY_SURCHARGE = Figure("commodity_surcharge", "Commodity surcharges", DOLLARS)
_ENTRIES = (_DEMAND_REFUND, _COMMODITY_REFUND, _DEMAND_SURCHARGE, _COMMODITY_SURCHARGE)


def _calculate(work: Working) -> None:
    residual = work.output(
        "residual_balance",
        "Residual of the expired adjustment",
        work["expired_balance"] - work["refunded"],
        DOLLARS,
        2,
    )
    keys = [entry.key for entry in _ENTRIES]
    keep_account(work, "Refunds due to customers", residual, keys[:2], keys[2:], "interest_rate")
    for entry in _ENTRIES:
        amount = total(month[entry.key] for month in work.rows("months"))
        work.output(entry.key, f"{entry.label} for the period", amount, DOLLARS, 2)


METHOD = Method(
    "refund_account",
    "Refunds account",
    "The account opens with what the expired adjustment left unrefunded, takes in suppliers' "
    "refunds less their surcharges, and earns interest on each month's average balance. "
    "A positive balance is owed to customers.",
    (
        Figure(
            "expired_balance",
            "Balance that the expired adjustment was to refund",
            DOLLARS,
            help="The closing balance of the last filing's refunds account, or 0.",
        ),
        Figure("refunded", "Refunded on bills under the expired adjustment", DOLLARS),
        Rows(
            "months",
            "Refunds by month",
            (MONTH, *_ENTRIES, interest_rate("interest_rate", "Interest rate")),
            help="Leave it empty if there is nothing to refund.",
            required=False,
            consecutive=True,
        ),
    ),
    _calculate,
    outputs=(
        Figure("residual_balance", "Residual of the expired adjustment", DOLLARS),
        *ACCOUNT_OUTPUTS,
        *(Figure(entry.key, f"{entry.label} for the period", DOLLARS) for entry in _ENTRIES),
    ),
)
