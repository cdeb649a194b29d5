"""An account's periods follow one another, and everyone who decides is told where they do not."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from audits.balances import enter_audited_balance, opening_balances
from audits.monitoring import watch
from audits.narration import amendments, shared_systems
from audits.periods import breaks_of
from audits.progress import Progress
from audits.reports import preview_report
from common.months import add_months
from common.refusals import Refused
from common.web.uploads import Upload
from common.wording import long_date
from demo.ledgers import ledger_csv
from demo.tennessee.case import Case
from filings.aca.acts import submit_filing, upload_ledger
from orders.drafts import change_terms, regenerate_draft
from orders.kinds.audit_report import AuditReport, Terms
from ratemaking.notation import written
from ratemaking.rounding import cents
from tariffs.lags import lags_of
from tests.audits.books import CLEAN, load_rates
from tests.orders.acts import reword
from tests.world import pdf_text, read, visitor

pytestmark = pytest.mark.once_on_postgres

DAY, JUNE, JULY = date(2020, 3, 2), date(2020, 6, 1), date(2020, 7, 1)


def file(world, first, books=CLEAN, on=DAY):
    ledger = Upload("ledger.csv", ledger_csv(first, books))
    return Case.file(world.stage, world.utility, world.filer, ledger, on)


def report(case, on=DAY, billing_month=JULY):
    if Progress(case.audit).items:
        case.send(on)
        case.answer(on)
    case.report(on, billing_month)
    return case


def decide(case, on=DAY):
    case.set_down(on, on)
    case.adopt(on)
    case.order(on)
    return case.matter.order


def ending_of(case):
    return case.audit.report.run.result.figure("jellico.audited.ending").value


def history_of(world):
    return watch(world.commission.utilities.filter(pk=world.utility.pk))[0].histories[0]


@pytest.fixture(autouse=True)
def _rates(world):
    for year in (2017, 2018, 2019):
        load_rates(world, year)


def test_an_order_on_a_refiled_period_says_that_it_supersedes_the_audited_balance(world):
    first = report(file(world, date(2017, 1, 1)))
    second = report(file(world, date(2017, 1, 1), replace(CLEAN, opening=Decimal(-90_000))))
    number = first.audit.docket.number
    refiled = f"covers the same period as the earlier filing in Docket No. {number}"
    assert refiled in pdf_text(second.audit.report.entry.pdf)
    earlier = decide(first)

    with pytest.raises(Refused, match="must state that it supersedes"):
        decide(second)
    regenerate_draft(second.matter, by=world.auditor)
    kept = tuple(p for p in second.matter.draft.words.paragraphs if "supersedes" not in p.text)
    with pytest.raises(Refused, match="must include this paragraph"):
        reword(world, second.matter, paragraphs=kept)
    old = f"the under-collection of {written(ending_of(first))} for Jellico"
    brief = read(world.commissioners[0], second.matter.get_absolute_url())
    assert f"{refiled}. That docket has been decided." in brief
    order = decide(second)

    cited = f"supersedes {old} at December 31, 2017 (Order of March 2, 2020 in docket {number})"
    assert cited in order.directives.get(number=2).text
    assert [each.order for each in earlier.sequels.all()] == [order]
    assert opening_balances(world.utility, date(2018, 1, 1))["Jellico"].value == ending_of(second)
    page = read(world.commissioners[0], world.utility.url("balance-history"))
    assert f"{written(ending_of(first))} Order of March 2, 2020 in docket {number} Supers" in page
    assert written(ending_of(second)) in page
    assert "so it never took effect" in page
    assert "Quarterly report" not in page


@pytest.mark.usefixtures("blank_papers")
@pytest.mark.parametrize("firsts", [(1, 7), (7, 1)])
def test_an_order_supersedes_the_balance_of_any_period_that_it_overlaps(world, firsts):
    first = report(file(world, date(2017, firsts[0], 1)))
    earlier, upload = decide(first), first.audit.filing.upload
    order = decide(report(file(world, date(2017, firsts[1], 1))))

    old = f"{written(ending_of(first))} for Jellico at {long_date(upload.ends_on)}"
    assert old in order.directives.get(effect="superseded balance").text
    assert opening_balances(world.utility, add_months(upload.ends_on, 1)) == {}
    docket = read(None, earlier.entry.docket.get_absolute_url())
    assert f"{order}, issued on March 2, 2020 in docket {order.entry.docket.number}, sup" in docket
    assert "Superseded" in docket and "a bill for" not in docket
    assert "supersedes this order" in read(None, earlier.entry.get_absolute_url())


@pytest.mark.usefixtures("blank_papers")
def test_a_filer_is_warned_of_a_gap_before_filing(world):
    file(world, date(2017, 1, 1))

    def check_page(first):
        ledger = Upload("ledger.csv", ledger_csv(first, CLEAN))
        draft = upload_ledger(world.utility, ledger, by=world.filer)
        return read(world.filer, draft.get_absolute_url())

    assert "on record covers January 2018 and February 2018" in check_page(date(2018, 3, 1))
    assert "on record covers" not in check_page(date(2018, 1, 1))


@pytest.mark.usefixtures("blank_papers")
def test_a_superseded_factor_does_not_come_into_force_after_the_one_that_replaces_it(world):
    earlier = decide(report(file(world, date(2017, 1, 1))))
    refiled = file(world, date(2017, 1, 1), replace(CLEAN, opening=Decimal(-90_000)))
    decide(report(refiled, billing_month=JUNE))

    factor = refiled.audit.report.run.result.figure("jellico.factor").value
    ordered = [lag.ordered for lag in lags_of(world.utility)]
    assert [(e.starts_on, e.ends_on, e.rate.value) for e in ordered] == [(JUNE, None, factor)]
    assert earlier.directives.get(effect="compliance tariff").last_step.step == "lifted"


@pytest.mark.usefixtures("blank_papers")
def test_a_notice_compares_with_the_ordered_factor_where_the_tariff_lags(world):
    first = report(file(world, date(2017, 1, 1)), billing_month=JUNE)
    decide(first)
    second = report(file(world, date(2018, 1, 1)))
    old = first.audit.report.run.result.figure("jellico.factor").value
    [words] = AuditReport(second.matter, Terms()).notice().changes
    assert re.search(rf"Previously there was a \w+ of \${abs(old)},", words)


def test_a_report_does_not_claim_an_allocation_that_the_ledger_gives_no_usage_for(world):
    audit = file(world, date(2017, 1, 1)).audit
    assert "state's share" not in read(world.auditor, audit.get_absolute_url())
    world.utility.divisions.update(other_states="Kentucky")
    result = audit.latest_run().result
    assert "Staff could not recalculate that allocation" in shared_systems(world.utility, result)
    [share] = [each for each in Progress(audit).scope.tests if "state's share" in each.name]
    assert not share.performed and "total system usage" in share.limits


def test_a_report_says_that_an_amendment_changed_the_period(world):
    rows = ledger_csv(date(2017, 1, 1), CLEAN).splitlines(keepends=True)
    first, *later = (Upload("ledger.csv", b"".join(rows[: 1 + n])) for n in (10, 11, 12))
    audit = Case.file(world.stage, world.utility, world.filer, first, DAY).audit
    for ledger in later:
        with world.stage.on(DAY):
            draft = upload_ledger(world.utility, ledger, amends=audit.filing, by=world.filer)
            submit_filing(draft, by=world.filer)
        audit.refresh_from_db()
    assert amendments(audit.filing) == (
        "It amended the filing two times, on March 2, 2020. As first filed, it covered the period "
        "January 1, 2017 through October 31, 2017."
    )


@pytest.mark.parametrize(
    ("first", "kind", "words"),
    [
        (date(2017, 7, 1), "Overlap", "both cover July 2017 through December 2017"),
        (date(2018, 3, 1), "Gap", "on record covers January 2018 and February 2018"),
    ],
)
def test_staff_the_report_and_the_panel_see_a_gap_or_an_overlap(world, first, kind, words):
    file(world, date(2017, 1, 1))
    case = file(world, first)
    assert words in read(world.auditor, case.audit.get_absolute_url())
    assert f"Navitas {kind}" in read(world.manager, f"/{world.commission.slug}/audits/")
    assert words in pdf_text(preview_report(case.audit, by=world.auditor))
    report(case)
    assert words in read(world.commissioners[0], case.matter.get_absolute_url())
    assert words in pdf_text(decide(case).file.read()).partition("EXHIBIT 1")[0]
    assert visitor(world.clerk).get(history_of(world).plot_url).status_code == 200


def test_a_balance_audited_elsewhere_closes_a_gap_and_the_report_must_be_read_again(world):
    file(world, date(2017, 1, 1))
    case, jellico = file(world, date(2019, 1, 1)), world.utility.divisions.first()
    assert [each.kind for each in breaks_of(case.audit)] == ["Gap"]
    seen = Progress(case.audit).fingerprint
    options = {"balance": CLEAN.opening, "citation": "Order on paper", "by": world.auditor}
    enter_audited_balance(jellico, month=date(2018, 6, 1), **options)
    assert "July 2018 through December 2018" in breaks_of(case.audit)[0].sentence
    assert Progress(case.audit).fingerprint != seen
    enter_audited_balance(jellico, month=date(2018, 12, 1), **options)
    assert breaks_of(case.audit) == []


def test_a_factor_collects_what_later_ledgers_billed_from_the_ordered_month(world):
    day = date(2018, 3, 1)
    case = report(file(world, date(2017, 1, 1), on=day), day, date(2018, 5, 1))
    terms = Terms(billing_month=date(2018, 10, 1))
    change_terms(case.matter, terms, version=1, by=world.auditor)
    decide(case, day)
    assert history_of(world).factors[0].billings == []

    for _ in range(2):  # A month that is filed twice counts once.
        later = file(world, date(2018, 1, 1))
    sales = [row.sales_volume.value for row in later.audit.filing.upload.ledger.accounts[0].months]
    (factor,) = history_of(world).factors
    assert factor.sales == sum(sales[9:])
    assert factor.due == sum(cents(each * factor.factor.value) for each in sales[9:])
    assert factor.collected == sum(cents(each * CLEAN.aca_rate) for each in sales[9:])
    assert factor.left == ending_of(case) - factor.collected
    page = read(world.filer, world.utility.url("balance-history"))
    assert "billed a different factor in October 2018 through December 2018" in page

    file(world, date(2019, 1, 1))
    assert len(history_of(world).factors[0].billings) == 15
    paper = {"balance": CLEAN.opening, "citation": "Order on paper", "by": world.auditor}
    enter_audited_balance(world.utility.divisions.first(), month=date(2018, 12, 1), **paper)
    assert len(history_of(world).factors[0].billings) == 12
