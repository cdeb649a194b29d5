"""A whole quarterly application: the weighted cost, the variance account and the rate."""

from ratemaking.methods.library import primary_gas_rate, variance_account, weighted_gas_cost
from ratemaking.methods.method import Part, joined

METHOD = joined(
    "primary_gas_application",
    "Primary gas application",
    "The quarter's rate passes on the forecast cost of gas for twelve months, and a rider clears "
    "the difference between past forecasts and what gas cost.",
    Part("cost", "Weighted cost of gas", weighted_gas_cost.METHOD),
    Part("account", "Variance account", variance_account.METHOD),
    Part(
        "rate",
        "Primary gas rate",
        primary_gas_rate.METHOD,
        {"weighted_cost": "cost.weighted_cost", "variance_balance": "account.balance"},
    ),
)
