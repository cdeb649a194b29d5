"""What a customer reads of a decided audit, and what the pages cite for its rates."""

from datetime import date

import pytest

from common.wording import long_date
from demo.tennessee.case import Case
from filings.advice.deciding import approve_letter
from filings.advice.filing import file_letter
from tests.api.conftest import unprinted  # noqa: F401
from tests.audits.books import CLEAN, file_books
from tests.world import case_file, read

pytestmark = [pytest.mark.usefixtures("unprinted"), pytest.mark.once_on_postgres]


def test_the_docket_leads_with_the_bill_and_the_ordered_rate_cites_its_decision(world):
    stage, utility = world.stage, world.utility
    world.load_rates()
    case = Case.file(stage, utility, world.filer, case_file("ledger"), date(2018, 7, 2))
    case.send(date(2018, 11, 1))
    case.answer(date(2018, 11, 2))
    case.report(date(2018, 11, 5), billing_month=date(2019, 1, 1))
    change = "a bill for 100 CCF goes up $12.54 in Jellico"
    assert case.audit.docket.standing.startswith(f"If staff's recommendation is adopted, {change}")
    case.set_down(date(2018, 11, 6), date(2018, 11, 19))
    case.adopt(date(2018, 11, 19))
    docket = case.audit.docket
    assert docket.standing.startswith(f"Under the decision, {change}")

    with stage.on(date(2018, 11, 20)):
        approve_letter(file_letter(utility.letters.get(), by=world.filer), by=world.auditor)
    page = read(None, utility.url("gas-cost-rates"))
    assert f"ACA: Decision of November 19, 2018 in docket {docket.number}" in page


def test_an_audit_without_findings_states_no_net_amount(world):
    docket = file_books(world, CLEAN).audit.docket
    page = read(world.auditor, docket.url("file-report"))
    assert "No findings" in page
    assert "which net" not in page


def test_the_report_page_says_to_whom_the_findings_are_owed(world):
    page = read(world.auditor, world.case("answered").audit.docket.url("file-report"))
    assert "which net to ($75.48), owed to customers" in page


def test_an_order_speaks_of_a_deadline_to_come_in_the_present_tense(world):
    matter = world.case("reported").matter
    page = read(world.clerk, matter.get_absolute_url())
    assert f"decision on the audit is {long_date(matter.deadline.due)}" in page
    assert "ran to" not in page
