"""A constructed company's two statements: one in effect, and one inside its notice period."""

from datetime import date, timedelta

from accounts.models import User, Utility
from common.months import add_months
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.stage import Stage
from filings.advice.deciding import approve_letter
from filings.rates.drafts import enter_inputs, start_filing, upload_table
from filings.rates.letters import file_calculation
from filings.rates.models import RateFiling
from tariffs.rate_loading import load_rates

_OTHER_CLASSES = (
    ("SC 5", "Customer charge", "monthly", "16.30"),
    ("SC 5", "Delivery charge", "volumetric", "0.29870"),
    ("SC 7", "Customer charge", "monthly", "210.00"),
    ("SC 7", "Delivery charge", "volumetric", "0.07415"),
)
_WAIVED_FEES = b"""Class,Amount,Forecast volume
1,812400.00,268400000
3,96150.00,121900000
5,141725.00,88350000
7,2310.00,5120000
"""
_ACTUAL = (
    131200,
    118450,
    120300,
    124875,
    139010,
    162440,
    188920,
    176300,
    158760,
    171215,
    183090,
    165540,
)
_DECOUPLING = {"1": "0.004118", "3": "-0.001275", "5": "0.002630"}


def file_statements(stage: Stage) -> None:
    """File one statement and approve it, then file a second that is still pending."""
    utility = stage.commission.utilities.get()
    filer = utility.appointments.get().user
    with stage.on(date(2023, 5, 26)):
        rows = [(*row, "2022-05-01") for row in _OTHER_CLASSES]
        table = Upload(
            "rates-constructed.csv",
            write_csv(("Class", "Component", "Basis", "Rate", "Effective"), rows),
        )
        load_rates(utility, table, citation="Constructed for the demonstration", by=stage.clerk)
        surcharge = start_filing(utility, "lpco", effective_on=date(2023, 7, 1), by=filer)
        upload_table(surcharge, "classes", Upload("waived-fees.csv", _WAIVED_FEES), by=filer)
        letter = file_calculation(surcharge, by=filer)
    with stage.on(date(2023, 6, 22)):
        approve_letter(letter, by=stage.manager)
    filed_on = stage.commission.today() - timedelta(days=3)
    with stage.on(filed_on):
        effective_on = add_months(filed_on + timedelta(days=30), 1)
        file_calculation(prepare_non_firm(utility, filer, effective_on), by=filer)


def prepare_non_firm(utility: Utility, filer: User, effective_on: date) -> RateFiling:
    filing = start_filing(utility, "non-firm", effective_on=effective_on, by=filer)
    months = [
        {
            "month": f"{add_months(effective_on, n - 14):%Y-%m}",
            "actual": actual,
            "embedded": 145000,
            "deposit_rate": "1.75" if n < 8 else "2.45",
        }
        for n, actual in enumerate(_ACTUAL)
    ]
    inputs = {
        "non_firm": {"forecast_firm_volume": 412_500_000, "months": months},
        "rdm": {"classes": [{"class": c, "decoupling_rate": r} for c, r in _DECOUPLING.items()]},
    }
    enter_inputs(filing, inputs, by=filer)
    return filing
