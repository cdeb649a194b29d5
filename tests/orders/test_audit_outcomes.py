"""The report and the order tell what became of every finding that the company was sent."""

import html
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from audits.approval import approve_report
from audits.findings import withdraw_finding
from audits.progress import Progress
from audits.reports import recommend
from audits.responses import Answer, findings_to_answer, respond
from common.jobs.queue import run_due
from common.months import add_months
from common.refusals import Refused
from dockets.state import refresh_docket
from orders.drafts import change_terms
from orders.kinds import kind_of
from orders.kinds.audit_report import Terms
from orders.order_text import OrderText
from orders.wording import Wording
from tests.api.calls import Program, at
from tests.audits.books import BOOKS, CLEAN, file_books, ledger_of
from tests.audits.changes import amend, load_tariff
from tests.orders.acts import adopt, reword
from tests.orders.test_audit_prose import body_of
from tests.orders.test_rulings import propose
from tests.world import post, read, text_of

pytestmark = [pytest.mark.usefixtures("blank_papers"), pytest.mark.once_on_postgres]


def words_of(paper):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", paper)).split())


def report_of(world, case, papers):
    papers.clear()
    case.report(today := world.commission.today(), add_months(today, 2))
    return words_of(papers[0])


def dispute(world, case, *numbers, text="It was prudent."):
    items = findings_to_answer(Progress(case.audit))
    answers = {
        i.sent.pk: Answer(i.number not in numbers, text * (i.number in numbers)) for i in items
    }
    respond(case.audit, answers, by=world.filer)


def test_a_rejected_finding_is_told_as_staffs_view_and_takes_its_interest_along(
    world, blank_papers
):
    case = file_books(world, replace(BOOKS, overstated_recovery={5: Decimal(400)}))
    case.send(world.commission.today())
    dispute(world, case, 1, 2)
    report_of(world, case, blank_papers)
    matter, auditor = case.matter, world.auditor
    reword(world, matter, body=f"{matter.draft.words.body} So noted.")
    assert "change the order's terms" in read(auditor, matter.url("order-rulings"))

    propose(auditor, matter, "finding-1", "sustained", "The invoice was produced.")
    order, kind = body_of(matter), kind_of(matter)
    interest = kind.run.result.figure("combined.finding.interest").value
    assert "In its first finding, Staff contended that the gas cost" in order
    assert "which would have reduced the under-collection by $1,000.00. The finding con" in order
    assert "objection to Finding 1. The invoice was produced." in order
    assert "The second finding is that the Company overstated" in order
    assert (
        "includes interest on the first finding, which the panel does not adopt. Without that "
        f"interest the finding increases the under-collection by ${interest}"
    ) in order
    adoption = Wording(kind, matter.draft.words, date.min).commands[0].text
    assert "except for Finding 1, the related interest in Finding 3 and the balances" in adoption

    propose(auditor, matter, "finding-2", "sustained", "The meters were read.")
    order = body_of(matter)
    assert order.count("The invoice was produced.") == order.count("The meters were read.") == 1
    assert (
        "entirely of interest on the first and second findings, which the panel does not" in order
    )
    assert " finding is that" not in order

    unchanged = propose(auditor, matter, "finding-2", "overruled", "The meters were read.")
    assert "written for the opposite ruling" in unchanged
    for key in ("finding-1", "finding-2"):
        propose(auditor, matter, key, "overruled", "Nothing supports it.")
    order = body_of(matter)
    assert kind_of(matter).terms == Terms()
    assert not re.findall("contended|would have|does not adopt|sustains", order)
    assert "The first finding is that" in order and order.count("The panel overrules") == 2

    change_terms(matter, Terms([3], "It is small."), version=matter.draft.version, by=auditor)
    assert "except for Finding 3" in OrderText(matter).wording.commands[0].text


def test_a_text_that_speaks_of_a_rejection_cannot_outlive_it(world):
    matter = world.case("reported").matter
    change_terms(matter, Terms([2], "It is small."), version=1, by=world.auditor)
    assert "with all interest left as the Company filed it" in body_of(matter)
    reword(world, matter, body=f"{matter.draft.words.body} So noted.")
    with pytest.raises(Refused, match="fields that these terms do not provide"):
        change_terms(matter, Terms(), version=3, by=world.auditor)


def test_staff_reply_to_a_dispute_in_the_report(world, blank_papers):
    case, today = file_books(world, BOOKS), world.commission.today()
    case.send(today)
    audit, finding = case.audit, Progress(case.audit).items[0].finding
    url, page = audit.docket.url("reply-to-response", finding.pk), audit.get_absolute_url()
    assert "has not disagreed" in text_of(post(world.auditor, url, {"text": "Too soon."}))
    dispute(world, case, 1)
    post(world.auditor, url, {"text": "To the first response."})
    dispute(world, case, 1, text="It was paid.")
    assert "first response" not in read(world.auditor, page)

    recommend(audit, billing_month=add_months(today, 2), by=world.auditor)
    approve_report(audit, by=world.manager)
    assert "no figure called {sum}" in text_of(post(world.auditor, url, {"text": "{sum}"}))
    assert "$999.99 does not match" in text_of(post(world.auditor, url, {"text": "It is $999.99."}))
    post(world.auditor, url, {"text": "No invoice shows the {amount}."})
    reply, findings = "No invoice shows the $1,000.00.", at(audit.docket, "audit/findings/")
    assert not Progress(case.audit).approved
    assert reply not in read(world.filer, page) + str(Program(world.filer).all(findings))

    assert f"It was paid. Staff's reply{reply}" in report_of(world, case, blank_papers)
    assert f"Staff replies: “{reply}”" in body_of(case.matter)
    assert reply in read(None, page) and Program(None).all(findings)[0]["reply"] == reply


def test_findings_that_an_amendment_cured_are_recited(world, blank_papers):
    case, today = file_books(world, BOOKS), world.commission.today()
    case.send(today)
    case.answer(today)
    amend(world, case.audit, ledger_of(CLEAN))
    report = report_of(world, case, blank_papers)
    assert "no response from the Company was required" not in report
    for text in (report, body_of(case.matter), read(None, case.audit.get_absolute_url())):
        assert "Staff sent the Company preliminary findings that the gas cost" in text
        assert "would have lowered the ending balance by $1,000.00, and that the Company" in text
        assert re.search(
            r"agreed\. As a result of the amendment filed on [^.]+, those findings no longer",
            text,
        )


def test_a_finding_that_went_for_another_reason_is_not_credited_to_the_company(world, blank_papers):
    case = file_books(world, replace(BOOKS, wrong_pga_rate={11: Decimal("0.3500")}))
    case.send(world.commission.today())
    load_tariff(world, "Jellico,2017-12-01,0.3500,0.0200")
    run_due()
    withdraw_finding(case.audit.findings.get(kind="invoice"), reason="Paid.", by=world.auditor)
    report_of(world, case, blank_papers)
    order = body_of(case.matter)
    assert "The Company did not respond, and Staff later withdrew that finding." in order
    assert "After a change in the tariff rates, that finding no longer applies" in order
    assert "After Staff revised its findings, that finding no longer applies" in order
    assert "amended" not in order


def test_an_issued_order_keeps_its_effect_on_bills(world):
    case = file_books(world, CLEAN)
    case.report(today := world.commission.today(), add_months(today, 2))
    matter = case.matter
    adopt(world, matter)
    assert "roll-call vote" not in read(world.clerk, matter.get_absolute_url())
    case.order(today)

    def as_read():
        refresh_docket(matter.docket)
        page = read(None, matter.get_absolute_url())
        return matter.docket.standing, re.search("Effect on bills (.*?) Balances", page)[1]

    before = as_read()
    assert "Previously there was a surcharge of $0.0200" in before[1]
    load_tariff(world, "Jellico,2019-01-01,0.3000,0.5000")
    assert as_read() == before
