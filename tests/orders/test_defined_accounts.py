"""Accounts other than Tennessee's single one, from the ledger to the tariff."""

import re
from datetime import date
from decimal import Decimal

import pytest

from audits.balances import last_audited_balance, opening_balances
from audits.findings import Correction, add_finding
from audits.progress import Progress
from common.refusals import Refused
from common.spreadsheets import TableError
from demo.tennessee.case import Case
from filings.aca.acts import submit_filing, upload_ledger
from filings.aca.amendments import changes
from filings.advice.deciding import approve_letter
from filings.advice.filing import file_letter
from filings.advice.sheets import put_rates
from ratemaking.aca.results import Kind
from tariffs.dated_rates import rates_on
from tariffs.loading import Page, load_sheets
from tariffs.pricing import NewRate
from tariffs.rates import gas_cost_rates
from tariffs.sources import keep_source
from tests.audits.books import CLEAN, ledger_of, load_rates
from tests.audits.defined import FIXED, define, divided_ledger, fuel_ledger
from tests.world import pdf_text, post, read, text_of, visitor

pytestmark = pytest.mark.once_on_postgres

JANUARY = date(2019, 1, 1)


def file(world, ledger, on=date(2018, 7, 2)):
    return Case.file(world.stage, world.utility, world.filer, ledger, on)


def decide(case):
    if Progress(case.audit).items:
        case.send(date(2018, 11, 1))
        case.answer(date(2018, 11, 2))
    case.report(date(2018, 11, 5), billing_month=JANUARY)
    case.set_down(date(2018, 11, 6), date(2018, 11, 19))
    case.adopt(date(2018, 11, 19))
    case.order(date(2018, 11, 20))
    return {each.title: pdf_text(each) for each in case.matter.order.entry.documents.all()}


def comply(world):
    with world.stage.on(date(2018, 12, 3)):
        letter = file_letter(world.utility.letters.get(state="draft"), by=world.filer)
    with world.stage.on(date(2018, 12, 21)):
        approve_letter(letter, by=world.auditor)
    return {(r.component, r.service): r for r in rates_on(world.utility, JANUARY)}


def test_an_electric_fuel_account_never_speaks_of_gas(world):
    world.utility.name, world.utility.industry = "Navitas Power, LLC", "electric"
    world.utility.save()
    define(world, "electric-fuel", FIXED, utility=world.utility)
    case = file(world, fuel_ledger(recovered_in_may=Decimal("31000.00")))
    page = read(world.auditor, case.audit.get_absolute_url())
    assert "overstated the fuel cost that it recovered" in page
    papers = decide(case)

    factor = case.matter.report.run.result.figure("jellico.factor").value
    assert f"an FCR factor of ${factor} per kWh" in papers["Order"]
    assert "Less off-system sales credits $18,000.00" in papers["Order"]
    assert "a bill for 1,000 kWh" in papers["Customer notice"]
    filing = pdf_text(case.audit.filing.entry.documents.get(title="Ledger as read"))
    for text in (page, filing, read(None, case.audit.docket.get_absolute_url()), *papers.values()):
        assert not re.findall(r"(?i)\b(?:gas|ACA|PGA|CCF)\b", text)
    rate = comply(world)["FCR", ""]
    assert (rate.value, rate.unit) == (factor, "kWh")
    assert world.utility.letters.get().utility_type == "ELC"


@pytest.mark.parametrize("on_a_sheet", [False, True])
def test_two_factors_replace_the_single_one_and_open_the_next_year(world, on_a_sheet):
    load_rates(world)
    if on_a_sheet:
        page = Page("{rates}", "20", rates_on(world.utility, JANUARY))
        options = {"code": "PGA", "title": "Gas cost", "citation": "Tariff", "by": world.auditor}
        load_sheets(world.utility, [page], kind="rates", effective_on=date(2017, 6, 1), **options)
    define(world, "tennessee-demand-commodity", FIXED)
    case, jellico = file(world, divided_ledger()), world.utility.divisions.first()
    words = {"title": "Penalty", "exception": "A penalty.", "discussion": "It is {amount}."}
    penalty = (jellico, date(2017, 12, 1), Decimal(-200))
    with pytest.raises(Refused, match="Choose a sub-account"):
        add_finding(case.audit, **words, correction=Correction(*penalty), by=world.auditor)
    add_finding(case.audit, **words, correction=Correction(*penalty, "Demand"), by=world.auditor)
    papers = decide(case)

    result = case.matter.report.run.result
    assert result.figure("jellico-demand.difference.gas_cost").value == -200
    demand, commodity = (result.factor(each.key).value for each in result.divisions)
    assert (demand, commodity) == (Decimal("0.0096"), Decimal("-0.0231"))
    assert "Firm customers Demand and Commodity ($0.0135)" in papers["Order"]
    assert "for the Demand account of Jellico (billed to Firm customers)" in papers["Order"]
    assert (
        "Bills for Firm customers will include a refund of $0.0135 for each CCF of gas used. "
        "Previously there was a surcharge of $0.0200, so a bill for 100 CCF will be $3.35 lower."
    ) in papers["Customer notice"]

    assert {key: rate.value for key, rate in comply(world).items()} == {
        ("PGA", ""): CLEAN.pga_rate,
        ("DACA", "Firm"): demand,
        ("CACA", ""): commodity,
    }
    whole = {r.customer_class: r for r in gas_cost_rates(world.utility) if not r.account}
    assert whole["Firm"].aca_rate.value == demand + commodity
    assert whole[""].pga_rate is None  # The tariff does not say which classes are firm.
    opening = opening_balances(world.utility, date(2018, 1, 1))
    assert list(opening) == ["Jellico, Demand", "Jellico, Commodity"]
    total = result.figure("jellico.audited.ending").value
    assert last_audited_balance(jellico, JANUARY).value == total

    # The next ledger bills the demand factor, and forgets the commodity factor.
    later = file(world, divided_ledger(2019, factors=(demand, 0)), date(2020, 3, 2))
    right, wrong = later.audit.latest_run().result.divisions
    assert not right.finding(Kind.BILLING)
    assert len(wrong.finding(Kind.BILLING).months) == 12
    assert "Demand account" in read(None, world.utility.url("gas-cost-rates"))


@pytest.mark.parametrize(
    ("rate", "words"),
    [
        ({"component": "DACA"}, "It charges the DACA rate of Jellico to all customers"),
        ({"component": "ACA"}, "It leaves Actual Cost Adjustment .* in effect"),
    ],
)
def test_a_compliance_tariff_may_not_charge_more_than_the_order_does(world, rate, words):
    load_rates(world)
    define(world, "tennessee-demand-commodity", FIXED)
    decide(file(world, divided_ledger()))
    letter, jellico = world.utility.letters.get(state="draft"), world.utility.divisions.first()
    added = NewRate(value=Decimal("0.0104"), division=jellico, **rate)
    with world.stage.on(date(2018, 12, 3)):
        source = keep_source(world.commission, "Typed", world.filer)
        put_rates(letter, [added], source=source, by=world.filer)
        with pytest.raises(Refused, match=words):
            file_letter(letter, by=world.filer)


def test_each_sub_account_is_amended_reported_and_watched_by_itself(world):
    define(world, "tennessee-demand-commodity", FIXED)
    with pytest.raises(TableError, match="has the sub-accounts Demand and Commodity"):
        upload_ledger(world.utility, ledger_of(CLEAN), by=world.filer)
    case = file(world, divided_ledger(), world.commission.today())
    amended = divided_ledger(openings=("1300.00", "-9000.00"))
    draft = upload_ledger(world.utility, amended, amends=case.audit.filing, by=world.filer)
    assert {change.division for change in changes(draft)} == {"Jellico, Demand"}
    submit_filing(draft, by=world.filer)

    address = world.utility.url("report-balances")
    form = visitor(world.filer).get(address).context["form"]
    balances = {name: 100 * n for n, name in enumerate(form.accounts, start=1)}
    quarter = form.fields["quarter"].choices[0][0]
    page = text_of(post(world.filer, address, {"quarter": quarter, **balances}))
    assert "Jellico, Commodity: $200.00" in page

    history = visitor(world.auditor).get(world.utility.url("balance-history"))
    histories = history.context["watch"].histories
    assert [each.latest.best for each in histories] == [100, 200, 300, 400]
    plots = {visitor(world.auditor).get(each.plot_url).content for each in histories}
    assert len(plots) == 4


def test_sub_accounts_that_the_definition_lacks_are_refused(world):
    with pytest.raises(Refused, match="the definition has no sub-accounts"):
        upload_ledger(world.utility, divided_ledger(), by=world.filer)
