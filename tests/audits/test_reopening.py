"""An input changes after the report is filed, and before the order issues."""

from datetime import date

import pytest

from audits.findings import withdraw_finding
from audits.progress import Progress
from audits.reopening import reopen_audit
from common.jobs.queue import run_due
from common.months import add_months
from common.refusals import Refused
from filings.advice.filing import file_letter
from orders.issuing import issue_order
from orders.voting import cast_vote
from tests.audits.changes import load_prime, notify
from tests.world import pdf_text, post, read, text_of, visitor

pytestmark = pytest.mark.once_on_postgres


@pytest.mark.usefixtures("blank_papers")
def test_a_filed_report_stands_again_when_a_mistaken_change_is_undone(world, mailoutbox):
    case = world.case("set down")
    load_prime(world, {"2017-03": "38.8"})
    with pytest.raises(Refused, match="change in the interest rates"):
        cast_vote(case.matter, choice="concur", by=world.commissioners[0])
    run_due()
    load_prime(world, {"2010-01": "3.25"})
    run_due()
    assert "Reopen the audit" in read(world.manager, "/work/")
    assert sum("an input has changed" in message.subject for message in mailoutbox) == 1

    world.load_rates()
    run_due()
    assert "Reopen the audit" not in read(world.manager, "/work/")
    with pytest.raises(Refused, match="cannot be reopened"):
        reopen_audit(case.audit, reason="None.", by=world.manager)
    case.adopt(world.commission.today())
    issue_order(case.matter, by=world.clerk)

    notify(world, date(2017, 10, 1), "9.00")
    with pytest.raises(Refused, match="order has issued"):
        reopen_audit(case.audit, reason="Too late.", by=world.manager)


def test_a_revised_report_supersedes_a_stale_one_and_is_voted_on_afresh(world):
    case, today = world.case("adopted"), world.commission.today()
    first, voted_on, url = case.audit.report, case.matter, case.audit.get_absolute_url()
    notify(world, date(2017, 10, 1), "9.00")
    with pytest.raises(Refused, match="must reopen the audit"):
        issue_order(voted_on, by=world.clerk)
    with pytest.raises(Refused, match="must reopen the audit"):
        file_letter(world.utility.letters.get(), by=world.filer)
    assert "cannot proceed" in read(world.clerk, voted_on.get_absolute_url())

    reason = {"reason": "The rate for the fourth quarter was corrected."}
    page = text_of(post(world.manager, case.audit.docket.url("reopen-audit"), reason))
    assert "A revised report will be filed" in page
    assert reason["reason"] in pdf_text(first.reopening.entry.pdf)
    assert not world.utility.letters.exists()
    assert "Issue the order" not in read(world.clerk, "/work/")

    # The new findings are preliminary again, so the public still sees only what was filed.
    withdraw_finding(case.audit.findings.get(kind="billing"), reason="Unsaid.", by=world.auditor)
    case.send(today)
    amount = f"{-Progress(case.audit).items[-1].statement.amount:,}"
    findings = f"/api/v1/dockets/tn/{case.audit.docket.number}/audit/findings/"
    assert amount in read(world.filer, url)
    for public in (read(None, url), visitor().get(findings).content.decode()):
        assert "75.48" in public
        assert amount not in public and "Unsaid." not in public
    assert "The matter was withdrawn" in read(world.clerk, voted_on.get_absolute_url())
    assert visitor(world.clerk).get(voted_on.url("draft-versions")).status_code == 200
    assert "Amend the filing" in read(world.filer, case.audit.docket.get_absolute_url())

    case.answer(today)
    case.report(today, add_months(today, 2))
    assert "supersedes" in pdf_text(case.audit.report.entry.pdf)
    with pytest.raises(Refused, match="only after the whole panel has voted"):
        issue_order(case.matter, by=world.clerk)
    case.set_down(today, today)
    case.adopt(today)
    text = pdf_text(issue_order(case.matter, by=world.clerk).entry.pdf)
    assert amount in text and "75.48" not in text
    entry = read(None, first.entry.get_absolute_url())
    assert "Staff withdrew this report on" in entry and "Read the revised report" in entry
    assert read(None, case.audit.docket.get_absolute_url()).count("Withdrawn") == 1
