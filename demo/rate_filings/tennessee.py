"""A constructed company's PGA filing, which is pending staff review."""

from datetime import date, timedelta
from decimal import Decimal

from accounts.models import User, Utility
from accounts.utilities import create_utility
from common.months import add_months, quarter_of
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.stage import Stage, address_of
from dockets.models import Contact
from dockets.service_lists import add_contact
from filings.rates.drafts import enter_inputs, start_filing
from filings.rates.letters import file_calculation
from filings.rates.precedents import enter_past_filing
from tariffs.interest.rates import known_quarters
from tariffs.loading import Page, load_sheets
from tariffs.rate_loading import load_rates

_CITATION = "Constructed for the demonstration"
_DIVISION = "Rutherford"
_HEADINGS = ("Division", "Class", "Service", "Component", "Basis", "Rate", "Effective", "Sheet")
_DELIVERY = (
    ("Residential", "Firm", "Customer charge", "monthly", "12.00"),
    ("Residential", "Firm", "Delivery", "volumetric", "0.4120"),
    ("Commercial", "Firm", "Customer charge", "monthly", "30.00"),
    ("Commercial", "Firm", "Delivery", "volumetric", "0.3685"),
    ("Industrial", "Non-firm", "Customer charge", "monthly", "250.00"),
    ("Industrial", "Non-firm", "Delivery", "volumetric", "0.2240"),
    ("Industrial", "Non-firm", "Minimum bill", "minimum", "600.00"),
    ("", "", "Demand cost in base rates", "volumetric", "0.0500"),
    ("", "", "Commodity cost in base rates", "volumetric", "0.1200"),
)
# The firm and the non-firm GCA of each of the last four quarters.
_GAS_COST = (
    ("0.36120", "0.25870"),
    ("0.29850", "0.19900"),
    ("0.27415", "0.17730"),
    ("0.30260", "0.20110"),
)
_GAS_CHARGE = {
    "demand_cost": "48250.00",
    "demand_aca": "0.00",
    "firm_sales": "310400",
    "commodity_cost": "121880.15",
    "transportation_cost": "18410.62",
    "surcharges": "1204.33",
    "commodity_aca": "0.00",
    "total_sales": "389406",
}


def file_pga(stage: Stage) -> None:
    filed_on = stage.commission.today() - timedelta(days=4)
    effective_on = add_months(filed_on + timedelta(days=30), 1)
    with stage.on(filed_on):
        utility, filer = set_up_stones_river(stage, add_months(effective_on, -3))
        advocate = Contact(name="Consumer Advocate", email=address_of("advocate"))
        add_contact(utility, advocate, by=filer)
        filing = start_filing(utility, "pga", effective_on=effective_on, by=filer)
        inputs = {
            "gas_charge": _GAS_CHARGE,
            "account": {"refunded": "5212.08", "months": _refunds(stage, filed_on)},
            "refund": {"firm_sales": "298000", "total_sales": "371500"},
        }
        enter_inputs(filing, inputs, by=filer)
        file_calculation(filing, by=filer)


def set_up_stones_river(stage: Stage, last_change: date) -> tuple[Utility, User]:
    """Create the company, with its tariff and its last PGA filing."""
    by, start = stage.auditor, add_months(last_change, -9)
    utility = create_utility(
        stage.commission,
        name="Stones River Gas Company",
        short_name="Stones River",
        divisions=[_DIVISION],
        by=stage.administrator,
    )
    for code, title, number, day in (
        ("1", "Delivery Rates", "1", start),
        ("PGA", "Purchased Gas Adjustment Rider", "2", last_change),
    ):
        page = Page("The company and its rates are constructed for the demonstration.", number)
        load_sheets(
            utility, [page], code=code, title=title, effective_on=day, citation=_CITATION, by=by
        )
    lines: list[tuple[str | Decimal | date, ...]] = [
        ("", *row[:-1], Decimal(row[-1]), start, "1") for row in _DELIVERY
    ]
    for n, rates in enumerate(_GAS_COST):
        day = add_months(start, 3 * n)
        sheet = "2" if day == last_change else ""
        for service, rate in zip(("Firm", "Non-firm"), rates, strict=True):
            lines.append((_DIVISION, "", service, "GCA", "volumetric", Decimal(rate), day, sheet))
    for service, rate in (("Firm", "0.01410"), ("Non-firm", "0.01120")):
        lines.append((_DIVISION, "", service, "RA", "volumetric", Decimal(rate), last_change, "2"))
    lines.append((_DIVISION, "", "", "ACA", "volumetric", Decimal("0.0185"), start, ""))
    load_rates(utility, Upload("rates.csv", write_csv(_HEADINGS, lines)), citation=_CITATION, by=by)
    figures = {
        "gas_charge": dict(zip(("firm", "non_firm"), _GAS_COST[-1], strict=True)),
        "refund": {"firm": "0.01410", "non_firm": "0.01120"},
        "account.balance": "5000.00",
    }
    enter_past_filing(
        utility,
        "pga",
        figures,
        effective_on=last_change,
        citation="Last PGA filing (constructed)",
        by=by,
    )
    return utility, stage.appoint_filer(utility)


def _refunds(stage: Stage, filed_on: date) -> list[dict[str, object]]:
    rates = {each.first_month: each.rate.value for each in known_quarters(stage.commission)}
    entries = (
        ("6400.00", "11250.75", "0.00", "0.00"),
        ("0.00", "0.00", "850.00", "430.20"),
        ("0.00",) * 4,
    )
    names = ("demand_refund", "commodity_refund", "demand_surcharge", "commodity_surcharge")
    months = (add_months(filed_on, back) for back in (-3, -2, -1))
    return [
        {
            "month": f"{month:%Y-%m}",
            "interest_rate": rates[quarter_of(month)],
            **dict(zip(names, amounts, strict=True)),
        }
        for month, amounts in zip(months, entries, strict=True)
    ]
