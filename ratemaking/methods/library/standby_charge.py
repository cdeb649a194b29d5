"""The monthly charge for gas that a customer used and did not deliver."""

from datetime import date, timedelta

from common.wording import counted, long_date
from ratemaking.methods.daily_prices import Prices, trading_days_check, typical_price, unit_check
from ratemaking.methods.inputs import Day, Figure, Month, Range, Rows
from ratemaking.methods.measures import DAYS, PER_THERM, RATIO
from ratemaking.methods.method import InputCheck, Method
from ratemaking.methods.working import Entries, Working
from ratemaking.terms import Term, total
from ratemaking.units import HEAT, UNITS, is_possible_price

_INDEXES = {"first_index": "first publication", "second_index": "second publication"}
_SERVICES = (
    ("core", "Core retail standby charge", "core_fee"),
    ("noncore", "Noncore retail standby charge", "noncore_fee"),
    ("wholesale", "Wholesale standby charge", "noncore_fee"),
)
_RATES = (
    Figure("highest_index", "Highest daily border price index", PER_THERM),
    *(Figure(key, label, PER_THERM) for key, label, _ in _SERVICES),
)
_LONGEST_PERIOD = timedelta(days=366)


def _calculate(work: Working) -> None:
    begins, ends = _period(work)
    period = f"from {long_date(begins)} to {long_date(ends)}"
    if ends < begins:
        raise work.refusal(
            "trading_starts",
            f"The price period is empty: it would run {period}. Check the flow month and the day "
            "on which trading starts.",
        )
    if ends - begins > _LONGEST_PERIOD:
        raise work.refusal(
            "trading_starts",
            f"The price period would run {period}, which is more than a year. Check the flow month "
            "and the day on which trading starts.",
        )
    _require_possible_prices(work)
    work.report_day("period_ends", "Last day of the price period", ends)
    prices = work.rows("prices")
    within = [row for row in prices if begins <= row.day("date") <= ends]
    if outside := len(prices) - len(within):
        work.note(
            f"Prices count {period}, which leaves out {counted(outside, 'day')} in the table."
        )
    work.exhibit(
        "Daily prices per therm",
        ["Date", "First index", "Second index"],
        [(day.name, [day.get(key) for key in _INDEXES]) for day in within],
    )
    highs = total(_highest(work, within, key, period) for key in _INDEXES)
    index = work.output(
        "highest_index", "Highest daily border price index", highs / 2, PER_THERM, at_least=5
    )
    for key, label, fee in _SERVICES:
        work.output(key, label, work["multiplier"] * index + work[fee], PER_THERM, 5)


def _checks(work: Working) -> list[InputCheck]:
    prices = _prices(work)
    return [trading_days_check(prices, *_period(work)), unit_check(prices)]


def _period(work: Working) -> tuple[date, date]:
    lead = timedelta(days=int(work["days_before_trading"].value))
    return work.day("flow_month"), work.day("trading_starts") - lead


def _prices(work: Working) -> Prices:
    begins, ends = _period(work)
    rows = [row for row in work.rows("prices") if begins <= row.day("date") <= ends]
    return {
        name: {row.day("date"): row.given(key).value if key in row else None for row in rows}
        for key, name in _INDEXES.items()
    }


def _require_possible_prices(work: Working) -> None:
    for name, prices in _prices(work).items():
        if not is_possible_price(typical := typical_price(prices), UNITS[HEAT]):
            raise work.refusal(
                "prices",
                f"The typical price of the {name} is {PER_THERM.written(typical)}, which cannot be "
                "a price per therm. Convert the prices, or upload them under a heading that names "
                "their unit, such as “¢/therm” or “$/MMBtu”.",
            )


def _highest(work: Working, days: list[Entries], key: str, period: str) -> Term:
    priced = [day for day in days if key in day]
    if not priced:
        raise work.refusal(
            "prices",
            f"The price period is empty: the table has no price of the {_INDEXES[key]} {period}.",
        )
    day = max(priced, key=lambda day: day.given(key).value)
    note = f"On {day.name}; the highest price {period}."
    return work.step(
        f"highest_{key}",
        f"Highest price in the {_INDEXES[key]}",
        day[key],
        PER_THERM,
        at_least=4,
        note=note,
    )


METHOD = Method(
    "standby_charge",
    "Standby procurement charge",
    "A customer who uses more gas than was delivered for it pays a multiple of the highest daily "
    "border price index, plus a brokerage fee. The index is the mean of two publications' highest "
    "prices, from the first of the flow month to a set number of days before imbalance trading "
    "starts.",
    (
        Month("flow_month", "Flow month", help="The month in which the imbalances arose."),
        Day("trading_starts", "First day of imbalance trading"),
        Figure(
            "days_before_trading",
            "Days from the last price to the start of trading",
            DAYS,
            Range.WHOLE_DAYS,
            default="5",
            standing=True,
        ),
        Figure(
            "multiplier",
            "Multiple of the index",
            RATIO,
            Range.POSITIVE,
            help="Write 150% as 1.5.",
            usual="1.5",
            standing=True,
        ),
        Figure("core_fee", "Core brokerage fee", PER_THERM, Range.NOT_NEGATIVE, standing=True),
        Figure(
            "noncore_fee", "Noncore brokerage fee", PER_THERM, Range.NOT_NEGATIVE, standing=True
        ),
        Rows(
            "prices",
            "Daily prices",
            (
                Day("date", "Date", aliases=("Day", "Flow date", "Trade date", "Price date")),
                Figure(
                    "first_index",
                    "First index",
                    PER_THERM,
                    required=False,
                    aliases=("NGI", "NDGPI", "First publication"),
                ),
                Figure(
                    "second_index",
                    "Second index",
                    PER_THERM,
                    required=False,
                    aliases=("Gas Daily", "GDDPS", "Second publication"),
                ),
            ),
            help="List every trading day. Leave a price blank on a day when its publication gave "
            "none. Uploaded prices are converted if their heading names a unit, such as $/MMBtu.",
        ),
    ),
    _calculate,
    recalled=_RATES,
    checks=_checks,
    outputs=(Day("period_ends", "Last day of the price period"), *_RATES),
)
