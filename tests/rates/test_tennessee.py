"""The PGA filing, and the rates that audits and bills then read."""

from datetime import date
from decimal import Decimal

import pytest

from audits.balances import enter_audited_balance
from common.spreadsheets import TableError
from common.web.uploads import Upload
from filings.advice.deciding import approve_letter
from filings.rates.drafts import enter_inputs, start_filing, upload_table
from filings.rates.letters import file_calculation
from tariffs.rate_loading import load_rates
from tariffs.rates import gas_cost_rates
from tests.methods.cases import inputs_of
from tests.rates.filings import draft, failures, outcomes
from tests.world import read

OCTOBER = date(2017, 10, 1)


def pga(company):
    inputs = inputs_of("purchased_gas_adjustment")
    months = zip(inputs["account"]["months"], ("2017-06", "2017-07"), strict=True)
    inputs["account"]["months"] = [row | {"month": m, "interest_rate": "3.71"} for row, m in months]
    return draft(company, "pga", OCTOBER, inputs)


def test_a_pga_filing_is_checked_and_counts_nothing_twice(stones_river, unprinted):
    stage, utility = stones_river.stage, stones_river.utility
    with stage.on(date(2017, 8, 25)):
        balance = {"month": date(2016, 12, 1), "balance": Decimal("-12995.50"), "citation": "Audit"}
        enter_audited_balance(utility.divisions.get(), by=stage.auditor, **balance)
        filing = pga(stones_river)
        letter = file_calculation(filing, by=stones_river.filer)
    assert failures(filing) == {"Interest rates": "July 2017 has 3.71% for 3.96%."}
    assert outcomes(filing)["ACA balance"].passed
    assert outcomes(filing)["First month of “Refunds by month”"].passed is None
    assert gas_cost_rates(utility)[-1].effective < OCTOBER

    with stage.on(date(2017, 9, 20)):
        approve_letter(letter, by=stage.manager)
    result = filing.proposal.result
    audited = [rate for rate in gas_cost_rates(utility) if not rate.customer_class][-1]
    assert result["gas_charge.firm"] == Decimal("0.31339")
    assert audited.effective == OCTOBER
    assert audited.pga_rate.value == Decimal("0.34881") - result["refund.firm"]
    bill = f"{utility.url('bill')}?on={OCTOBER}&usage=100&customer="
    assert "per CCF ($4.74)" in read(None, f"{bill}Residential,+Firm")
    assert "Total $600.00" in read(None, f"{bill}Industrial,+Non-firm")

    january = start_filing(utility, "pga", effective_on=date(2018, 1, 1), by=stones_river.filer)
    assert january.entered.text("account.expired_balance") == str(result["account.balance"])


def test_a_first_filing_is_set_beside_the_tariff_for_slips(stones_river):
    pga(stones_river)
    filing = draft(stones_river, "pga", OCTOBER, {"gas_charge.total_sales": "38940"})
    page = read(stones_river.filer, filing.get_absolute_url())
    assert "10 times larger than the tariff's" in page
    assert "38,940 CCF" in page and "billing unit" not in page
    in_mcf = Upload("figures.csv", b"Input,Value,Unit\nST,38940,Mcf\n")
    with pytest.raises(TableError, match="must be given in “CCF”"):
        upload_table(filing, "figures", in_mcf, by=stones_river.filer)


def test_the_docket_names_the_one_division_whose_bills_change(world, unprinted):
    world.load_rates()
    utility, stage = world.utility, world.stage
    table = b"Class,Component,Rate,Effective\nResidential,Delivery,0.5,2017-01-01\n"
    load_rates(utility, Upload("base.csv", table), citation="On file", by=stage.auditor)
    with stage.on(date(2017, 12, 1)):
        series = {"effective_on": date(2018, 1, 1), "division": utility.divisions.first()}
        filing = start_filing(utility, "pga", **series, by=world.filer)
        enter_inputs(filing, inputs_of("purchased_gas_adjustment"), by=world.filer)
        letter = file_calculation(filing, by=world.filer)
    assert filing.proposal.rates[0].replaces == "$0.4525"  # The undivided PGA rate.
    saving, percent = (-filing.proposal.typical[key] for key in ("change", "percent"))
    assert f"pay ${saving} ({percent}%) less a year in Jellico." in letter.docket.standing
