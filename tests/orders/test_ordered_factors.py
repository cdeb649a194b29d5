"""An ordered factor is what an audit tests, even where the tariff was filed on paper."""

from datetime import date
from decimal import Decimal

import pytest

from audits.progress import Progress
from audits.reports import preview_report
from common.jobs.queue import run_due
from common.web.uploads import Upload
from demo.tennessee.case import Case
from demo.tennessee_tariffs import conform_to_orders, load_book
from ratemaking.aca.results import Kind
from tariffs.dated_rates import rates_on
from tariffs.interest.rates import import_prime_rates
from tariffs.lags import lags_of
from tests.audits.changes import every_month, fault_file, load_prime, load_tariff
from tests.world import as_posted, case_file, post, read, text_of

pytestmark = [pytest.mark.usefixtures("blank_papers"), pytest.mark.once_on_postgres]


@pytest.fixture
def ordered(world):
    """The order on 2017 sets factors from October 2018, and no tariff is filed on the site."""
    world.load_rates()
    case = Case.file(world.stage, world.utility, world.filer, case_file("ledger"), date(2018, 7, 2))
    case.send(date(2018, 9, 5))
    case.answer(date(2018, 9, 6))
    case.report(date(2018, 9, 11), billing_month=date(2018, 10, 1))
    case.set_down(date(2018, 9, 12), date(2018, 9, 21))
    case.adopt(date(2018, 9, 21))
    case.order(date(2018, 11, 13))
    load_book(world.stage)
    import_prime_rates(world.commission, fault_file("prime-2019"), citation="C", by=world.auditor)
    return world


def test_a_bill_says_when_its_tariff_lacks_an_ordered_factor(ordered):
    utility = ordered.utility
    division = utility.divisions.get(name="Jellico")
    bill = f"{utility.url('bill')}?division={division.pk}&customer=Residential&usage=100&on="
    page = read(None, f"{bill}2018-12-01")
    # 9.00 + 100 x (0.5750 + 0.4525), less 13.52 as the tariff shows or 0.98 as ordered.
    assert "$98.23" in page and "under it this bill is $110.77" in page
    assert "(ACA) at ($0.0098) per CCF" in page and "$0.0369" not in page
    assert "The order governs" not in read(None, f"{bill}2018-09-30")
    assert "which still shows ($0.1352)" in read(None, utility.get_absolute_url())

    conform_to_orders(ordered.stage)
    page = read(None, f"{bill}2018-12-01")
    assert "$110.77" in page and "The order governs" not in page


def audited(world, ledger):
    return Case.file(world.stage, world.utility, world.filer, ledger, date(2020, 3, 2))


def months_misbilled(case):
    findings = (each.finding(Kind.BILLING) for each in case.audit.latest_run().result.divisions)
    return [[month.month for month in each.months] if each else [] for each in findings]


def jellico(world, day):
    rates = rates_on(world.utility, day)
    return {r.component: r.value for r in rates if r.division and r.division.name == "Jellico"}


def test_ignoring_an_order_is_a_finding_and_obeying_it_is_not(ordered):
    case = audited(ordered, fault_file("nav-2019"))
    assert months_misbilled(case) == [list(range(1, 13))] * 2
    billing = next(i for i in Progress(case.audit).items if i.finding.kind == Kind.BILLING)
    assert "against the Order of November 13, 2018 in docket" in billing.statement.discussion
    assert "does not reflect an order" in read(ordered.auditor, case.audit.get_absolute_url())
    # The company billed just what its tariff shows, so nothing may say otherwise.
    assert billing.statement.headings[-1] == "ACA authorized"
    assert "violate the tariff" not in billing.statement.discussion

    # Both divisions bill the ordered factors. Jellico's PGA rate is one that was filed on paper.
    load_prime(ordered, every_month("4.25", 2017, 2018))
    run_due()
    case = audited(ordered, fault_file("ledger-2018"))
    assert months_misbilled(case) == [[9, 10, 11, 12], []]

    # The tariff catches up. The figures that the audit read are the same, so it is not rerun.
    rates = ordered.utility.url("gas-cost-rates")
    assert "From October 1, 2018, the tariff shows ($0.1352)" in read(None, rates)
    assert "on file does not reflect an order" in read(None, ordered.utility.url("tariff"))
    form = {"citation": "Tariff 18-1, filed on paper"}
    page = text_of(post(ordered.auditor, ordered.utility.url("enter-ordered-factors"), form))
    assert "Entered two ordered factors" in page and "on file does not reflect" not in page
    assert jellico(ordered, date(2018, 10, 1))["ACA"] == Decimal("-0.0098")
    assert jellico(ordered, date(2018, 9, 30))["ACA"] == Decimal("-0.1352")
    assert case.audit.runs.count() == 1

    # An earlier paper filing, entered later, carries forward onto October's sheet.
    url, form = ordered.utility.url("load-rates"), {"citation": "Tariff 18-0, filed on paper"}
    refused = post(ordered.auditor, url, form | {"file": as_posted(fault_file("tariff-2018"))})
    assert "If that filing was made on paper" in text_of(refused)
    form |= {"file": as_posted(fault_file("tariff-2018")), "on_paper": "on"}
    assert "Loaded one row" in text_of(post(ordered.auditor, url, form))
    for day, pga, aca in (
        (date(2018, 7, 14), "0.4525", "-0.1352"),
        (date(2018, 7, 15), "0.5200", "-0.1352"),
        (date(2018, 10, 1), "0.5200", "-0.0098"),
    ):
        assert jellico(ordered, day) == {"PGA": Decimal(pga), "ACA": Decimal(aca)}
    run_due()
    assert months_misbilled(case) == [[8], []]


def test_an_order_does_not_say_that_a_lagging_tariff_was_departed_from(ordered):
    case, day = audited(ordered, fault_file("nav-2019")), date(2020, 4, 1)
    case.send(day)
    case.answer(day)
    case.report(day, date(2020, 6, 1))
    draft = read(ordered.auditor, case.matter.get_absolute_url())
    assert "The rates billed departed from those authorized for Jellico" in draft
    assert "violates the order or tariff that set the rate" in draft


def test_an_order_holds_through_a_restated_old_factor_but_not_a_new_one(ordered):
    rows = ("Jellico,2019-03-01,0.5,-0.1352", "Jellico,2019-10-01,0.5,0.0400")
    load_tariff(ordered, *rows, on_paper=True)
    lags = [lag.ordered for lag in lags_of(ordered.utility)]
    own = [each for each in lags if each.rate.division.name == "Jellico"]
    assert (own[0].starts_on, own[-1].ends_on) == (date(2018, 10, 1), date(2019, 10, 1))


def test_the_scope_does_not_say_that_ordered_rates_agree_with_a_lagging_tariff(
    ordered, blank_papers
):
    load_prime(ordered, every_month("4.25", 2017, 2018))
    ledger = fault_file("ledger-2018")
    rows = [row for row in ledger.data.splitlines() if not row.startswith(b"Jellico")]
    case = audited(ordered, Upload(ledger.name, b"\n".join(rows)))
    preview_report(case.audit, by=ordered.auditor)
    text = " ".join(blank_papers[-1].split())
    assert "agree with those authorized in every month" in text
    assert "tested that factor against the Order of November 13, 2018" in text
