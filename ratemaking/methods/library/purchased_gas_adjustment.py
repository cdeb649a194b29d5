"""A whole PGA filing: the gas charge, the refunds account and the refund that it gives."""

from ratemaking.methods.library import gas_charge_adjustment, refund_account, refund_adjustment
from ratemaking.methods.method import Part, joined

_FROM_THE_ACCOUNT = (
    "demand_refund",
    "demand_surcharge",
    "commodity_refund",
    "commodity_surcharge",
    "residual_balance",
    "interest",
)

METHOD = joined(
    "purchased_gas_adjustment",
    "Purchased Gas Adjustment",
    "The Gas Charge Adjustment recovers the cost of gas, and the Refund Adjustment returns "
    "suppliers' refunds with interest. Each has a firm and a non-firm rate.",
    Part("gas_charge", "Gas Charge Adjustment", gas_charge_adjustment.METHOD),
    Part("account", "Refunds account", refund_account.METHOD),
    Part(
        "refund",
        "Refund Adjustment",
        refund_adjustment.METHOD,
        {key: f"account.{key}" for key in _FROM_THE_ACCOUNT},
    ),
)
