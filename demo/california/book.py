"""A few sheets of a California tariff, as they stood in the spring of 2007.

The numbers of the four sheets that letter 3744 cancels are published, and so are the standby and
buy-back rates from February on. The prose, the other sheets and the other rates are constructed.
"""

from datetime import date
from decimal import Decimal

from accounts.models import Utility
from accounts.utilities import create_utility, revise_utility
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.stage import Stage
from dockets.models import Contact, Method
from dockets.service_lists import add_contact
from tariffs.books import revise_book
from tariffs.loading import Page, load_contents, load_sheets
from tariffs.models import Schedule
from tariffs.rate_loading import load_rates

LOADED_ON = date(2007, 5, 1)
STANDBY, BUY_BACK = "Standby charge", "Buy-back rate"
# Each class of customer, and the code of its standby service.
STANDBY_SERVICES = {"Core retail": "SP-CR", "Noncore retail": "SP-NR", "Wholesale": "SP-W"}
_SOURCE = "Tariff on file (in part constructed)"

_SUMMARY = """# Imbalance service

Schedule G-IMB states when these rates apply and how each is calculated."""
_APPLICABILITY = """# Applicability

This schedule applies to every customer for whom the Utility transports customer-owned gas.

# Imbalances

A customer's imbalance is all the gas delivered to the Utility for it, less all the gas that it \
has used. An imbalance of no more than 10% of the month's usage carries forward free of charge.

A customer may trade a larger imbalance with other customers during the trading period, which \
opens on the 25th day of the following month."""
_STANDBY = """# Standby procurement charge

A customer who has used more gas than was delivered for it pays this charge on the shortfall \
beyond the 10% band. The charge is 150% of the highest daily price index at the Southern \
California border, plus the brokerage fee. That index is the average of the highest prices in \
NGI's Daily Gas Price Index (Southern California Border Average) and Gas Daily's Daily Price \
Survey (SoCal gas, large packages, midpoint). It is taken from the first day of the flow \
month until five days before trading opens, and the charge is posted at least one day before \
trading opens."""
_BUY_BACK = """# Buy-back rate

The Utility buys a surplus beyond the 10% band at the lower of its lowest incremental cost of gas \
in the flow month and half of the adjusted core procurement charge. The rate is set on the last \
day of the month."""
_RESIDENTIAL = """# Applicability

For gas used in a single-family home, or in a separately metered apartment.

# Rates

{rates}

# Minimum charge

The minimum bill is the customer charge."""
_BILLS = """Bills are rendered monthly, and are due 19 days after they are mailed.

A customer who disputes a bill may ask the Utility to review it, and may then go to the \
Commission."""

_SCHEDULES = (
    (Schedule.Kind.GENERAL, "Part II", "Summary of Rates and Charges", {"41879": _SUMMARY}),
    (Schedule.Kind.RATES, "GR", "Residential Service", {"41860": _RESIDENTIAL}),
    (
        Schedule.Kind.RATES,
        "G-IMB",
        "Transportation Imbalance Service",
        {"36312": _APPLICABILITY, "41838": _STANDBY, "41839": _BUY_BACK},
    ),
    (Schedule.Kind.RULE, "Rule 12", "Rendering and Payment of Bills", {"39410": _BILLS}),
)
# Cents a therm, by flow month from January (standby) or February (buy-back).
_STANDBY_CENTS = {
    "Core retail": ("108.951", "114.576", "112.851"),
    "Noncore retail": ("109.016", "114.641", "112.916"),
    "Wholesale": ("109.016", "114.641", "112.916"),
}
_BUY_BACK_CENTS = {
    ("Retail", "BR-R"): ("34.581", "36.440", "32.435"),
    ("Wholesale", "BR-W"): ("34.465", "36.318", "32.327"),
}
# The tariff rates that the monthly calculations use. The wholesale charge is constructed.
_INPUTS = (
    ("Core retail", "Brokerage fee", "0.201"),
    ("Noncore retail", "Brokerage fee", "0.266"),
    ("Retail", "Adjusted core procurement charge", "72.363"),
    ("Wholesale", "Adjusted core procurement charge", "72.122"),
)


def load_book(stage: Stage) -> Utility:
    """Create SoCalGas, and load its sheets, rates and service list."""
    by = stage.clerk
    utility = create_utility(
        stage.commission,
        name="Southern California Gas Company",
        short_name="SoCalGas",
        divisions=[],
        by=stage.administrator,
    )
    revise_utility(utility, {"address": "100 Example Street, Los Angeles, CA 90000"}, by=by)
    headings = {"utility_number": "U 904 G", "issuer": "Hollis Penhallow, Vice President"}
    revise_book(utility, headings | {"suffix": "-G"}, by=by)
    for kind, code, title, sheets in _SCHEDULES:
        pages = [Page(text, f"Revised {number}") for number, text in sheets.items()]
        load_sheets(
            utility,
            pages,
            code=code,
            title=title,
            kind=kind,
            effective_on=LOADED_ON,
            citation=_SOURCE,
            by=by,
        )
    for lists, number in ((Schedule.Kind.RATES, "Revised 41840"), ("", "Revised 41896")):
        load_contents(
            utility, lists=lists, number=number, effective_on=LOADED_ON, citation=_SOURCE, by=by
        )
    load_rates(utility, _rates(), citation=_SOURCE, by=by)
    for contact in (
        Contact(
            name="Perrin Galloway",
            organization="Ratepayer Advocate",
            email="advocate@trueup.example",
        ),
        Contact(
            name="Sable Whitlock",
            organization="Example Shippers Group",
            email="shippers@trueup.example",
        ),
        Contact(
            name="City Clerk",
            organization="City of Example",
            method=Method.POST,
            address="1 Example Plaza\nExample, CA 90000",
        ),
    ):
        add_contact(utility, contact, by=by)
    return utility


def _rates() -> Upload:
    rows: list[tuple[str, ...]] = [
        (
            name,
            STANDBY_SERVICES[name],
            STANDBY,
            "therm",
            cents,
            "cents",
            f"2007-{month:02}",
            "41879-G; 41838-G",
        )
        for name, months in _STANDBY_CENTS.items()
        for month, cents in enumerate(months, 1)
    ]
    rows += [
        (name, service, BUY_BACK, "therm", cents, "cents", f"2007-{month:02}", "41879-G; 41839-G")
        for (name, service), months in _BUY_BACK_CENTS.items()
        for month, cents in enumerate(months, 2)
    ]
    rows += [
        ("Residential", "", "Customer charge", "month", "5.00", "dollars", "", "41860-G"),
        ("Residential", "", "Procurement charge", "therm", "72.564", "cents", "", "41860-G"),
        ("Residential", "", "Transmission charge", "therm", "31.250", "cents", "", "41860-G"),
    ]
    rows += [
        (name, "", component, "therm", cents, "cents", "", "41879-G")
        for name, component, cents in _INPUTS
    ]
    headings = ("Class", "Service", "Component", "Unit", "Rate", "Stated in", "Flow month", "Sheet")
    dated: list[list[str | Decimal | date]] = [
        [*row[:4], Decimal(row[4]), *row[5:], LOADED_ON] for row in rows
    ]
    return Upload("rates-2007.csv", write_csv((*headings, "Effective"), dated))
