"""A small constructed tariff for Navitas, whose gas cost sheet shows the rates that audits use."""

from datetime import date
from decimal import Decimal

from demo.stage import Stage
from tariffs.dated_rates import rates_on
from tariffs.loading import Page, load_contents, load_sheets
from tariffs.models import Basis, Rate, Schedule
from tariffs.paper import enter_ordered_factors
from tariffs.pricing import NewRate
from tariffs.sources import keep_source

LOADED_ON = date(2017, 10, 1)
_SOURCE = "Constructed for the demonstration"

_RESIDENTIAL = """For gas used in a home, in every division.

{rates}

The gas cost rates of Schedule PGA are added. The minimum bill is the customer charge."""
_GAS_COST = """These rates recover the Company's cost of gas, with no margin.

{rates}

The Actual Cost Adjustment trues up a prior year. A rate in parentheses is a refund."""
_BILLING = "Meters are read monthly. A bill is due 15 days after it is sent."


def load_book(stage: Stage) -> None:
    utility, by = stage.commission.utilities.get(slug="navitas"), stage.auditor
    with stage.on(date(2018, 11, 14)):
        gas_cost = sorted(rates_on(utility, LOADED_ON), key=lambda rate: rate.pk)
        source = keep_source(stage.commission, _SOURCE, by)
        base = Rate.objects.bulk_create(
            rate.row(utility, source)
            for rate in (
                NewRate(
                    "Customer charge", Decimal("9.00"), None, "Residential", basis=Basis.MONTHLY
                ),
                NewRate("Delivery charge", Decimal("0.5750"), None, "Residential"),
            )
        )
        for kind, code, title, page in (
            (
                Schedule.Kind.RATES,
                "R",
                "Residential Service",
                Page(_RESIDENTIAL, "10 revision 1", base),
            ),
            (
                Schedule.Kind.RATES,
                "PGA",
                "Gas Cost Rates",
                Page(_GAS_COST, "20 revision 6", gas_cost),
            ),
            (Schedule.Kind.RULE, "Rule 1", "Billing", Page(_BILLING, "30")),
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
            utility, number="1 revision 7", effective_on=LOADED_ON, citation=_SOURCE, by=by
        )


def conform_to_orders(stage: Stage) -> None:
    """Put the ordered factors on the sheet, so that today's bills use the latest of them."""
    utility = stage.commission.utilities.get(slug="navitas")
    with stage.on(date(2018, 11, 15)):
        enter_ordered_factors(utility, citation=_SOURCE, by=stage.auditor)
