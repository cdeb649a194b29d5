"""The report and the order tell the audit's story in words that agree with its figures."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from audits.directions import change_to
from audits.findings import Correction, add_finding
from common.wording import ordinal
from demo.tennessee.case import Case
from filings.aca.acts import submit_filing, upload_ledger
from orders.drafts import change_terms
from orders.kinds.audit_report import Terms
from orders.order_text import OrderText
from tests.audits.books import BOOKS, CLEAN, ledger_of, load_rates
from tests.orders.acts import form_data, reword
from tests.world import case_file, pdf_text, post, text_of, visitor

pytestmark = pytest.mark.once_on_postgres

OCTOBER = date(2018, 10, 1)


def body_of(matter):
    blocks = OrderText(matter).wording.blocks
    runs = (run for block in blocks for run in block.runs)
    return "".join(run.text + (run.footnote and f" [{run.footnote}]") for run in runs)


def file(world, ledger, on=date(2018, 3, 16)):
    return Case.file(world.stage, world.utility, world.filer, ledger, on)


@pytest.mark.parametrize(
    ("balance", "amount", "words"),
    [
        (-100, -5, "increases the over-collection by $5.00"),
        (-100, 5, "reduces the over-collection by $5.00"),
        (100, 5, "increases the under-collection by $5.00"),
        (100, -5, "reduces the under-collection by $5.00"),
        (5, -5, "eliminates the under-collection of $5.00"),
        (0, -5, "results in an over-collection of $5.00"),
        (5, 0, "has no effect on the balance"),
        (
            2,
            -5,
            "lowers the balance by $5.00 and changes the under-collection to an "
            "over-collection of $3.00",
        ),
    ],
)
def test_the_effect_of_a_finding_follows_from_both_signs(balance, amount, words):
    assert change_to(Decimal(balance), Decimal(amount)) == words


def test_findings_are_numbered_in_words_up_to_the_tenth():
    numbered = [ordinal(n) for n in (1, 10, 11, 21, 22, 113)]
    assert numbered == ["first", "tenth", "11th", "21st", "22nd", "113th"]


def test_facts_entered_on_the_site_reach_the_report_and_the_order(world):
    url, shared = world.utility.url("utility-profile"), world.utility.divisions.last()
    facts = {"address": "1 Example Road", "parent": "Acme", "parent_address": "Dover, Delaware"}
    post(world.filer, url, facts | {f"states-{shared.pk}": "Kentucky"})
    world.load_rates(2015)
    case = file(world, case_file("ledger", 2015))
    case.send(date(2018, 5, 2))
    case.answer(date(2018, 5, 3))
    with world.stage.on(date(2018, 5, 4)):
        url = case.audit.docket.url("recommendations")
        form = form_data(visitor(world.auditor).get(url)) | {"billing_month": "2018-10"}
        for day, words in (
            ("2018-03-15", "cannot have been completed before"),
            ("2018-05-05", "an earlier one"),
        ):
            assert words in text_of(post(world.auditor, url, form | {"completed_on": day}))
        post(world.auditor, url, form | {"completed_on": "2018-05-01"})
        post(world.manager, case.audit.docket.url("file-report"))
        order = body_of(case.matter)

    report = pdf_text(case.audit.report.entry.pdf)
    assert "office is located at 1 Example Road" in report
    assert "has its headquarters in Dover, Delaware" in report
    assert "ACA and Refund Adjustment provisions" in report
    for text in (report, order):
        assert "completed its audit on May 1, 2018" in text
        assert "serves customers in Tennessee and Kentucky" in text
        assert "an over-collection of $71,295.15" in text
    assert (
        "The first finding is that the Company overstated the portion of its gas cost that is "
        "allocable to this state, which increases the combined over-collection by $2,681.56."
    ) in order
    assert "a refund of $0.0654 per CCF for Byrdstown/Fentress" in order
    assert "The deadline for a decision on the audit is September 12, 2018." in order

    # No figure or direction is typed, so an edited draft still follows the terms.
    stored = re.sub(r"\[\[.*?\]\]|\{.*?\}", "", case.matter.draft.words.body)
    assert not re.findall(r"\$|collection|refund|surcharge|increase|reduce|owed", stored)
    reword(world, case.matter, body=f"{case.matter.draft.words.body} So noted.")
    change_terms(case.matter, Terms([1], "It was agreed."), version=2, by=world.auditor)
    assert "audited balance at December 31, 2015 is an over-collection of $68,528.85" in body_of(
        case.matter
    )


def test_an_amendment_an_objection_and_a_finding_in_staffs_words_are_narrated(world):
    load_rates(world)
    case = file(world, ledger_of(replace(BOOKS, opening=Decimal(-9000))))
    with world.stage.on(date(2018, 4, 2)):
        draft = upload_ledger(
            world.utility, ledger_of(CLEAN), amends=case.audit.filing, by=world.filer
        )
        submit_filing(draft, by=world.filer)
    with world.stage.on(date(2018, 4, 3)):
        words = {"title": "Penalty", "exception": "A penalty.", "discussion": "It is [[no]] cost."}
        penalty = Correction(world.utility.divisions.first(), date(2017, 12, 1), Decimal(-200))
        add_finding(case.audit, **words, correction=penalty, by=world.auditor)
    case.send(date(2018, 5, 2))
    case.answer(date(2018, 5, 3), objection="It was {audited balance} prudent")
    case.report(date(2018, 5, 4), OCTOBER)

    order = body_of(case.matter)
    assert (
        "on March 16, 2018. It amended the filing on April 2, 2018, changing the ending balance "
        "from an over-collection of $"
    ) in order
    assert (
        "The first finding, which reduces the under-collection by $200.00, is stated as follows: "
        "“A penalty.” According to Staff, “It is [[no]] cost.” The Company disputes this finding "
        "and responds: “It was {audited balance} prudent.” [The draft has no ruling yet"
    ) in order


def test_an_order_on_a_clean_account_speaks_of_no_amount_of_findings(world):
    load_rates(world)
    case = file(world, ledger_of(CLEAN))
    case.report(date(2018, 5, 4), OCTOBER)
    order = body_of(case.matter)
    assert "The report contains no findings." in order
    assert "$0.00" not in order + pdf_text(case.audit.report.entry.pdf).partition("VII. SCOPE")[0]
    assert "completed its audit on May 4, 2018" in order
    assert "which Staff did not test. Staff expresses no opinion on the untested amounts" in order
    assert "Except for any errors that the untested amounts may contain" in order


def test_rates_billed_off_the_tariff_are_recited_beside_the_approved_ones(world):
    order = body_of(world.case("reported").matter)
    assert (
        "In March 2017 the Company billed a PGA rate of $0.5370 instead of $0.4812 and an ACA rate "
        "of $0.0654 instead of ($0.0654)."
    ) in order
    assert "due to customers, which reduces the combined under-collection by $75.48." in order
