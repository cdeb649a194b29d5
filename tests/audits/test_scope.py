"""Untested amounts, work done by hand, the opinion, and auditors' powers over findings."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from audits.approval import approve_report, obstacles
from audits.findings import confirm_finding, edit_finding
from audits.hand_work import record_work, remove_work, reword_scope
from audits.progress import Progress
from audits.reports import preview_report, recommend
from audits.statements import statement
from common.jobs.queue import run_due
from common.months import add_months
from common.refusals import Refused
from common.web.uploads import Upload
from demo.tennessee.case import Case
from filings.aca.acts import submit_filing, upload_ledger
from filings.advice.deciding import approve_letter
from filings.advice.filing import file_letter
from ratemaking.aca.audit import audit as calculate
from ratemaking.aca.results import Kind
from tariffs.dated_rates import rates_on
from tariffs.interest.rates import enter_notified_rate
from tests.audits.books import BOOKS, CLEAN, file_books, ledger_of
from tests.ratemaking.books import Books
from tests.world import day, pdf_text, post, read, text_of, visitor

pytestmark = pytest.mark.once_on_postgres

CASES = Path(__file__).parents[1] / "cases" / "audit-faults"


def file_case(world, name):
    utility = world.utility = world.add_utility("Stones", ["Rutherford"])
    filer = world.filer = world.stage.appoint_filer(utility, ("Sam Stone", "stone"))
    for n in range(8):
        month = add_months(day("2024-07-01"), 3 * n)
        enter_notified_rate(
            world.commission, month=month, rate=Decimal("7.50"), citation="N", by=world.auditor
        )
    ledger = Upload("ledger.csv", (CASES / f"{name}.csv").read_bytes())
    return Case.file(world.stage, utility, filer, ledger, world.commission.today())


def as_offered(user, url):
    """What a browser would send from the page's form if nothing were changed."""
    form = visitor(user).get(url).context["form"]
    return {name: form[name].value() for name in form.fields if form[name].value() is not None}


def report_text(world, audit):
    return pdf_text(preview_report(audit, by=world.auditor))


def figure(audit, key):
    return audit.latest_run().result.figure(key).value


def test_an_unexplained_adjustment_is_untested_until_an_auditor_supports_it(world):
    audit = file_case(world, "stones-other-adj").audit
    limitation = "includes gas cost of $205,500.00 and other adjustments of $50,000.00, which Staff"
    report = report_text(world, audit)
    assert limitation in report
    assert "Except for any errors that the untested amounts may contain" in report
    assert "confirms" not in report
    assert limitation in read(world.auditor, audit.get_absolute_url())

    url = audit.docket.url("record-work") + "?untested=rutherford.untested.other_adjustments"
    form = as_offered(world.auditor, url) | {"description": "Staff read the settlement."}
    assert "where the evidence is kept" in text_of(post(world.auditor, url, form))
    proof = SimpleUploadedFile("settlement.csv", b"Amount\n50000\n")
    page = text_of(post(world.auditor, url, form | {"attachments": proof}))
    assert "includes gas cost of $205,500.00, which Staff" in page
    assert figure(audit, "combined.by_hand.other_adjustments") == 50_000
    assert "Staff read the settlement." in report_text(world, audit)

    work = audit.hand_work.get()
    evidence = audit.docket.url("work-evidence", work.files.get().pk)
    assert visitor(world.manager).get(evidence).getvalue() == b"Amount\n50000\n"
    assert visitor(world.clerk).get(evidence).status_code == 403
    assert limitation in text_of(post(world.auditor, audit.docket.url("remove-work", work.pk)))


def test_an_untested_amount_is_disallowed_on_its_own_line(world):
    audit = file_case(world, "stones-other-adj").audit
    url = audit.docket.url("add-finding") + "?untested=rutherford.untested.other_adjustments"
    words = {"title": "Unsupported", "exception": "{amount} has no support.", "discussion": "D."}
    page = text_of(post(world.auditor, url, as_offered(world.auditor, url) | words))
    assert "$50,000.00 has no support." in page
    assert "includes gas cost of $205,500.00, which Staff" in page
    assert figure(audit, "combined.audited.other_adjustments") == 0
    assert figure(audit, "combined.audited.ending") == 0


def test_approval_covers_the_work_done_by_hand_and_the_opinion(world):
    audit, auditor = file_books(world, CLEAN).audit, world.auditor
    recommend(audit, billing_month=add_months(world.commission.today(), 2), by=auditor)

    def voids(act):
        approve_report(audit, by=world.manager)
        act()
        return not Progress(audit).approved

    sample = {"kind": "bills", "description": "Staff sampled 40 bills.", "evidence": "Binder 3."}
    assert voids(lambda: record_work(audit, **sample, by=auditor))
    url = audit.docket.url("edit-opinion")
    own = {"scope": "Staff visited.", "opinion": "The factor of {jellico.factor} is sound."}
    assert voids(lambda: post(auditor, url, as_offered(auditor, url) | own))
    report = report_text(world, audit)
    for words in ("Staff visited.", "The factor of $", "manually on a sample", "did not test"):
        assert words in report
    assert "Binder" not in report
    assert voids(lambda: remove_work(audit.hand_work.get(), by=auditor))

    costs = Progress(audit).scope.coverage.untested[-1].by_month
    record_work(audit, **sample, supports=costs[:6], by=auditor)
    assert "since the opinion was written" in " ".join(obstacles(Progress(audit)))
    reword_scope(audit, scope="", opinion="It cost $12,345.67.", version=1, by=auditor)
    with pytest.raises(
        Refused, match=r"The scope and the opinion: \$12,345.67 does not match any figure"
    ):
        approve_report(audit, by=world.manager)


def test_a_line_is_dropped_from_a_finding_and_restored(world):
    books = replace(CLEAN, overstated_cost={2: Decimal("1000.00"), 5: Decimal("70.00")})
    audit = file_books(world, books).audit
    url = audit.docket.url("drop-line", audit.findings.get(kind="invoice").pk)
    post(world.auditor, url, {"line": "Jellico, June 2017: ($70.00)", "reason": "It is freight."})
    assert figure(audit, "combined.finding.invoice") == -1000
    assert "Jellico, June 2017, ($70.00) It is freight." in report_text(world, audit)
    last = {"line": "Jellico, March 2017: ($1,000.00)", "reason": "R."}
    assert "Withdraw the finding instead" in text_of(post(world.auditor, url, last))

    (dropped,) = Progress(audit).scope.dropped
    post(world.auditor, audit.docket.url("restore-line", dropped.drop.pk))
    assert figure(audit, "combined.finding.invoice") == -1070


def test_a_finding_covers_several_months_and_divisions_and_its_words_follow_its_sign(world):
    audit = world.case().audit
    form = {
        **{"version": 0, "title": "Late charges", "effect": "-1", "discussion": "D."},
        **{"amount-0-2017-02": "100", "amount-0-2017-03": "(10)", "amount-1-2017-07": "25.50"},
        "exception": "This {amount lowers/raises} the balance by {amount}.",
    }
    page = text_of(post(world.auditor, audit.docket.url("add-finding"), form))
    assert "This lowers the balance by $115.50." in page
    assert "Byrdstown/Fentress, July 2017 (25.50)" in page

    url = audit.docket.url("edit-finding", audit.findings.get(kind="").pk)
    turned = as_offered(world.auditor, url) | {"effect": "1", "discussion": "An under-collection."}
    assert "This raises the balance by $115.50." in text_of(post(world.auditor, url, turned))
    again = as_offered(world.auditor, url) | {"effect": "-1"}
    assert "still says “under-collection”" in text_of(post(world.auditor, url, again))


def test_edited_words_follow_an_amendment_that_turns_the_amount_round(world):
    audit = file_books(world, BOOKS).audit
    for finding, more in zip(
        audit.findings.all(), ("See the invoice.", "It fell in our favor."), strict=True
    ):
        words = {"exception": finding.exception, "discussion": f"{finding.discussion} {more}"}
        edit_finding(finding, **words, version=finding.version, by=world.auditor)
    understated = replace(CLEAN, overstated_cost={2: Decimal("-400.00")})
    draft = upload_ledger(
        world.utility, ledger_of(understated), amends=audit.filing, by=world.filer
    )
    submit_filing(draft, by=world.filer)
    run_due()
    audit.refresh_from_db()
    invoice, _ = Progress(audit).items
    assert invoice.statement.discussion.endswith(
        "raises the ending balance by $400.00, which represents an under-collection of gas cost. "
        "See the invoice."
    )
    confirm_finding(invoice.finding, by=world.auditor)
    with pytest.raises(Refused, match="finding 2 has changed direction, but the text still says"):
        confirm_finding(audit.findings.get(kind="interest"), by=world.auditor)


@pytest.mark.parametrize(
    ("slip", "verb", "effect"),
    [
        (-50_000, "understated", "lowers the ending balance by $500.00, in customers' favor."),
        (50_000, "overstated", "raises the ending balance by $500.00, in the Company's favor."),
    ],
)
def test_prose_that_release_0_1_0_drafted_follows_the_sign_too(slip, verb, effect):
    stored = statement(
        Kind.RECOVERY,
        "The Company understated the gas cost that it recovered from customers.",
        "The correction lowers the ending balance by {combined.finding.recovery unsigned}, "
        "in customers' favor.",
        calculate(Books(slips={"recovery": {3: slip}}).inputs()),
    )
    assert stored.exception.startswith(f"The Company {verb} the gas cost")
    assert stored.discussion == f"The correction {effect}"


def test_a_long_period_divides_by_its_last_twelve_months(world):
    audit = file_case(world, "stones-18-months").audit
    assert "$0.1711" in read(world.auditor, audit.get_absolute_url())
    assert "sales in the last twelve months of the audit period" in report_text(world, audit)


def test_a_short_period_has_no_factor_until_sales_are_projected(world):
    audit = file_case(world, "stones-9-months").audit
    assert "Projected sales are required" in read(world.auditor, audit.get_absolute_url())
    assert "There is no factor for Rutherford" in " ".join(obstacles(Progress(audit)))
    division = audit.docket.utility.divisions.get().pk
    form = {"division": division, "volume": "342500", "citation": "Last year's sales"}
    assert "$0.0506" in text_of(post(world.auditor, audit.docket.url("project-sales"), form))


def test_firm_and_non_firm_accounts_are_ordered_separate_factors(world):
    case, today = file_case(world, "big-firm-nonfirm"), world.commission.today()
    case.report(today, add_months(today, 2))
    case.set_down(today, today)
    case.adopt(today)
    case.order(today)
    report = pdf_text(case.audit.report.entry.pdf)
    assert "a surcharge of $0.0933 per CCF, applicable to Firm customers" in report
    letter = file_letter(world.utility.letters.get(state="draft"), by=world.filer)
    approve_letter(letter, by=world.auditor)
    rates = {r.service: r.value for r in rates_on(world.utility, add_months(today, 3))}
    assert rates == {"Firm": Decimal("0.0933"), "Non-firm": 0}
    for url in (
        case.audit.docket.get_absolute_url(),
        case.audit.docket.utility.url("balance-history"),
    ):
        assert "Firm" in read(world.auditor, url)
