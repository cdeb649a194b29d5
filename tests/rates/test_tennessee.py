"""The PGA filing, and the rates that audits and bills then read."""

from datetime import date
from decimal import Decimal

from audits.balances import enter_audited_balance
from filings.advice.deciding import approve_letter
from filings.rates.drafts import start_filing
from filings.rates.letters import file_calculation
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
    assert "10 times larger than the tariff's" in read(
        stones_river.filer, filing.get_absolute_url()
    )
