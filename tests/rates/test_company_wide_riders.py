"""A constructed rider by class, filed for a whole utility whose gas rates are by division."""

from datetime import date
from decimal import Decimal

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from filings.rates.bills.annual import typical_impact
from filings.rates.bills.customers import customers_of
from filings.rates.checks import against_the_record
from filings.rates.drafts import enter_inputs
from filings.rates.effects.letters import effect_of
from filings.rates.exhibits import Exhibits
from filings.rates.letters import draft_its_letter
from filings.rates.mechanisms import bill_rules, mechanism_of
from filings.rates.proposals import propose, rates_before
from ratemaking.methods.reading import BadInputs
from tariffs.pricing import NewRate
from tests.rates.defining import approved, imported, send
from tests.rates.filings import draft
from tests.world import read, text_of

pytestmark = pytest.mark.usefixtures("unprinted")
ADD = reverse("new-mechanism", args=["tn"]) + "?method=defined:safety"
SAFETY = """
key = "safety"
title = "Safety"
inputs.markup = { label = "Markup", unit = "%" }
[tables.months]
label = "Months"
columns.month = { label = "Month", type = "month" }
columns.cost = { label = "Cost", unit = "$" }
[tables.classes]
label = "Classes"
columns.name = { label = "Class", type = "text" }
columns.sales = { label = "Sales", unit = "CCF" }
[[steps]]
key = "rate"
each = "classes"
label = "Rate"
formula = "=SUM(months.cost) * (1 + markup) / sales"
unit = "$/CCF"
places = 5
output = true
[[examples]]
inputs.markup = 0
inputs.months = [{ month = "2017-01", cost = 1 }]
inputs.classes = [{ name = "A", sales = 1 }]
expected = { "rate.A" = 1 }
"""
INPUTS = {
    "markup": "10",
    "months": [{"month": "2017-09", "cost": "1000"}],
    "classes": [
        {"name": "residential", "sales": "110000"},
        {"name": "Industrial", "sales": "55000"},
    ],
}


@pytest.fixture
def file_under(world, stones_river):
    with world.stage.on(date(2017, 7, 3)):
        approved(world, imported(world, SAFETY), "2017-01-01")

        def file_under(settings=(), **inputs):
            page = text_of(send(world.auditor, ADD, settings))
            stones_river.utility.commission.refresh_from_db()
            return page, draft(stones_river, "safety", date(2017, 10, 1), INPUTS | inputs)

        yield file_under


def test_the_bills_have_every_rate_and_the_tariffs_own_classes(stones_river, file_under):
    _, filing = file_under()
    proposal, before = propose(filing), rates_before(filing)
    rules, division = bill_rules(filing.utility), filing.utility.divisions.get()
    assert (
        proposal.typical["before"] == typical_impact(before, before, rules, division.pk)["before"]
    )
    assert proposal.typical["change"] == Decimal("6.00")
    assert proposal.rates[0].name == "Safety, Residential"
    typed = NewRate("Fee", Decimal(1), customer_class="RESIDENTIAL").row(filing.utility)
    assert customers_of([*before, typed], rules) == customers_of(before, rules)

    household, industrial = effect_of(draft_its_letter(filing, by=stones_river.filer)).classes
    assert household.usual_bill.change == Decimal("0.50")
    assert industrial.usual_bill.change == industrial.usual * Decimal("0.02") > 0

    printed = render_to_string("pdf/rates/steps.html", {"paper": Exhibits(filing, proposal).paper})
    assert "÷ 110,000" in printed and "÷ 55,000" not in printed
    assert "rate = SUM(" in read(None, filing.method_url)

    filing.utility.divisions.create(name="Cannon")
    assert propose(type(filing).objects.get(pk=filing.pk)).typical is None


def test_a_misspelled_class_is_reported_to_staff_and_in_the_checks(world, file_under):
    one_class = SAFETY.replace('each = "classes"', "").replace("/ sales", "/ SUM(classes.sales)")
    one_class = one_class.replace('"rate.A"', "rate").replace('"safety"', '"flat"')
    approved(world, imported(world, one_class), "2017-01-01")
    settings = {"title": "Flat", "sets-0-customer_class": "Residental"}
    page = text_of(send(world.auditor, ADD.replace("safety", "flat"), settings))
    assert "“Residental” is not in the tariff of any utility" in page

    page, filing = file_under()
    assert "is not in the tariff" not in page
    assert mechanism_of(filing.utility.commission, "flat").authority == "Order No. 7"
    filing.mechanism_key = "flat"
    filing.method_version = world.commission.method_versions.get(key="flat")
    (check,) = against_the_record(filing, propose(filing).result)
    assert check.passed is False and "Residental" in check.words


def test_a_percentage_and_the_months_are_held_to_the_mechanism(stones_river, file_under):
    settings = {"fixed-0-input": "markup", "fixed-0-value": "3.5%", "covers-0-table": "months"}
    settings |= {"covers-0-span": "until_effective", "covers-0-count": "0"}
    _, filing = file_under(settings, markup="0.035")
    page = read(stones_river.filer, filing.get_absolute_url())
    assert "If you meant 3.5%, enter 3.5." in page and "the rule sets is 3.5%" in page

    enter_inputs(filing, {"months": [{"month": "2017-08", "cost": "1"}]}, by=stones_river.filer)
    with pytest.raises(BadInputs, match="no row for September 2017"):
        propose(filing)
