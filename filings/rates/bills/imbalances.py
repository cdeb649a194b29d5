"""Pricing a customer's imbalance at the rates posted for its flow month."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from accounts.models import Utility
from accounts.profile.mechanisms import Imbalance
from filings.rates.bills.monthly import as_charged
from filings.rates.mechanisms import rate_named
from ratemaking.methods.library import imbalance_charge
from ratemaking.methods.results import Result
from ratemaking.steps import Source
from tariffs.dated_rates import rate_periods, rates_for_flow_month


def flow_months(utility: Utility) -> list[date]:
    """List the flow months for which a utility has had rates, latest first."""
    months = {period.rate.flow_month for period in rate_periods(utility)}
    return sorted(filter(None, months), reverse=True)


def price_imbalance(
    utility: Utility, rules: Imbalance, month: date, service: str, volumes: Mapping[str, Decimal]
) -> Result:
    """Price a customer's imbalance at the standby and buy-back rates of its flow month."""
    chosen = next(each for each in rules.services if each.name == service)
    rates = rates_for_flow_month(utility, month)
    inputs, sources = {**volumes, "band": rules.band}, {"band": Source(citation="The tariff")}
    for key, charge in (("standby_rate", chosen.standby), ("buy_back_rate", chosen.buy_back)):
        if rate := rate_named(charge, rates):
            inputs[key], sources[key] = as_charged(rate), rate.given.source
    return imbalance_charge.METHOD.calculate(inputs, sources)
