"""Centra's rates and its last four quarters, as Order 98/16 publishes them.

The order gives the other rates only for August 2016. Here they are taken to hold all year.
"""

import csv
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from accounts.models import Utility
from common.months import add_months
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.stage import Stage
from filings.rates.precedents import enter_past_filing
from tariffs.loading import Page, load_sheets
from tariffs.rate_loading import load_rates

HERE = Path(__file__).parent
LAST_ORDER = "Order 57/16"
# Constructed to agree with May's rider.
APRIL_BALANCE = "-13300000.00"


class Quarter(NamedTuple):
    effective_on: date
    strip_date: str
    weighted_cost: str
    unit_cost: str
    base_rate: str
    rider: str
    billed_rate: str
    # The strip's prices from August 2016 on.
    prices: str = ""


_DECEMBER = "2.1466 2.1617 2.2124 2.3709 2.5517 2.6531"
_APRIL = "1.4497 1.5602 1.7580 2.2108 2.4977 2.5663 2.5820 2.5298 2.3511"
_FIRST, *_, _MAY = _QUARTERS = (
    Quarter(date(2015, 8, 1), "2015-07-06", "3.141", "0.1187", "0.1210", "-0.0030", "0.1180"),
    Quarter(date(2015, 11, 1), "2015-10-01", "2.764", "0.1045", "0.1069", "-0.0005", "0.1064"),
    Quarter(
        date(2016, 2, 1), "2015-12-14", "2.522", "0.0953", "0.0976", "-0.0034", "0.0942", _DECEMBER
    ),
    Quarter(
        date(2016, 5, 1), "2016-04-01", "2.421", "0.0915", "0.0937", "-0.0118", "0.0819", _APRIL
    ),
)
_SHEETS = (
    (
        "Firm",
        "Firm Sales and Delivery Services",
        "Firm service is offered throughout the company's territory. A customer's class follows "
        "from its meter and its yearly volume.",
    ),
    (
        "Interruptible",
        "Interruptible Sales and Delivery Services",
        "Interruptible service is for a customer who takes at least 680,000 m³ a year at one "
        "place, and is given as supply and capacity allow.",
    ),
)
_MINIMUM = "A month's bill is at least its basic monthly charge and any demand charge."
_HEADINGS = ("Class", "Service", "Component", "Basis", "Rider", "Rate", "Effective", "Sheet")
_Line = tuple[str | Decimal | date, ...]


def load_tariff(stage: Stage, utility: Utility) -> None:
    by = stage.auditor
    earlier = [*_other_rates(_FIRST.effective_on, on_sheets=False)]
    earlier += [line for quarter in _QUARTERS[:-1] for line in _primary_gas(quarter, "")]
    table = Upload("rates-2015.csv", write_csv(_HEADINGS, earlier))
    load_rates(utility, table, citation="Earlier orders, in part constructed", by=by)
    for number, (code, title, text) in enumerate(_SHEETS, 1):
        page = Page(f"{text}\n\n{_MINIMUM}", str(number))
        load_sheets(
            utility,
            [page],
            code=code,
            title=title,
            effective_on=_MAY.effective_on,
            citation=LAST_ORDER,
            by=by,
        )
    current = [*_primary_gas(_MAY, "1;2"), *_other_rates(_MAY.effective_on, on_sheets=True)]
    load_rates(
        utility, Upload("rates-2016.csv", write_csv(_HEADINGS, current)), citation=LAST_ORDER, by=by
    )
    for quarter in _QUARTERS:
        _enter(stage, utility, quarter)


def _other_rates(day: date, *, on_sheets: bool) -> Iterator[_Line]:
    for row in csv.DictReader((HERE / "rates.csv").read_text(encoding="utf-8").splitlines()):
        names = (row["Class"], row["Service"], row["Component"], row["Basis"])
        base, place = Decimal(row["Base"]), (day, row["Sheet"] if on_sheets else "")
        yield (*names, "no", base, *place)
        if row["With riders"]:
            yield (*names, "yes", Decimal(row["With riders"]) - base, *place)


def _primary_gas(quarter: Quarter, sheets: str) -> Iterator[_Line]:
    for is_rider, rate in (("no", quarter.base_rate), ("yes", quarter.rider)):
        yield (
            "",
            "Sales",
            "Primary gas",
            "volumetric",
            is_rider,
            Decimal(rate),
            quarter.effective_on,
            sheets,
        )


def _enter(stage: Stage, utility: Utility, quarter: Quarter) -> None:
    strip = [
        {"month": f"{add_months(date(2016, 8, 1), n):%Y-%m}", "price": price}
        for n, price in enumerate(quarter.prices.split())
    ]
    rates = ("unit_cost", "base_rate", "rider", "billed_rate")
    figures = {
        "cost": {
            "strip_date": quarter.strip_date,
            "weighted_cost": quarter.weighted_cost,
            "strip": strip,
        },
        "rate": {name: getattr(quarter, name) for name in rates},
        "account.balance": APRIL_BALANCE if quarter is _MAY else "",
    }
    citation = LAST_ORDER if quarter is _MAY else "an interim order"
    enter_past_filing(
        utility,
        "primary-gas",
        figures,
        effective_on=quarter.effective_on,
        citation=citation,
        by=stage.auditor,
    )
