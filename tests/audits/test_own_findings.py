"""What auditors add and withdraw, what an order rejects, and what carries into the next year."""

from dataclasses import replace
from decimal import Decimal

import pytest

from audits.balances import fix_balances
from audits.findings import Correction, add_finding, withdraw_finding
from audits.progress import Progress, Stage
from audits.variations import vary
from common.months import add_months
from common.refusals import Refused
from tests.audits.books import BOOKS, CLEAN, file_books
from tests.world import day, pdf_text, post, read, text_of, visitor


def amounts(audit):
    return {item.statement.title: item.statement.amount for item in Progress(audit).items}


def figure(run, key):
    return run.result.figure(key).value


def disallow(world, audit, amount="-500.00", month="2017-03-01"):
    correction = Correction(world.utility.divisions.first(), day(month), Decimal(amount))
    words = {"title": "Late charge", "exception": "{amount} is not gas cost.", "discussion": "D."}
    return add_finding(audit, **words, correction=correction, by=world.auditor)


def finish(world, case):
    today = world.commission.today()
    case.send(today)
    case.answer(today)
    case.report(today, add_months(today, 1))
    return case.audit.report


def test_a_disallowed_cost_moves_interest_balance_and_factor_as_a_computed_one_does(world):
    audit = file_books(world, BOOKS).audit
    computed = audit.latest_run()
    withdraw_finding(audit.findings.get(kind="invoice"), reason="Supported.", by=world.auditor)
    assert amounts(audit) == {}

    form = {
        "version": 0,
        "title": "Late charge",
        "effect": "-1",
        "amount": "1000",
        "division": world.utility.divisions.first().pk,
        "month": "2017-03-01",
        "exception": "A charge of {amount} is not gas cost.",
        "discussion": "The factor is {jellico.factor}.",
    }
    page = text_of(post(world.auditor, audit.docket.url("add-finding"), form))
    assert "A charge of $1,000.00 is not gas cost." in page
    assert list(amounts(audit)) == ["Late charge", "Interest"]
    for key in ("jellico.audited.interest", "jellico.audited.ending", "jellico.factor"):
        assert figure(audit.latest_run(), key) == figure(computed, key)
    assert sum(amounts(audit).values()) == figure(audit.latest_run(), "combined.difference.ending")
    assert "withdrew “Gas cost and invoices”" in read(world.auditor, audit.docket.url("runs"))
    assert "Accepted as filed Gas cost and invoices" in read(
        world.auditor, audit.docket.url("run", 3)
    )


def test_a_refused_finding_leaves_neither_itself_nor_a_run(world):
    audit = file_books(world, CLEAN).audit
    with pytest.raises(Refused, match="not in the period"):
        disallow(world, audit, month="2018-01-01")
    with pytest.raises(Refused, match=r"no figure called \{amount\}"):
        add_finding(audit, title="T", exception="{amount}", discussion="D", by=world.auditor)
    form = {"version": 0, "title": "T", "effect": "1", "exception": "E", "discussion": "D"}
    assert "is required for a finding" in text_of(
        post(world.auditor, audit.docket.url("add-finding"), form)
    )
    assert (audit.findings.count(), audit.runs.count()) == (0, 1)


def test_an_amount_revised_after_the_response_is_flagged_and_goes_back(world):
    case, today = file_books(world, CLEAN), world.commission.today()
    finding = disallow(world, case.audit)
    case.send(today)
    case.answer(today, objection="Half of it was for gas.")
    url = case.audit.docket.url("edit-finding", finding.pk)
    form = visitor(world.auditor).get(url).context["form"]
    revised = {name: form[name].value() for name in form.fields} | {"amount": "250"}

    page = text_of(post(world.auditor, url, revised))
    assert "$250.00 is not gas cost." in page
    assert "The amount was ($500.00) when this finding was sent to the company" in page
    assert Progress(case.audit).stage is Stage.DRAFTING
    assert "$250.00" not in read(world.filer, case.audit.get_absolute_url())


def test_the_report_tells_of_withdrawals_but_not_of_drafts_that_never_left(world, mailoutbox):
    case = world.case("answered")
    audit, docket = case.audit, case.audit.docket
    words = {"exception": "Records are kept badly.", "discussion": "D."}
    add_finding(audit, title="Record keeping", **words, by=world.auditor)
    private = add_finding(audit, title="Second thoughts", **words, by=world.auditor)
    billing = audit.findings.get(kind="billing")
    for finding, reason in ((private, "Mistaken."), (billing, "The tariff was filed late.")):
        post(world.auditor, docket.url("withdraw-finding", finding.pk), {"reason": reason})
    assert sum("withdrawn" in message.subject for message in mailoutbox) == 1
    assert "Record keeping" not in read(world.filer, audit.get_absolute_url())

    post(world.auditor, docket.url("restore-finding", billing.pk))
    assert Progress(audit).items[0].response
    withdraw_finding(billing, reason="The tariff was filed late.", by=world.auditor)
    text = pdf_text(finish(world, case).entry.pdf)
    assert "agree with the Company's tariff" not in text
    for shown in (text, read(None, audit.get_absolute_url())):
        assert "Finding 1: Record keeping" in shown
        assert "Finding 2: Interest" in shown
        assert "The tariff was filed late." in shown
        assert "Second thoughts" not in shown


def test_an_order_may_reject_findings_and_only_what_it_adopts_is_public(world):
    case = file_books(world, BOOKS)
    reported_without = figure(case.audit.latest_run(), "jellico.audited.ending")
    disallow(world, case.audit)
    report = finish(world, case)
    adopted, other = vary(report, {2}), vary(report, {1, 2})
    assert (vary(report, {2}), vary(report, set())) == (adopted, report.run)
    assert figure(adopted, "jellico.audited.ending") == reported_without
    assert figure(other, "combined.findings") == 0
    with pytest.raises(Refused, match="no finding 4"):
        vary(report, {4})

    def opens(user, run):
        return visitor(user).get(run.figures_url).status_code == 200

    assert all(
        opens(user, adopted) for user in (world.clerk, world.commissioners[0], world.auditor)
    )
    assert not any(opens(user, adopted) for user in (None, world.filer))
    fix_balances(report, run=adopted, citation="The order", by=world.clerk)
    assert (opens(None, adopted), opens(None, other)) == (True, False)
    page = read(None, case.audit.get_absolute_url())
    assert "The order rejected finding 2" in page
    assert "Finding 2: Late charge" in page
    assert case.audit.latest_run() == report.run


def test_a_finding_that_is_not_carried_forward_returns_the_next_year(world):
    case, today = file_books(world, BOOKS), world.commission.today()
    first = finish(world, case).run
    case.set_down(today, today)
    case.adopt(today)
    case.order(today)

    careless = replace(CLEAN, opening=figure(first, "jellico.filed.ending"))
    second = file_books(world, careless, year=2018).audit
    opening, interest = Progress(second).items
    assert (opening.finding.kind, interest.finding.kind) == ("opening_balance", "interest")
    assert opening.statement.amount == figure(first, "combined.findings") < -1000
