"""Centra's application, with published prices and results and constructed volumes and months."""

from datetime import date

from accounts.models import User, Utility
from accounts.utilities import create_utility
from common.web.uploads import Upload
from demo.manitoba.tariff import HERE, load_tariff
from demo.stage import Stage
from filings.rates.drafts import enter_inputs, start_filing, upload_table
from filings.rates.due_dates import expect_no_more
from filings.rates.letters import file_calculation
from filings.rates.models import RateFiling

FILED_ON, EFFECTIVE_ON = date(2016, 7, 12), date(2016, 8, 1)
_TYPED = {
    "cost": {
        "strip_date": "2016-07-04",
        "delivery_cost": "0.2830",
        "storage_volume": "9500000",
        "storage_cost": "2.6100",
    },
    "rate": {"fuel": "0.0017", "forecast_volume": "1129000000"},
}
_TABLES = {
    "cost.strip": "strip.csv",
    "account.months": "variance-account.csv",
    "customers": "customers.csv",
}


def apply_for_august(stage: Stage) -> RateFiling:
    """File the application for August 2016, and leave it pending before the Board."""
    with stage.on(date(2016, 7, 4)):
        utility, filer = set_up_centra(stage)
    with stage.on(FILED_ON):
        filing = prepare(utility, filer)
        file_calculation(filing, by=filer)
        expect_no_more(filing, by=stage.auditor)  # The demonstration ends with this quarter.
    return filing


def set_up_centra(stage: Stage) -> tuple[Utility, User]:
    utility = create_utility(
        stage.commission,
        name="Centra Gas Manitoba Inc.",
        short_name="Centra",
        divisions=[],
        by=stage.administrator,
    )
    load_tariff(stage, utility)
    return utility, stage.appoint_filer(utility)


def prepare(utility: Utility, filer: User) -> RateFiling:
    """Start the rate filing and enter its inputs and tables."""
    filing = start_filing(utility, "primary-gas", effective_on=EFFECTIVE_ON, by=filer)
    enter_inputs(filing, _TYPED, by=filer)
    for key, name in _TABLES.items():
        upload_table(filing, key, Upload(name, (HERE / name).read_bytes()), by=filer)
    return filing
