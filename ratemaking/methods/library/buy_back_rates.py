"""A month's two buy-back rates, each from its own inputs."""

from ratemaking.methods.inputs import Figure
from ratemaking.methods.library import buy_back_rate
from ratemaking.methods.measures import PER_THERM
from ratemaking.methods.method import Part, joined

METHOD = joined(
    "buy_back_rates",
    "Buy-back rates",
    "Retail and wholesale service each have a buy-back rate, set on the flow month's last day.",
    Part("retail", "Retail service", buy_back_rate.METHOD),
    Part("wholesale", "Wholesale service", buy_back_rate.METHOD),
    recalled=(
        Figure("retail.rate", "Retail buy-back rate", PER_THERM),
        Figure("wholesale.rate", "Wholesale buy-back rate", PER_THERM),
    ),
)
