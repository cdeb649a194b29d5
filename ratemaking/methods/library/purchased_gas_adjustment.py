"""A whole PGA filing: the gas charge, the refunds account and the refund that it gives."""

from ratemaking.methods.inputs import Figure
from ratemaking.methods.library import gas_charge_adjustment, refund_account, refund_adjustment
from ratemaking.methods.measures import DOLLARS, PER_UNIT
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
    recalled=(
        Figure("gas_charge.firm", "Firm Gas Charge Adjustment", PER_UNIT),
        Figure("gas_charge.non_firm", "Non-firm Gas Charge Adjustment", PER_UNIT),
        Figure("refund.firm", "Firm Refund Adjustment", PER_UNIT),
        Figure("refund.non_firm", "Non-firm Refund Adjustment", PER_UNIT),
        Figure("account.balance", "Closing balance of the refunds account", DOLLARS),
    ),
)
