"""What is tested and what is not, what counts once, and the ledgers of larger utilities."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given as for_any
from hypothesis import settings
from hypothesis import strategies as st

from common.months import months_between
from ratemaking.aca.audit import audit
from ratemaking.aca.inputs import Adjustment, AuditInputs, Invoice, TariffRate, Vouching
from ratemaking.aca.results import DroppedLine, Kind
from ratemaking.aca.summary import as_data, as_text
from ratemaking.aca.tables import read_invoices, read_ledger
from tests.ratemaking.books import Books, given

CASES = Path(__file__).parents[2] / "cases" / "audit-faults"
MARCH, JUNE = date(2021, 3, 1), date(2025, 6, 1)


def case(name, prime=750, **more):
    ledger = read_ledger((CASES / f"{name}.csv").read_bytes(), name)
    months = months_between(date(2017, 1, 1), date(2026, 12, 1))
    return AuditInputs(ledger, dict.fromkeys(months, given(prime)), **more)


def untested(inputs, place=0):
    division = as_data(audit(inputs))["divisions"][place]
    return {each["item"]: each["amount"] for each in division["untested"]}


def found(inputs, place=0):
    division = as_data(audit(inputs))["divisions"][place]
    return {each["kind"]: (each["amount"], each["months"]) for each in division["findings"]}


def test_an_unexplained_adjustment_is_untested_until_it_is_supported_or_disallowed():
    inputs = case("stones-other-adj")
    assert untested(inputs) == {"gas_cost": "205500.00", "other_adjustments": "50000.00"}
    assert "Untested 50,000.00 Other adjustments." in " ".join(as_text(audit(inputs)).split())

    vouched = Vouching("Rutherford", "", "other_adjustments", JUNE, Decimal(50_000))
    supported = replace(inputs, vouched=(vouched,))
    assert list(untested(supported)) == ["gas_cost"]
    assert as_data(audit(supported))["coverage"]["supported_by_hand"] == "50000.00"
    other_amount = replace(inputs, vouched=(replace(vouched, amount=Decimal(5_000)),))
    assert untested(other_amount) == untested(inputs)

    def disallowing(cents):
        own = Adjustment("a", "A", "Rutherford", JUNE, given(-cents), line="other_adjustments")
        return replace(inputs, adjustments=(own,))

    assert untested(disallowing(2_000_000))["other_adjustments"] == "30000.00"
    assert untested(disallowing(5_000_000)) == {"gas_cost": "205500.00"}
    assert audit(disallowing(5_000_000)).figure("combined.audited.ending").value == 0


SLIPS = st.dictionaries(
    st.sampled_from(["opening_balance", "invoice", "allocation", "recovery", "arithmetic"]),
    st.dictionaries(st.integers(0, 11), st.integers(-9_000, 9_000), max_size=3),
)


@settings(max_examples=25)
@for_any(SLIPS, st.sets(st.sampled_from(Kind)), st.booleans(), st.booleans(), st.booleans())
def test_every_dollar_is_tested_or_listed(slips, withdrawn, invoices, opening, two_states):
    inputs = Books(slips=slips, refunds=700, other_state=5_000 * two_states).inputs()
    inputs = replace(
        inputs,
        withdrawn=tuple(withdrawn),
        invoices=inputs.invoices * invoices,
        opening=inputs.opening if opening else {},
    )
    division = as_data(audit(inputs))["divisions"][0]
    listed = {each["item"]: each["amount"] for each in division["untested"]}
    expected = {"supplier_refunds": "-84.00"}
    expected |= {} if invoices else {"gas_cost": division["audited"]["gas_cost"]}
    expected |= {} if opening else {"beginning": division["audited"]["beginning"]}
    assert listed == expected
    parts = [division["coverage"]["tested"], *listed.values()]
    assert sum(map(Decimal, parts)) == Decimal(division["audited"]["ending"])


def test_a_shared_systems_cost_is_untested_without_the_usage_that_allocates_it():
    inputs = Books(slips={"invoice": {2: 5_000}}).inputs()
    shared = (inputs.ledger.accounts[0].division,)
    cost = as_data(audit(inputs))["divisions"][0]["audited"]["gas_cost"]
    assert untested(inputs) == {}
    assert untested(replace(inputs, shared=shared)) == {"allocated": cost}
    assert untested(replace(inputs, shared=shared, invoices=())) == {"gas_cost": "60050.00"}
    assert untested(replace(Books(other_state=5_000).inputs(), shared=shared)) == {}


def test_differences_within_tolerance_are_totalled_with_and_without_their_signs():
    books = Books(other_state=5_000, slips={"recovery": {1: 400, 2: -300}, "allocation": {3: 250}})
    data = as_data(audit(books.inputs()))
    assert data["net_findings"] == "0.00"
    coverage = data["coverage"]
    assert (coverage["within_tolerance"], coverage["within_tolerance_gross"]) == ("-1.50", "9.50")


def test_a_refund_and_the_last_audits_correction_each_count_once():
    divisions = ["Jellico", "Byrdstown/Fentress"]
    invoices = read_invoices((CASES / "invoices-2018.csv").read_bytes(), "invoices", divisions)
    opening = dict(zip(divisions, (given(-329_522), given(360_697)), strict=True))
    inputs = case("ledger-2018", prime=425, invoices=invoices, opening=opening)
    assert found(inputs)["invoice"] == ("2138.64", ["2018-03"])
    assert found(inputs)["opening_balance"][0] == "-59.69"
    assert found(inputs, 1)["opening_balance"][0] == "0.00"
    assert untested(inputs) == untested(inputs, 1) == {}
    result = audit(inputs)
    assert result.figure("combined.audited.supplier_refunds").value == 1500
    assert result.figure("combined.audited.other_adjustments").value == 0
    assert result.get("combined.findings").value == result.get("combined.difference.ending").value


@pytest.mark.parametrize(
    ("memo", "cost_is_net", "finding", "left"),
    [
        (700, False, None, "-77.00"),
        (500, False, None, "-79.00"),
        (900, False, "-2.00", "-77.00"),
        (700, True, "7.00", "-77.00"),
    ],
    ids=["equal", "smaller", "larger", "deducted twice by the company"],
)
def test_a_credit_memo_supports_the_refund_as_far_as_it_goes(memo, cost_is_net, finding, left):
    inputs = Books(refunds=700, slips={"invoice": {2: -memo * cost_is_net}}).inputs()
    credit = Invoice("North", MARCH, "Supplier", "CM", given(-memo))
    inputs = replace(inputs, invoices=(*inputs.invoices, credit))
    assert found(inputs).get("invoice", [None])[0] == finding
    assert untested(inputs) == {"supplier_refunds": left}


def test_cycle_billing_is_a_note_and_its_amount_is_untested():
    inputs = case("big-cycle-billing")
    assert found(inputs) == {}
    assert untested(inputs)["cycle-billing"] == "-51694.25"
    assert "May 2026 and August 2026 fall between" in audit(inputs).divisions[0].notes[0]


def test_a_month_billed_off_the_tariff_does_not_excuse_the_next_months_recoveries():
    slips = {"billing": {2: 900}, "recovery": {3: 30_000}}
    assert found(Books(slips=slips).inputs())["recovery"] == ("300.00", ["2021-04"])


def test_cycle_billing_is_seen_where_the_tariff_on_file_is_not_the_one_billed():
    inputs = case("big-cycle-billing")
    old = TariffRate(inputs.ledger.accounts[0].division, JUNE, given(90), given(1))
    assert set(found(replace(inputs, tariff=(old,)))) == {"billing"}


@pytest.mark.parametrize(
    ("month", "billed", "is_finding"),
    [(9, 4700, False), (10, 4900, False), (11, 4900, True), (9, 4500, True), (9, 5100, True)],
)
def test_a_blended_rate_is_allowed_in_the_month_of_a_change_and_the_next(month, billed, is_finding):
    books = Books(slips={"billing": {9: 500, 10: 500, 11: 500} | {month: billed - 4500}})
    change = TariffRate("North", date(2021, 10, 1), given(5000, 4), given(books.aca, 4))
    inputs = books.inputs()
    assert ("billing" in found(replace(inputs, tariff=(*inputs.tariff, change)))) is is_finding


def test_recoveries_at_the_old_rate_are_still_a_finding():
    books = Books(slips={"billing": {11: 500}, "recovery": {11: -50_000}})
    assert found(replace(books.inputs(), tariff=()))["recovery"] == ("-500.00", ["2021-12"])


def test_cost_that_includes_storage_is_untested_but_a_wrong_invoice_is_found():
    inputs = case("big-storage")
    assert found(inputs) == {}
    assert untested(inputs) == {"beyond-invoiced": "-11000.00", "gas_cost": "182250.00"}

    account = inputs.ledger.accounts[0]
    invoices = [
        Invoice(account.division, row.month, "S", str(row.month), row.invoiced_cost)
        for row in account.months
    ]
    invoices[5] = replace(invoices[5], amount=given(800_000))
    listed = replace(inputs, invoices=tuple(invoices))
    assert found(listed)["invoice"] == ("-50.00", ["2025-06"])
    assert untested(listed) == {"beyond-invoiced": "-11000.00"}


def test_two_months_that_differ_from_the_invoiced_cost_are_a_finding():
    books = Books(sales=[10_000] * 3, slips={"allocation": {0: 500, 1: 500}})
    assert found(replace(books.inputs(), invoices=()))["invoice"][0] == "-10.00"


def test_firm_and_non_firm_classes_with_their_own_accounts_have_separate_factors():
    rates = [
        TariffRate("Rutherford", date(2025, 1, 1), given(pga), given(0), name)
        for name, pga in (("Firm", 45), ("Non-firm", 40))
    ]
    result = audit(case("big-firm-nonfirm", tariff=tuple(rates)))
    accounts = as_data(result)["divisions"][0]["accounts"]
    assert {a["name"]: a["factor"] for a in accounts} == {"Firm": "0.0933", "Non-firm": "0.0000"}
    assert result.kinds == []
    assert result.figure("rutherford-non-firm.2025-01.tariff.pga_rate").value == Decimal("0.40")


def test_a_dropped_line_stands_as_filed_only_at_the_amount_that_was_dropped():
    line = DroppedLine(Kind.INVOICE, "North", month=MARCH, amount=Decimal(-50))

    def invoice_finding(march):
        inputs = Books(slips={"invoice": {2: march, 5: 700}}).inputs()
        return found(replace(inputs, dropped=(line,)))["invoice"]

    assert invoice_finding(5_000) == ("-7.00", ["2021-06"])
    assert invoice_finding(9_000) == ("-97.00", ["2021-03", "2021-06"])
