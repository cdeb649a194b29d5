"""A whole quarterly application: the weighted cost, the variance account and the rate."""

from ratemaking.methods.accounts import MONTH
from ratemaking.methods.inputs import Day, Figure, Rows
from ratemaking.methods.library import primary_gas_rate, variance_account, weighted_gas_cost
from ratemaking.methods.measures import DOLLARS, PER_CUBIC_METRE, PER_GIGAJOULE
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
    recalled=(
        Day("cost.strip_date", "Date of the price strip"),
        Figure("cost.weighted_cost", "Weighted cost of gas", PER_GIGAJOULE),
        Figure("rate.unit_cost", "Cost per cubic metre", PER_CUBIC_METRE),
        Figure("rate.base_rate", "Base rate", PER_CUBIC_METRE),
        Figure("rate.rider", "Rate rider", PER_CUBIC_METRE),
        Figure("rate.billed_rate", "Billed rate", PER_CUBIC_METRE),
        Figure("account.balance", "Closing balance of the variance account", DOLLARS),
        Rows("cost.strip", "Price strip", (MONTH, Figure("price", "Price", PER_GIGAJOULE))),
    ),
)
