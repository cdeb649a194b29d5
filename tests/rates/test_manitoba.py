"""The quarterly application, against the figures of Order 98/16."""

from datetime import date
from decimal import Decimal

import pytest

from common.refusals import Refused
from demo.manitoba.application import EFFECTIVE_ON, FILED_ON, prepare
from filings.advice.deciding import decide_by_order
from filings.rates.checks import against_the_record
from filings.rates.drafts import enter_inputs, start_filing
from filings.rates.exhibits import Exhibits
from filings.rates.letters import file_calculation, filing_in
from filings.rates.proposals import calculate, propose
from ratemaking.errors import CannotCalculate
from tests.rates.filings import failures, fill_in
from tests.world import pdf_text, read, text_of, visitor


def rows(grid):
    """Of rows with one name, the last."""
    return {name: [cell.text for cell in cells] for name, cells in grid.rows}


def test_the_application_gives_the_published_tables(centra):
    with centra.stage.on(FILED_ON):
        letter = file_calculation(prepare(centra.utility, centra.filer), by=centra.filer)
    filing = filing_in(letter)
    exhibits = Exhibits.of(filing)
    assert letter.referred_on == FILED_ON
    assert "household would pay $48.70 (6.5%) more a year" in letter.docket.standing
    assert not failures(filing)
    billed = ["$0.1180", "$0.1064", "$0.0942", "$0.0819", "$0.1055"]
    assert rows(exhibits.history)["Billed rate, in $ per m³"] == billed
    assert [f"${rate}" for _, rate in exhibits.rate_history] == billed
    assert exhibits.bill_history[-1] == (EFFECTIVE_ON, Decimal("799.10"))
    assert rows(exhibits.price_strips[0])["February 2017"] == ["", "$2.5820", "$3.1788"]
    assert "rises by $48.70, or 6.5%" in exhibits.bill_sentence
    assert rows(exhibits.class_ranges)["High Volume Firm"] == ["9.9% to 14.3%"]
    assert exhibits.supersedes.citation == "Order 57/16"
    firm, _, _, interruptible = (rows(each.grid) for each in exhibits.schedules)
    assert firm["Small General Service"] == ["$0.0502", "$0.0943", "N/A", "$0.1187", "$0.1563"]
    assert firm["Power Station"] == ["N/A", "N/A", "$0.0083", "N/A", "N/A"]
    assert interruptible["Interruptible"] == ["$0.0071", "$0.0180", "$0.0105", "$0.1055", "$0.1560"]
    package = pdf_text(letter.entry.pdf)
    assert "base rates plus riders" in package and "(Continued)" not in package
    page = read(None, filing.get_absolute_url())
    assert "11.5% to 15.2%" in page
    assert "Billed rate with the rider, per m³ $0.0819 $0.1055" in page
    assert b"<svg" in exhibits.rate_plot()


def test_the_calculator_follows_the_application_into_effect(centra, unprinted):
    def bill(day, query="customer=Small+General+Service,+Sales&usage=187"):
        return read(None, f"{centra.utility.url('bill')}?{query}&on={day}")

    with centra.stage.on(FILED_ON):
        letter = file_calculation(prepare(centra.utility, centra.filer), by=centra.filer)
        assert f"{letter}: {letter.subject}" in bill(FILED_ON)
        assert "raise this bill by $4.06 (6.5%), to $66.61" in bill(FILED_ON)
        assert "No tariff filing made by this date" in bill("2016-07-11")
        plot = visitor().get(centra.utility.url("bill-plot"))
        assert b"Proposed" in plot.content
    with centra.stage.on(date(2016, 7, 27)):
        decide_by_order(letter, approved=True, citation="Order 98/16", by=None)
    assert "Total $62.55" in bill("2016-07-31")
    assert "92% of 187 m³ at ($0.0132) per m³ ($2.27)" in bill(EFFECTIVE_ON)
    assert "Total $66.61" in bill(EFFECTIVE_ON)
    assert "no rates for Small General Service, Sales on January 1, 2001" in bill("2001-01-01")
    mainline = "customer=Mainline,+T-Service&usage=1000"
    assert "This is missing, and “Distribution, demand”" in bill(EFFECTIVE_ON, mainline)
    assert "Total $1,270.17" in bill(EFFECTIVE_ON, f"{mainline}&demand=100")

    november = start_filing(
        centra.utility, "primary-gas", effective_on=date(2016, 11, 1), by=centra.filer
    )
    entered = november.entered
    assert entered.text("account.opening_balance") == "-14900000.00"
    assert entered.sources["account.opening_balance"].citation == "Order 98/16"
    assert [row["month"] for row in entered.rows("account.months")] == [
        "2016-08",
        "2016-09",
        "2016-10",
    ]
    assert len(entered.rows("customers")) == 5
    with pytest.raises(CannotCalculate, match="column “Price” of “Price strip” is empty") as blank:
        calculate(november)
    assert "Price for" not in str(blank.value)


def test_inputs_that_do_not_fit_the_quarter_are_named(centra):
    filer, filing = centra.filer, prepare(centra.utility, centra.filer)
    with pytest.raises(Refused, match="November 1, 2016"):
        enter_inputs(filing, {}, effective_on=date(2016, 9, 1), by=filer)
    enter_inputs(
        filing, {"customers": [{"class": "Tiny", "small_usage": 1, "large_usage": 2}]}, by=filer
    )
    with pytest.raises(CannotCalculate, match="no class “Tiny”"):
        propose(filing)
    enter_inputs(filing, {"cost.strip": filing.entered.rows("cost.strip")[:-1]}, by=filer)
    with pytest.raises(CannotCalculate, match="no row for July 2017"):
        calculate(filing)
    assert filing.entered.sources["cost.strip[10].price"].cell == "B12"


def test_staff_correct_last_quarters_balance(centra):
    filing, url = (
        prepare(centra.utility, centra.filer),
        centra.utility.url("past-rate-filing", "primary-gas"),
    )
    entry = {"effective_on": "2016-05-01", "citation": "Order 57/16", "account.balance": "lots"}
    assert "not a number" in text_of(fill_in(centra.stage.auditor, url, entry))
    fill_in(centra.stage.auditor, url, entry | {"account.balance": "($13,000,000.00)"})
    (failed,) = (c for c in against_the_record(filing, calculate(filing)) if not c.passed)
    assert (
        failed.words
        == "The filing has ($13,300,000.00), but the figure of Order 57/16 is ($13,000,000.00)."
    )

    fill_in(
        centra.stage.auditor, url, entry | {"effective_on": "2016-06-01", "account.balance": "0"}
    )
    _, gap = (c for c in against_the_record(filing, calculate(filing)) if not c.passed)
    assert gap.passed is False and "Order 57/16 ended with May 2016" in gap.words
