"""A constructed utility with declining-block gas rates and time-of-use electric rates."""

from datetime import date

from accounts.models import Industry
from accounts.utilities import create_utility
from common.web.uploads import Upload
from demo.stage import Stage
from tariffs.books import revise_book
from tariffs.loading import Page, load_sheets
from tariffs.rate_loading import load_rates

LOADED_ON = date(2022, 1, 1)
_SOURCE = "Constructed for the demonstration"
_TEXT = """# Applicability

For {}. The company and its rates are constructed for the demonstration.

# Rates

{{rates}}"""
_SCHEDULES = (
    ("SC 1", "Residential Gas Service", "gas used in a home", "20"),
    ("SC 2", "Residential Time-of-Use Electric Service", "electricity used in a home", "30"),
    ("SC 3", "General Electric Service with Demand", "electricity used in a business", "40"),
)
_PEAK = "weekdays 2-7 pm except holidays"
_HOLIDAYS = (
    "January 1, last Monday in May, July 4, first Monday in September, "
    "fourth Thursday in November, December 25"
)
_RATES = f"""Class,Leaf,Component,Rate,Block,Season,Hours,Holidays,Ratchet
Residential gas,20,Basic service charge,$21.00 per month,first 3,,,,
Residential gas,20,Delivery charge,$0.7840 per therm,next 47,,,,
Residential gas,20,Delivery charge,$0.2150 per therm,over 50,,,,
Residential gas,20,Gas supply charge,$0.5620 per therm,,Nov-Mar,,,
Residential gas,20,Gas supply charge,$0.4310 per therm,,Apr-Oct,,,
Residential gas,20,Revenue tax surcharge,2.5%,,,,,
Residential electric,30,Customer charge,$0.60 per day,,,,,
Residential electric,30,On-peak energy,28.40¢ per kWh,,Jun-Sep,{_PEAK},"{_HOLIDAYS}",
Residential electric,30,On-peak energy,17.90¢ per kWh,,Oct-May,{_PEAK},,
Residential electric,30,Off-peak energy,10.20¢ per kWh,,,all other hours,,
General electric,40,Customer charge,$48.00 per month,,,,,
General electric,40,Demand charge,$11.25 per kW,,,,,75%
General electric,40,Energy charge,9.10¢ per kWh,first 200 per kW,,,,
General electric,40,Energy charge,6.80¢ per kWh,all additional,,,,"""


def build(stage: Stage) -> None:
    """Create the utility and load its gas and electric rate schedules."""
    by = stage.clerk
    with stage.on(LOADED_ON):
        utility = create_utility(
            stage.commission,
            name="Tamarack Valley Gas and Electric Company",
            short_name="Tamarack Valley",
            divisions=[],
            industry=Industry.GAS,
            other_industries=[Industry.ELECTRIC],
            by=stage.administrator,
        )
        headings = {"designation": "P.S.C. No. 4", "issuer": "Emery Stroud, Vice President"}
        revise_book(utility, headings, by=by)
        for code, title, use, leaf in _SCHEDULES:
            pages = [Page(_TEXT.format(use), leaf)]
            load_sheets(
                utility,
                pages,
                code=code,
                title=title,
                effective_on=LOADED_ON,
                citation=_SOURCE,
                by=by,
            )
        heading, *rows = _RATES.splitlines()
        table = "\n".join([f"{heading},Effective", *(f"{row},{LOADED_ON}" for row in rows)])
        load_rates(
            utility, Upload("rates-constructed.csv", table.encode()), citation=_SOURCE, by=by
        )
