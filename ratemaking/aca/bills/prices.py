"""The unit price on a bill, from the rates for the whole account or for its sub-accounts."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from ratemaking.aca.billing import rates_in_effect
from ratemaking.aca.definitions import Definition
from ratemaking.aca.definitions.account import name_key
from ratemaking.aca.inputs import Account, TariffRate


def unit_prices(
    tariff: Sequence[TariffRate],
    accounts: Sequence[Account],
    month: date,
    customer_class: str,
    definition: Definition,
) -> list[Decimal]:
    """Return the price under each tariff in effect in the month, or none if it is uncertain.

    `accounts` are those of one division.
    """
    division = accounts[0].division
    whole = rates_in_effect(tariff, division, month, customer_class)
    own = {
        each.name: rates_in_effect(tariff, division, month, customer_class, account=each.name)
        for each in accounts
        if each.name
    }
    if not any(own.values()) or not all(map(definition.account, own)):
        return [rate.pga_rate.value + rate.aca_rate.value for rate in whole if rate.pga_rate]
    paid = [own[name] for name in _paid(accounts, month, customer_class, definition)]
    if not paid or not all(paid):
        return []

    prices = []
    for day in sorted({max(rate.effective, month) for rates in (whole, *paid) for rate in rates}):
        parts = [_on(day, rates) for rates in paid]
        costs = [part.pga_rate for part in parts]
        if not all(costs):
            costs = [_on(day, whole).pga_rate if whole else None]
        if not all(costs):
            return []
        rates = [*filter(None, costs), *(part.aca_rate for part in parts)]
        prices.append(sum((rate.value for rate in rates), Decimal(0)))
    return prices


def _on(day: date, rates: list[TariffRate]) -> TariffRate:
    return [rate for rate in rates if rate.effective <= day][-1]


def _paid(
    accounts: Sequence[Account], month: date, customer_class: str, definition: Definition
) -> list[str]:
    """List the sub-accounts whose rates the class pays in the month, or none if that is unknown."""
    named = [name_key(name) for name in definition.classes]
    # A class by another name, such as Residential, may or may not be among the firm customers.
    is_known = not named or name_key(customer_class).removeprefix("non") in named
    if len(accounts) < len(definition.accounts) or not is_known:
        return []
    sold_in = {
        each.name: {row.month for row in each.months if row.sales_volume.value}
        for each in accounts
        if (part := definition.account(each.name)) and part.is_paid_by(customer_class)
    }
    billed = [name for name, months in sold_in.items() if month in months]
    # In a month with sales in two seasonal sub-accounts, a bill may use either one's rates.
    seasonal = len({frozenset(months) for months in sold_in.values()}) > 1
    return [] if seasonal and len(billed) > 1 else billed
