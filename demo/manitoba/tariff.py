"""Centra's rates and its last four quarters, as Order 98/16 publishes them.

The order gives the other rates only for August 2016. Here they are taken to hold all year. The
wording of the sheets is ours.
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
_TERRITORY = "**Territory:** Every zone of the Company's natural gas service area."
_FIRM = """**Availability:**
  Small General Service: gas taken through a single meter of domestic size.
  Large General Service: under 680,000 m³ a year through a single meter.
  High Volume Firm: over 680,000 m³ a year through a single meter.
  Cooperative: a cooperative that distributes natural gas.
  Mainline: gas taken from the transmission system through a single meter.
  Special Contract and Power Station: as a special contract with the Company provides."""
_INTERRUPTIBLE = """**Availability:** A customer qualifies who needs at least 680,000 m³ a year at \
one location and contracts for a year or more, or who has taken interruptible service without a \
break since December 31, 1996. The Company serves the customer only so far as it judges that it \
has the gas and the capacity."""
_GRID = """{grid}
Transportation to Centra = Sales: Transportation
Distribution, sales service = Sales: Basic monthly charge; Distribution
Distribution, T-service = T-Service: Basic monthly charge; Distribution
Primary gas supply = Sales: Primary gas
Supplemental gas supply¹ = Sales: Supplemental gas"""
_FIRM_MARKS = """² = Large General Service, Sales: Distribution, per m³
² = High Volume Firm, Sales: Distribution, per m³
³ = High Volume Firm, T-Service: Distribution, per m³
³ = Mainline, T-Service: Distribution, per m³"""
_FOOTNOTE = "¹ Every sales customer and Western T-service customer must take supplemental gas."
_FIRM_FOOTNOTES = """² Certain customers who formerly took another service pay a different rate.
³ A firm supplemental rider applies to customers who elect it."""
_ALTERNATE_SUPPLY = """**Alternate Supply Service:** The service is negotiated. The gas is billed \
at its cost, and its delivery at these rates.

{rates: Alternate supply delivery}"""
_MINIMUM = "**Minimum Monthly Bill:** The basic monthly charge, plus any demand charge."
_SHEETS = (
    (
        "Firm",
        "Firm Sales and Delivery Services",
        (_FIRM, f"{_GRID}\n{_FIRM_MARKS}", f"{_FOOTNOTE}\n{_FIRM_FOOTNOTES}"),
    ),
    (
        "Interruptible",
        "Interruptible Sales and Delivery Services",
        (_INTERRUPTIBLE, _GRID, _FOOTNOTE, _ALTERNATE_SUPPLY),
    ),
)
_HEADINGS = ("Class", "Service", "Component", "Basis", "Rider", "Rate", "Effective", "Sheet")
_Line = tuple[str | Decimal | date, ...]


def load_tariff(stage: Stage, utility: Utility) -> None:
    """Load Centra's sheets and rates, and its last four quarterly filings."""
    by = stage.auditor
    earlier = [*_other_rates(_FIRST.effective_on, on_sheets=False)]
    earlier += [line for quarter in _QUARTERS[:-1] for line in _primary_gas(quarter, "")]
    table = Upload("rates-2015.csv", write_csv(_HEADINGS, earlier))
    load_rates(utility, table, citation="Earlier orders, in part constructed", by=by)
    for number, (code, title, parts) in enumerate(_SHEETS, 1):
        page = Page("\n\n".join((_TERRITORY, *parts, _MINIMUM)), str(number))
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
