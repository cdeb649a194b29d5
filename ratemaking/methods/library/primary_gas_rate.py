"""The primary gas rate: a base rate from the forecast cost, and a rider for past variances."""

from ratemaking.methods.inputs import Figure, Range
from ratemaking.methods.measures import (
    CUBIC_METRES,
    DOLLARS,
    HEAT_CONTENT,
    PER_CUBIC_METRE,
    PER_GIGAJOULE,
)
from ratemaking.methods.method import Method
from ratemaking.methods.working import Working


def _calculate(work: Working) -> None:
    converted = work["weighted_cost"] * work["heating_value"] / 1000
    cost = work.output("unit_cost", "Cost per cubic metre", converted, PER_CUBIC_METRE, 4)
    base = work.output(
        "base_rate", "Base rate", cost + work["fuel"] + work["overhead"], PER_CUBIC_METRE, 4
    )
    spread = work["variance_balance"] / work["forecast_volume"]
    rider = work.output("rider", "Rate rider", spread, PER_CUBIC_METRE, 4)
    work.output("billed_rate", "Billed rate", base + rider, PER_CUBIC_METRE, 4)


METHOD = Method(
    "primary_gas_rate",
    "Primary gas rate",
    "The base rate is the weighted cost per cubic metre, plus fuel and overhead. The rider spreads "
    "the variance account over twelve months' forecast volume. Customers are billed their sum. "
    "Each is set to four decimals.",
    (
        Figure("weighted_cost", "Weighted cost of gas", PER_GIGAJOULE),
        Figure(
            "heating_value",
            "Heating value",
            HEAT_CONTENT,
            Range.POSITIVE,
            usual="37.8",
            standing=True,
        ),
        Figure("fuel", "Compressor fuel", PER_CUBIC_METRE),
        Figure("overhead", "Overhead", PER_CUBIC_METRE, standing=True),
        Figure("variance_balance", "Balance of the variance account", DOLLARS),
        Figure(
            "forecast_volume", "Forecast volume for twelve months", CUBIC_METRES, Range.POSITIVE
        ),
    ),
    _calculate,
)
