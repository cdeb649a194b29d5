import re
from dataclasses import replace
from decimal import Decimal

import pytest

from accounts.utilities import revise_utility
from audits.progress import Progress
from audits.recalculation import project_sales, recalculate_again
from audits.reports import preview_report
from common.jobs.queue import run_due
from common.months import add_months
from common.refusals import Refused
from common.web.uploads import Upload
from tests.world import case_file, pdf_text, post

PARTS = [
    "NOTICE OF FILING",
    "CERTIFICATE OF SERVICE",
    "COMPLIANCE AUDIT REPORT",
    "TABLE OF CONTENTS",
    *(f"{numeral}. [A-Z]{{3}}" for numeral in "I II III IV V VI VII VIII IX".split()),  # noqa: SIM905
    "Attachment 1: ACA factor for Jellico",
    "Attachment 2: ACA factor for Byrdstown/Fentress",
    "Appendix A: PGA formulas",
]


def test_the_report_has_every_part_and_every_word_of_a_long_response(world):
    revise_utility(
        world.utility, {"parent": "Acme <Holdings> & Co.", "customers": 1484}, by=world.filer
    )
    case, today = world.case("sent"), world.commission.today()
    words = [f"word{n}" for n in range(3000)]
    case.answer(today, objection=" ".join(words) + ' <img src="missing.png">')
    case.report(today, add_months(today, 1))
    text = pdf_text(case.audit.report.entry.pdf)

    assert re.search(".*".join(PARTS), text)
    assert re.findall(r"word\d+", text) == words
    assert '<img src="missing.png">' in text
    assert "approximately 1,484 customers" in text
    assert "The Company's parent is Acme <Holdings> & Co. " in text
    assert "one monetary finding and one non-monetary finding" in text
    assert "did not bill its tariff rates" in text
    with pytest.raises(Refused, match="report has been filed"):
        recalculate_again(case.audit, by=world.auditor)


def test_a_clean_account_is_reported_without_troubling_the_company(world):
    ledger = case_file("ledger", 2015)
    jellico = b"".join(line for line in ledger.data.splitlines(True) if b"Byrdstown" not in line)
    case = world.case(ledger=replace(ledger, data=jellico), year=2015)
    docket, month = case.audit.docket, add_months(world.commission.today(), 1)
    assert Progress(case.audit).items == []

    form = {
        "billing_month": f"{month:%Y-%m}",
        "further_recommendations": "Publish {jellico.factor}.",
    }
    post(world.auditor, docket.url("recommendations"), form)
    post(world.manager, docket.url("file-report"))
    text = pdf_text(case.audit.report.entry.pdf)
    assert "resulted in no findings" in text
    assert "agree with the Company's tariff in every month." in text
    assert "Publish ($0.1660)." in text
    assert "after each quarter" not in text


def test_a_draft_states_a_projection_and_claims_no_test_that_was_not_made(world):
    rows = [line.split(b",") for line in case_file("ledger").data.splitlines()]
    without_rates = b"\n".join(b",".join(row[:7] + row[9:]) for row in rows)
    case = world.case(ledger=Upload("ledger.csv", without_rates))
    jellico = world.utility.divisions.first()
    project_sales(
        case.audit,
        division=jellico,
        volume=Decimal(100_000),
        citation="A plant closed",
        by=world.auditor,
    )
    run_due()
    text = pdf_text(preview_report(case.audit, by=world.auditor))
    assert "DRAFT" in text
    assert "/s/" not in text
    assert "expresses no opinion on the Company's billing" in text
    assert "($0.0330)" in text
    assert "A plant closed" in text
