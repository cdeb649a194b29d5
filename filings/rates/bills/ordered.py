"""The caution that goes with a bill whose tariff does not show a factor that an order has set."""

from collections.abc import Sequence
from datetime import date

from filings.rates.bills.customers import billed
from filings.rates.bills.tariff import Inquiry, Tariff
from ratemaking.errors import CannotCalculate
from ratemaking.notation import written
from tariffs.lags import Lag, governing
from tariffs.models import Rate


def order_caution(tariff: Tariff, inquiry: Inquiry) -> str:
    """Say which ordered factors a bill lacks, and what it is with them. Blank if it lacks none."""
    first, pays = inquiry.on or inquiry.usage.start, inquiry.customer.pays
    lags = [
        lag
        for lag in tariff.lags
        if lag.overlaps(first, inquiry.last_day)
        and pays(lag.ordered.rate)
        and billed([lag.ordered.rate], tariff.rules)
    ]
    if not lags:
        return ""

    def as_ordered(day: date) -> Sequence[Rate]:
        ordered = [lag.ordered.rate for lag in lags if lag.ordered.covers(day)]
        return governing([*filter(pays, tariff.on(day)), *ordered])

    try:
        total = f", and under it this bill is {written(tariff.price(inquiry, as_ordered).total)}"
    except CannotCalculate:
        total = ""
    return " ".join([*dict.fromkeys(map(_described, lags)), f"The order governs{total}."])


def _described(lag: Lag) -> str:
    rate = lag.ordered.rate
    shown = f"still shows {lag.shown.written}" if lag.shown else "has no such rate"
    return (
        f"The {rate.source.citation} sets the {rate.name} at {rate.written} {rate.per}, "
        f"but this bill uses the tariff on file, which {shown}."
    )
