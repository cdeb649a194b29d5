"""Dockets 16-00025 and 18-00024, on their real dates."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from accounts.models import User, Utility
from accounts.utilities import create_utility, name_other_states, revise_utility
from audits.balances import enter_audited_balance
from common.web.uploads import Upload
from demo.stage import Stage
from demo.tennessee.case import Case
from dockets.models import Contact, Method
from dockets.numbering import continue_numbering
from dockets.service_lists import add_contact
from filings.aca.quarterly import duty_of, end_quarterly_reports
from tariffs.interest.rates import import_prime_rates
from tariffs.rates import import_gas_cost_rates

CASES = Path(__file__).parent.parent / "cases"
OCTOBER = 10


def replay(stage: Stage) -> None:
    """Replay both audits, from the filing to the order."""
    with stage.on(date(2016, 3, 1)):
        utility = _navitas(stage)
        filer = stage.appoint_filer(utility)
        _prepare(stage, utility, 2015, serial=25, openings=("30266.35", "44978.87"))
    case = _file(stage, utility, filer, 2015, on=date(2016, 3, 7))
    case.extend(on=date(2016, 8, 17), to=date(2016, 9, 30))
    case.examine(on=date(2016, 8, 23))
    case.send(on=date(2016, 8, 24))
    case.answer(on=date(2016, 8, 24))
    case.report(
        on=date(2016, 8, 30), billing_month=date(2016, OCTOBER, 1), completed_on=date(2016, 8, 23)
    )
    case.set_down(on=date(2016, 8, 31), conference_on=date(2016, 9, 12))
    case.adopt(on=date(2016, 9, 12))
    case.order(on=date(2016, 11, 4))

    with stage.on(date(2018, 3, 1)):
        revise_utility(utility, {"customers": 484}, by=filer)
        _prepare(stage, utility, 2017, serial=24, openings=("-49617.81", "-15031.20"))
    case = _file(stage, utility, filer, 2017, on=date(2018, 3, 16))
    case.extend(on=date(2018, 8, 24), to=date(2018, 9, 21))
    # The record gives the date on which staff finished. These dates are constructed from it.
    case.examine(on=date(2018, 9, 5))
    case.send(on=date(2018, 9, 5))
    case.answer(on=date(2018, 9, 6))
    case.report(on=date(2018, 9, 11), billing_month=date(2018, OCTOBER, 1))
    case.set_down(on=date(2018, 9, 12), conference_on=date(2018, 9, 21))
    case.adopt(on=date(2018, 9, 21))
    case.order(on=date(2018, 11, 13))
    # The record ends here. Its later quarters are unknown, and must not show as late.
    if duty_of(utility):
        with stage.on(date(2018, 12, 3)):
            end_quarterly_reports(utility, by=stage.manager)


def _navitas(stage: Stage) -> Utility:
    utility = create_utility(
        stage.commission,
        name="Navitas TN NG, LLC",
        short_name="Navitas",
        divisions=["Jellico", "Byrdstown/Fentress"],
        by=stage.administrator,
    )
    background = {
        "address": "Jellico, Tennessee",
        "parent": "Navitas Assets, LLC",
        "parent_address": "Costa Mesa, California",
        "certified_on": date(2010, 12, 20),
        "certificate_docket": "10-00220",
        "customers": 560,
        "territory": "Jellico, Byrdstown and Fentress County",
        "suppliers": "Delgasco, Inc.\nPetrol Energy, LLC\nB&W Pipeline",
        "transporters": "B&W Pipeline\nSpectra Energy, Inc.",
    }
    revise_utility(utility, background, by=stage.administrator)
    shared = utility.divisions.get(name="Byrdstown/Fentress")
    name_other_states(shared, "Kentucky", by=stage.administrator)
    for contact in (
        Contact(
            name="Perrin Galloway",
            organization="Consumer Advocate",
            email="advocate@trueup.example",
        ),
        Contact(
            name="Lucinda Faraday",
            organization="Counsel for the company",
            method=Method.POST,
            address="100 Example Street\nNashville, TN 37200",
        ),
    ):
        add_contact(utility, contact, by=stage.clerk)
    return utility


def _prepare(
    stage: Stage, utility: Utility, year: int, *, serial: int, openings: tuple[str, str]
) -> None:
    """Load the rates and audited balances that staff have before the filing for `year`."""
    commission, auditor = stage.commission, stage.auditor
    continue_numbering(commission, year=year + 1, serial=serial, by=stage.clerk)
    import_prime_rates(
        commission, _case(year, "prime"), citation="Federal Reserve H.15", by=auditor
    )
    citation = "constructed to fit the published audit"
    import_gas_cost_rates(utility, _case(year, "tariff"), citation=citation, by=auditor)
    for division, balance in zip(utility.divisions.all(), openings, strict=True):
        enter_audited_balance(
            division,
            month=date(year - 1, 12, 1),
            balance=Decimal(balance),
            citation=f"Beginning balance in the published audit of {year}",
            by=auditor,
        )


def _file(stage: Stage, utility: Utility, filer: User, year: int, on: date) -> Case:
    return Case.file(stage, utility, filer, _case(year, "ledger"), on)


def _case(year: int, table: str) -> Upload:
    return Upload(f"{table}-{year}.csv", (CASES / f"aca-{year}" / f"{table}.csv").read_bytes())
