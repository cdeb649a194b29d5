"""An audit whose inputs change is recalculated, and nothing is filed or issued on the old one."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from accounts.commissions import revise_profile
from accounts.utilities import name_other_states
from audits.approval import approve_report
from audits.balances import enter_audited_balance
from audits.findings import Correction, add_finding, edit_finding, send_findings, withdraw_finding
from audits.progress import Progress, Stage
from audits.reports import file_report, recommend
from common.jobs.queue import run_due
from common.months import add_months
from common.refusals import Refused
from common.web.uploads import Upload
from demo.ledgers import invoices_csv
from demo.tennessee.case import Case
from filings.aca.enclosures import Papers
from tariffs.interest.rates import import_prime_rates
from tests.audits.books import BOOKS, CLEAN, JANUARY, file_books, ledger_of
from tests.audits.changes import amend, every_month, fault_file, load_prime, load_tariff, notify
from tests.world import case_file, post, read

pytestmark = [pytest.mark.usefixtures("blank_papers"), pytest.mark.once_on_postgres]


def file_fault(world, name):
    today = world.commission.today()
    return Case.file(world.stage, world.utility, world.filer, fault_file(name), today)


def approved(world, case):
    today = world.commission.today()
    if Progress(case.audit).stage is Stage.DRAFTING:
        case.send(today)
        case.answer(today)
    recommend(case.audit, billing_month=add_months(today, 2), by=world.auditor)
    approve_report(case.audit, by=world.manager)
    return case.audit


def enter_balance(world, month, amount):
    division = world.utility.divisions.first()
    details = {"month": month, "balance": Decimal(amount), "citation": "An audit"}
    enter_audited_balance(division, **details, by=world.auditor)


def test_a_corrected_prime_rate_reruns_the_audit_and_voids_its_approval(world):
    load_prime(world, every_month("7.50", 2024, 2025))
    audit = approved(world, file_fault(world, "nav-gap-2025"))
    corrected = fault_file("prime-2025-corrected")
    import_prime_rates(world.commission, corrected, citation="H.15", by=world.auditor)

    # No job has run yet, so the refusal rests on the comparison alone.
    assert not Progress(audit).approved
    with pytest.raises(Refused, match="change in the interest rates"):
        file_report(audit, by=world.manager)
    assert "These figures are out of date" in read(world.auditor, audit.get_absolute_url())

    run_due()
    audit.refresh_from_db()
    run = audit.latest_run()
    assert run.occasion == "A change in the interest rates"
    assert run.result.interest_rate(date(2025, 7, 1)).value == 9
    assert Progress(audit).stage is Stage.DRAFTING
    assert "that approval is void" in read(world.auditor, audit.docket.url("file-report"))
    with pytest.raises(Refused, match="Send the findings"):
        file_report(audit, by=world.manager)


def test_each_input_of_the_period_reruns_the_audit_and_no_other_does(world):
    audit = approved(world, world.case())
    load_prime(world, {"2016-08": "9.00", "2017-09": "9.00"})
    notify(world, date(2018, 1, 1), "9.00")
    load_tariff(world, "Jellico,2018-01-01,0.9,0.1", "Jellico,2016-01-01,0.9,0.1")
    load_tariff(world, "Jellico,2017-05-01,0.4892,-0.1660")  # It restates the rates in effect.
    world.load_rates()
    profile = world.commission.profile_text
    revise_profile(world.commission, f"{profile}\n# A comment.\n", by=world.administrator)
    run_due()
    assert Progress(audit).approved
    enter_balance(world, date(2015, 12, 1), "1.00")
    run_due()
    assert audit.runs.count() == 1

    stricter = profile.replace('tolerance_share = "0.001"', 'tolerance_share = "0"')
    changes = {
        "the interest rates": lambda: notify(world, date(2017, 10, 1), "5.00"),
        "the tariff rates": lambda: load_tariff(world, "Jellico,2017-12-31,0.9,0.1"),
        "the last audited balances": lambda: enter_balance(world, date(2016, 12, 1), "1.00"),
        "the commission's rules for audits": lambda: revise_profile(
            world.commission, stricter, by=world.administrator
        ),
    }
    for name, change in changes.items():
        change()
        run_due()
        assert audit.latest_run().occasion == f"A change in {name}"


def test_a_rate_from_before_the_period_counts_only_if_the_ledger_blends_it(world):
    case = file_books(world, replace(CLEAN, wrong_pga_rate={0: Decimal("0.3500")}))
    assert [item.finding.kind for item in Progress(case.audit).items] == ["billing"]
    load_tariff(world, "Jellico,2016-06-01,0.4000,0.0200")
    run_due()
    assert "just before the period" in case.audit.latest_run().occasion
    assert Progress(case.audit).items == []


def test_a_stopped_audit_runs_again_once_it_has_what_it_lacked(world):
    today = world.commission.today()
    case = Case.file(world.stage, world.utility, world.filer, case_file("ledger"), today)
    stopped = case.audit.job
    load_prime(world, {"2010-01": "3.25"})
    run_due()
    assert (case.audit.job, Progress(case.audit).stage) == (stopped, Stage.STOPPED)
    world.load_rates()
    run_due()
    assert Progress(case.audit).stage is Stage.DRAFTING


def test_an_amendment_sends_an_auditors_finding_back_without_the_companys_answer(world):
    load_prime(world, every_month("4.25", 2017, 2018))
    case, today = file_fault(world, "ledger-2018"), world.commission.today()
    correction = Correction(world.utility.divisions.last(), date(2018, 11, 1), Decimal("15.79"))
    words = {"exception": "{amount} is deducted twice.", "discussion": "It is booked again."}
    finding = add_finding(
        case.audit, title="Prior audit", **words, correction=correction, by=world.auditor
    )
    audit = approved(world, case)
    amend(world, audit, fault_file("ledger-2018-amended"))

    def item():
        return next(each for each in Progress(case.audit).items if each.finding == finding)

    assert item().response is None
    page = read(world.auditor, audit.get_absolute_url())
    assert "This finding needs review. There has been a change in the ledger" in page
    with pytest.raises(Refused, match="must first review “Prior audit”"):
        send_findings(audit, by=world.auditor)
    with pytest.raises(Refused, match="“Prior audit” needs review"):
        file_report(audit, by=world.manager)

    post(world.auditor, audit.docket.url("confirm-finding", finding.pk))
    assert item().sent is None
    case.send(today)
    assert item().sent and item().response is None


def test_a_change_in_one_division_sends_back_an_auditors_finding_in_another(world):
    case = world.case()
    correction = Correction(world.utility.divisions.last(), date(2017, 3, 1), Decimal(-500))
    words = {"title": "Misposting", "exception": "E.", "discussion": "It is the other system's."}
    finding = add_finding(case.audit, **words, correction=correction, by=world.auditor)
    approved(world, case)
    enter_balance(world, date(2016, 12, 1), "1.00")
    run_due()
    assert Progress(case.audit).to_review == [finding]


def test_a_withdrawal_does_not_hide_a_new_error_of_the_same_kind(world):
    case = file_books(world, BOOKS)
    finding = case.audit.findings.get(kind="invoice")
    withdraw_finding(finding, reason="It is supported.", by=world.auditor)
    amend(world, case.audit, ledger_of(replace(BOOKS, overstated_cost={5: Decimal(40_000)})))
    assert Progress(case.audit).to_review == [finding]
    assert "confirm the withdrawal" in read(world.auditor, case.audit.get_absolute_url())
    post(world.auditor, case.audit.docket.url("restore-finding", finding.pk))
    assert Progress(case.audit).to_review == []
    assert Progress(case.audit).items[0].statement.amount == -40_000


def test_whatever_an_auditor_wrote_goes_back_though_it_names_no_input(world):
    case, by = file_books(world, BOOKS), world.auditor
    correction = Correction(world.utility.divisions.first(), date(2017, 3, 1), Decimal(-500))
    words = {"exception": "E.", "discussion": "It ignored the figure that Staff sent it."}
    _, _, dropped = (
        add_finding(case.audit, title=title, **words, correction=amount, by=by)
        for title, amount in (("Charge", correction), ("Notice", None), ("Dropped", None))
    )
    edited = case.audit.findings.get(kind="invoice")
    edit_finding(edited, **words, version=edited.version, by=by)
    audit = approved(world, case)
    withdraw_finding(dropped, reason="The figure was right.", by=by)

    notify(world, date(2017, 10, 1), "5.00")
    run_due()
    progress = Progress(case.audit)
    assert [f.title for f in progress.to_review] == [edited.title, "Charge", "Notice", "Dropped"]
    assert not any(item.response for item in progress.items if item.finding.review_because)
    assert "confirm the withdrawal" in read(by, audit.get_absolute_url())
    for finding in progress.to_review:
        post(by, audit.docket.url("confirm-finding", finding.pk))
    assert Progress(case.audit).to_review == []


def test_naming_another_state_reruns_the_audit_and_qualifies_its_opinion(world):
    papers = Papers(Upload("invoices.csv", invoices_csv(JANUARY, CLEAN)))
    audit = approved(world, file_books(world, CLEAN, papers=papers))
    assert "allocated" not in Progress(audit).scope.limitation
    for division in world.utility.divisions.all():
        name_other_states(division, "Kentucky", by=world.auditor)
    run_due()
    audit.refresh_from_db()
    progress = Progress(audit)
    assert "allocated gas cost of $" in progress.scope.limitation
    assert "untested amounts may contain" in progress.scope.opinion and not progress.approved
