"""A constructed New York company, with a few leaves and one approved revision."""

from datetime import date
from decimal import Decimal

from accounts.utilities import create_utility
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.stage import Stage, address_of
from dockets.models import Contact
from dockets.service_lists import add_contact
from filings.advice.deciding import approve_letter
from filings.advice.drafting import draft_letter
from filings.advice.filing import file_letter
from filings.advice.sheets import edit_sheet, sheet_of
from tariffs.books import revise_book
from tariffs.loading import Page, load_contents, load_sheets
from tariffs.models import Schedule
from tariffs.rate_loading import load_rates

LOADED_ON = date(2022, 5, 1)
_SOURCE = "Constructed for the demonstration"

_NON_FIRM = """# 20. Non-Firm Revenue Adjustment

Delivery rates assume a level of revenue from interruptible service. Once a year, the Company \
compares its billed revenue with that level, and its firm customers pay or receive the difference.

1. Applicability:

    Firm sales and firm transportation customers in Service Classifications 1, 3 and 5.

2. Revenue included:

    a. Interruptible sales, under Service Classification 15.
    b. Interruptible transportation, under Service Classification 16.

3. Calculation:

    a. The cumulative difference is divided by the forecast usage of firm customers.
    b. A surcharge or a credit bears interest at the customer deposit rate.

4. Billing:

    The adjustment is billed as part of the Revenue Decoupling Mechanism (RDM) Adjustment.

5. Statement:

    The Company files a statement of the adjustment at least 30 days before it takes effect."""
_WAIVED_FEES = """# 21. Late Payment Charge and Other Waived Fees (LPCO) Surcharge

This surcharge recovers the fees that the Company waived, as the order in Case 22-M-0119 allows.

1. Applicability:

    Delivery customers in Service Classifications 1, 3, 5 and 7.

2. Calculation:

    Each class's rate is its share of those fees, divided by its forecast usage for the period of \
collection."""
_CLASS = """For firm gas service to {}.

{{rates}}

The adjustments of the General Information leaves also apply."""


def build(stage: Stage) -> None:
    """Create the company, load its leaves and rates, and approve one revision."""
    by = stage.clerk
    with stage.on(LOADED_ON):
        utility = create_utility(
            stage.commission,
            name="Genesee Hills Gas Corporation",
            short_name="Genesee Hills",
            divisions=[],
            by=stage.administrator,
        )
        filer = stage.appoint_filer(utility)
        advocate = Contact(name="Consumer Advocate", email=address_of("advocate"))
        add_contact(utility, advocate, by=filer)
        headings = {"designation": "P.S.C. No. 16", "issuer": "Wren Calloway, Vice President"}
        revise_book(utility, headings, by=by)
        general, rates = Schedule.Kind.GENERAL, Schedule.Kind.RATES
        for kind, code, title, page in (
            (general, "GI", "General Information", Page(_NON_FIRM, "127 revision 4")),
            (
                rates,
                "SC 1",
                "General Service",
                Page(_CLASS.format("homes and small businesses"), "128 revision 21"),
            ),
            (
                rates,
                "SC 3",
                "Large Transportation",
                Page(_CLASS.format("large users who buy their own gas"), "130 revision 17"),
            ),
        ):
            load_sheets(
                utility,
                [page],
                code=code,
                title=title,
                kind=kind,
                effective_on=LOADED_ON,
                citation=_SOURCE,
                by=by,
            )
        load_contents(
            utility, number="2 revision 9", effective_on=LOADED_ON, citation=_SOURCE, by=by
        )
        load_rates(utility, _rates(), citation=_SOURCE, by=by)
    with stage.on(date(2022, 7, 1)):
        letter = draft_letter(
            utility,
            subject="Surcharge for waived fees",
            text="The company adds the surcharge that the order allows. This filing is \
constructed.",
            requested_on=date(2022, 8, 1),
            complies_with="Case 22-M-0119",
            by=filer,
        )
        leaf = sheet_of(letter, code="GI", title="", by=filer)
        edit_sheet(leaf, text=f"{leaf.text}\n\n{_WAIVED_FEES}", by=filer)
        file_letter(letter, by=filer)
    with stage.on(date(2022, 7, 27)):
        approve_letter(letter, by=stage.manager)


def _rates() -> Upload:
    rows = [
        (name, component, basis, Decimal(rate), leaf, LOADED_ON)
        for name, component, basis, rate, leaf in (
            ("SC 1", "Customer charge", "monthly", "16.30", "128"),
            ("SC 1", "Delivery charge", "volumetric", "0.31245", "128"),
            ("SC 1", "Gas supply charge", "volumetric", "0.54210", "128"),
            ("SC 3", "Customer charge", "monthly", "1479.00", "130"),
            ("SC 3", "Demand charge", "demand", "0.3400", "130"),
            ("SC 3", "Delivery charge", "volumetric", "0.04530", "130"),
        )
    ]
    headings = ("Class", "Component", "Basis", "Rate", "Leaf", "Effective")
    return Upload("rates-constructed.csv", write_csv(headings, rows))
