from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from audits.balances import enter_audited_balance
from audits.findings import edit_finding, send_findings
from audits.models import Audit
from audits.progress import Progress, Stage
from audits.recalculation import recalculate_again
from audits.reports import file_report, recommend
from common.jobs.queue import run_due
from common.months import add_months
from common.refusals import Refused
from common.web.uploads import Upload
from demo.tennessee.case import Case
from filings.aca.acts import submit_filing, upload_ledger
from tariffs.interest.rates import import_prime_rates
from tests.world import case_file, day, pdf_text, post, read, text_of, visitor


def edit(world, audit, number=2, **words):
    finding = Progress(audit).items[number - 1].finding
    words = {"exception": finding.exception, "discussion": finding.discussion} | words
    edit_finding(finding, **words, version=finding.version, by=world.auditor)


def enter_opening(world, balance, month="2016-12-01"):
    division = world.utility.divisions.get(name="Jellico")
    enter_audited_balance(
        division, month=day(month), balance=Decimal(balance), citation="Old order", by=world.auditor
    )


def test_a_missing_rate_stops_the_job_until_staff_supply_it(world):
    submit_filing(upload_ledger(world.utility, case_file("ledger"), by=world.filer), by=world.filer)
    audit = Audit.objects.get()
    assert "Recalculating the account" in read(world.auditor, audit.get_absolute_url())
    run_due()
    assert "no prime rate for September 2016" in read(world.auditor, audit.get_absolute_url())
    assert "The recalculation stopped" in read(world.auditor, "/work/")

    world.load_rates()
    page = text_of(post(world.auditor, audit.docket.url("recalculate")))
    assert "The findings total ($75.48), owed to customers" in page
    assert "The opening balance for Jellico and Byrdstown/Fentress was not tested" in page
    assert "The rates billed were not tested" not in page


def test_staff_are_told_of_a_tariff_that_they_have_not_loaded(world):
    import_prime_rates(world.commission, case_file("prime"), citation="H.15", by=world.auditor)
    rows = case_file("ledger").data.splitlines(True)
    ledger = Upload("ledger.csv", b"".join(row for row in rows if b"Byrdstown" not in row))
    today = world.commission.today()
    audit = Case.file(world.stage, world.other_utility, world.other_filer, ledger, today).audit
    page = read(world.auditor, audit.get_absolute_url())
    assert "The rates billed were not tested" in page
    assert "an incorrect interest rate for April 2017" in page


def test_a_figure_opens_to_its_formula_inputs_and_cells(world):
    docket = world.case(year=2015).audit.docket
    page = read(
        world.auditor, docket.url("figure", 1, "byrdstown-fentress.2015-01.share_of_invoiced")
    )
    assert "$29,392.04 × 20,554 ÷ 55,782 = $10,830.09" in page
    assert "ledger.csv, cell D14" in page
    page = read(world.auditor, docket.url("figure", 1, "jellico.factor"))
    assert "prime.csv, cell B2; H.15" in page
    page = read(world.auditor, docket.url("figure", 1, "combined.findings"))
    assert "Formula Jellico + Byrdstown/Fentress Calculation" in page


def test_only_the_balance_of_the_period_just_before_opens_this_one(world):
    enter_opening(world, "-64650.83", month="2015-12-01")
    audit = world.case().audit
    assert [item.finding.kind for item in Progress(audit).items] == ["billing", "interest"]

    enter_opening(world, "-49717.81")
    recalculate_again(audit, by=world.auditor)
    run_due()
    first = Progress(audit).items[0]
    assert (first.finding.kind, first.statement.amount) == ("opening_balance", Decimal("-100.00"))


def test_edited_words_survive_a_rerun_and_their_figures_follow_it(world):
    case = world.case()
    edit(world, case.audit, discussion="Short by {combined.finding.interest unsigned}.")
    assert Progress(case.audit).items[1].statement.discussion == "Short by $75.48."
    send_findings(case.audit, by=world.auditor)

    enter_opening(world, "-50617.81")
    page = text_of(post(world.auditor, case.audit.docket.url("recalculate")))
    interest = Progress(case.audit).items[-1].statement
    assert interest.amount < Decimal("-75.48")
    assert f"Short by ${-interest.amount}." in page
    assert "Changed since it was sent" in page
    assert "Short by $75.48." in read(world.filer, case.audit.get_absolute_url())


def test_a_field_that_names_no_figure_is_refused(world):
    with pytest.raises(Refused, match=r"no figure called \{settings.SECRET_KEY\}"):
        edit(world, world.case().audit, discussion="{settings.SECRET_KEY}")


def test_the_second_of_two_editors_is_told_and_keeps_their_words(world):
    audit = world.case().audit
    url = audit.docket.url("edit-finding", Progress(audit).items[1].finding.pk)
    edit(world, audit, discussion="The first editor's words.")
    response = post(world.manager, url, {"exception": "E", "discussion": "Mine.", "version": 1})
    assert "changed while you were editing" in text_of(response)
    assert "The first editor's words." in text_of(response)
    post(world.manager, url, response.context["form"].data)
    assert Progress(audit).items[1].statement.discussion == "Mine."


def test_who_sees_the_findings_at_each_step(world):
    people = {
        "public": None,
        "rival": world.other_filer,
        "company": world.filer,
        "commissioner": world.commissioners[0],
        "clerk": world.clerk,
        "administrator": world.administrator,
        "auditor": world.auditor,
    }
    case, today = world.case(), world.commission.today()
    docket = case.audit.docket

    def readers():
        urls = [docket.url("audit"), docket.url("figure", 1, "combined.findings")]
        urls += [docket.url("run", 1), docket.url("balance-plot", 1, "jellico")]
        allowed = set()
        for name, user in people.items():
            (status,) = {visitor(user).get(url).status_code for url in urls}
            allowed |= {name} if status == 200 else set()
            assert status == 200 or "75.48" not in read(user, docket.get_absolute_url())
        return allowed

    assert readers() == {"auditor"}
    case.send(today)
    assert readers() == {"auditor", "company"}
    case.answer(today)
    case.report(today, add_months(today, 1))
    assert readers() == set(people)


def test_a_disagreement_needs_the_companys_words(world):
    audit = world.case("sent").audit
    first, second = (item.sent.pk for item in Progress(audit).items)
    answers = {f"agrees-{first}": "yes", f"agrees-{second}": "no"}
    url = audit.docket.url("respond")
    assert "Explain why the company disagrees" in text_of(post(world.filer, url, answers))
    assert not any(item.response for item in Progress(audit).items)
    assert post(world.other_filer, url, answers).status_code == 404

    post(world.filer, url, answers | {f"text-{second}": "We were not told of the rates."})
    assert Progress(audit).stage is Stage.READY


def test_the_report_waits_for_the_response_or_its_deadline(world):
    case = world.case("sent")
    late = case.audit.response_deadline.due + timedelta(days=1)
    recommend(case.audit, billing_month=add_months(late, 1), by=world.auditor)
    with pytest.raises(Refused, match="has until"):
        file_report(case.audit, by=world.manager)
    with world.stage.on(late):
        report = file_report(case.audit, by=world.manager)
    assert "The Company has not responded." in pdf_text(report.entry.pdf)
    assert "Respond" not in read(world.filer, "/work/")


def test_a_finding_changed_after_the_response_goes_back_to_the_company(world):
    case = world.case("answered")
    recommend(case.audit, billing_month=add_months(world.commission.today(), 1), by=world.auditor)
    edit(world, case.audit, exception="Other words.")
    with pytest.raises(Refused, match="Send the findings"):
        file_report(case.audit, by=world.manager)
    send_findings(case.audit, by=world.auditor)
    assert [bool(item.response) for item in Progress(case.audit).items] == [True, False]


@pytest.mark.parametrize("act", [send_findings, recalculate_again, file_report])
def test_staffs_acts_are_for_staff(world, act):
    audit = world.case().audit
    for user in (world.filer, world.clerk, world.commissioners[0], world.administrator):
        with pytest.raises(PermissionDenied):
            act(audit, by=user)
