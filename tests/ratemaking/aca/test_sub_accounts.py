"""A division with sub-accounts: its totals and factors, and the evidence that tests each."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from ratemaking.aca.bills.examination import examine_bills
from ratemaking.aca.definitions import Definition, SubAccount
from ratemaking.aca.inputs import Adjustment, Invoice, Ledger, TariffRate
from ratemaking.aca.summary import as_data, as_text
from ratemaking.errors import CannotCalculate
from tests.ratemaking.accounts import (
    DEMAND_AND_COMMODITY,
    JANUARY,
    NO_INTEREST,
    amounts,
    audited,
    check,
    kept,
)
from tests.ratemaking.books import given

UNNAMED = Definition(interest=NO_INTEREST)
DEMAND = kept("Demand", sales=500, gas_cost=7_000, recovered=6_000, rates=(1_000, 200))
COMMODITY = kept("Commodity", rates=(4_700, 300))
BOTH = DEMAND, COMMODITY


def rate(pga, aca, account="", customer_class="", effective=JANUARY):
    cost = None if pga is None else given(pga, 4)
    return TariffRate("North", effective, cost, given(aca, 4), customer_class, account)


def invoices(*lines):
    return tuple(
        Invoice("North", JANUARY, "Acme", str(n), given(amount), kind, account=account)
        for n, (amount, kind, account) in enumerate(lines)
    )


def test_each_has_its_own_factor_and_the_division_has_their_totals():
    result = audited(DEMAND_AND_COMMODITY, *BOTH, kept(division="North Demand"))
    assert [each.key for each in result.divisions] == [
        "north-demand-2",
        "north-commodity",
        "north-demand",
    ]
    assert result.figure("north.audited.ending").value == 1_120 + 2_200
    assert result.figure("combined.audited.ending").value == 1_120 + 2_200 + 2_200
    assert result.factor("north") is None
    factors = {name: str(step.value) for name, step in result.class_factors("North").items()}
    assert factors == {"Firm": "0.3700", "Non-firm": "0.1833"}
    assert "Firm 0.3700" in " ".join(as_text(result).split())


def test_a_class_has_no_total_while_one_of_its_factors_is_missing():
    result = audited(DEMAND_AND_COMMODITY, kept("Demand", sales=0), COMMODITY)
    assert list(result.class_factors("North")) == ["Non-firm"]
    result = audited(DEMAND_AND_COMMODITY, COMMODITY)
    assert list(result.class_factors("North")) == ["Non-firm"]
    assert "Demand" in result.divisions[0].notes[0]


def test_openings_projections_and_auditors_findings_go_to_the_account_that_they_name():
    own = Adjustment("own", "Penalty", "North", JANUARY, given(-500), "Commodity")
    result = audited(
        UNNAMED,
        *BOTH,
        opening={"North, Demand": given(99_000)},
        projected_volume={"North, Commodity": given(1_000, 0)},
        adjustments=(own,),
    )
    [division] = as_data(result)["divisions"]
    assert [(f["account"], f["amount"]) for f in division["findings"]] == [("Demand", "-10.00")]
    assert [each["factor"] for each in division["accounts"]] == ["0.1850", "2.1950"]
    assert result.figure("combined.findings").value == -15
    with pytest.raises(CannotCalculate, match="must specify a sub-account"):
        audited(UNNAMED, *BOTH, adjustments=(replace(own, account=""),))


@pytest.mark.parametrize(("balance", "agrees"), [(200_000, True), (200_001, False)])
def test_a_divisions_audited_balance_tests_only_the_total(balance, agrees):
    result = audited(UNNAMED, *BOTH, opening={"North": given(balance)})
    assert result.kinds == []
    assert check(result.divisions[0], "in total").performed is agrees


@pytest.mark.parametrize(
    ("definition", "demand", "commodity"),
    [
        (UNNAMED, ("", "demand"), ("demand", "Commodity")),
        (UNNAMED, ("Demand", ""), ("commodity", "")),
        (DEMAND_AND_COMMODITY, ("Reservation", ""), ("transportation", "")),
    ],
)
def test_an_invoice_goes_to_its_sub_account(definition, demand, commodity):
    listed = invoices((6_900, *demand), (60_000, *commodity))
    result = audited(definition, *BOTH, invoices=listed)
    assert amounts(result) == {"north-demand.finding.invoice": "-1.00"}


@pytest.mark.parametrize("definition", [UNNAMED, DEMAND_AND_COMMODITY])
@pytest.mark.parametrize(("amount", "agrees"), [(62_000, True), (61_000, False)])
def test_invoices_that_cannot_be_apportioned_test_only_the_total(definition, amount, agrees):
    listed = invoices((5_000, "demand", ""), (amount, "", ""))
    result = audited(definition, *BOTH, invoices=listed)
    assert result.kinds == []
    for account in result.divisions:
        assert not check(account, "Cost agreed").performed
        total = check(account, "in total")
        assert (total.performed, "($10.00) in January 2025" in total.remark) == (agrees, not agrees)


def test_the_tariff_of_the_whole_account_does_not_test_a_sub_account():
    result = audited(UNNAMED, *BOTH, tariff=(rate(5_700, 500),))
    assert result.kinds == []
    assert not check(result.divisions[0], "Rates billed").performed


def test_a_sub_accounts_factor_is_tested_even_without_its_cost_rate():
    tariff = rate(5_700, 0), rate(None, 200, "demand"), rate(None, 301, "Commodity")
    result = audited(UNNAMED, *BOTH, tariff=tariff)
    assert list(amounts(result)) == ["north-commodity.finding.billing"]
    assert "except the PGA rate" in check(result.divisions[0], "Rates billed").remark


def billed(tmp_path, definition, accounts, tariff, *bills):
    rows = (f"{n},North,{name},2025-01,500,{charge}\n" for n, (name, charge) in enumerate(bills))
    path = tmp_path / "bills.csv"
    path.write_text("Account,Division,Class,Month,Usage,Gas charge\n" + "".join(rows))
    examined = examine_bills(path, Ledger(accounts), tariff, definition=definition)
    return as_data(audited(definition, *accounts, tariff=tariff, bills=examined))


@pytest.mark.parametrize(
    "tariff",
    [
        (rate(1_000, 200, "Demand"), rate(4_700, 300, "Commodity")),
        (rate(5_700, 500), rate(4_700, 300, customer_class="Non-firm")),
        (
            *(rate(5_700, 0), rate(4_700, 0, customer_class="Non-firm")),
            *(rate(None, 200, "Demand"), rate(None, 300, "Commodity")),
        ),
    ],
    ids=["by sub-account", "whole", "factors by sub-account"],
)
def test_a_bill_is_counted_once_and_priced_at_what_its_class_pays(tmp_path, tariff):
    bills = ("Firm", "310.00"), ("Non-firm", "251.00")
    data = billed(tmp_path, DEMAND_AND_COMMODITY, BOTH, tariff, *bills)
    [month] = data["bills"]["months"]
    assert [data["bills"][key] for key in ("tested", "wrong", "over_billed")] == ["2", "1", "1.00"]
    assert Decimal(month["usage_difference"]) == 0
    assert [each["kind"] for each in data["divisions"][0]["findings"]] == ["billing"]


@pytest.mark.parametrize(("definition", "name"), [(UNNAMED, "Firm"), (DEMAND_AND_COMMODITY, "R1")])
def test_a_bill_is_not_tested_unless_it_is_known_what_its_class_pays(tmp_path, definition, name):
    tariff = rate(1_000, 200, "Demand"), rate(4_700, 300, "Commodity")
    data = billed(tmp_path, definition, BOTH, tariff, (name, "250.00"))
    assert (data["bills"]["tested"], data["divisions"][0]["findings"]) == ("0", [])


def test_a_bill_pays_only_the_rates_of_its_season_old_or_new(tmp_path):
    seasons = Definition(
        accounts=(SubAccount("Winter"), SubAccount("Summer")), interest=NO_INTEREST
    )
    winter = kept("Winter", sales=[1_000] * 6 + [0] * 6)
    summer = kept("Summer", sales=[0] * 6 + [2_000] * 6)
    change = rate(6_000, 0, "Winter", effective=date(2025, 1, 15))
    tariff = rate(5_000, 0, "Winter"), change, rate(3_000, 0, "Summer")
    data = billed(tmp_path, seasons, (winter, summer), tariff, ("", "250.00"), ("", "300.00"))
    assert (data["bills"]["tested"], data["bills"]["wrong"]) == ("2", "0")
    assert data["bills"]["months"][0]["usage_difference"] == "0"
