from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from ratemaking.aca.audit import audit, division_keys
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.summary import as_data
from ratemaking.days import Calendar, Period
from ratemaking.errors import CannotCalculate
from ratemaking.rounding import rounded
from tests.ratemaking.books import Books, given


def division(books, **changes):
    return as_data(audit(replace(books.inputs(), **changes)))["divisions"][0]


def kinds(books, **changes):
    return {each["kind"]: each for each in division(books, **changes)["findings"]}


@pytest.mark.parametrize(
    ("value", "places", "result"),
    [("1.154285", 5, "1.15429"), ("-0.125", 2, "-0.13"), ("-0.001", 2, "0.00")],
)
def test_rounding_is_half_away_from_zero(value, places, result):
    assert str(rounded(Decimal(value), places)) == result


@pytest.mark.parametrize(
    ("sales", "slip", "found"),
    [(10_000, 420, False), (10_000, 421, True), (100, 100, False), (100, 101, True)],
)
def test_a_recovery_stands_within_the_greater_of_a_dollar_and_a_thousandth(sales, slip, found):
    books = Books(sales=[sales] * 12, slips={"recovery": {3: slip}})
    assert ("recovery" in kinds(books)) is found


def test_a_one_state_system_has_no_tolerance_against_its_invoiced_cost():
    assert kinds(Books(slips={"allocation": {0: 1}}), invoices=())["invoice"]["amount"] == "-0.01"


def test_up_to_a_dollar_of_interest_and_footing_is_rounding():
    result = division(Books(slips={"interest_amount": {11: 60}, "arithmetic": {11: 40}}))
    assert result["findings"] == []
    assert result["audited"] == result["filed"]
    assert "rounding" in result["notes"][0]

    more = Books(slips={"interest_amount": {11: 60}, "arithmetic": {11: 41}})
    assert set(kinds(more)) == {"arithmetic", "interest"}


def test_large_errors_that_cancel_are_not_rounding():
    found = kinds(Books(slips={"arithmetic": {4: 50_000}, "carry": {4: -50_000}}))
    assert found["arithmetic"] == {
        "kind": "arithmetic",
        "amount": "0.00",
        "months": ["2021-05", "2021-06"],
    }


def test_an_invoice_counted_twice_is_found():
    books = Books(slips={"invoice": {2: 500_000}})
    invoices = books.inputs().invoices
    found = kinds(books, invoices=(*invoices, invoices[2]))
    assert (found["invoice"]["amount"], found["invoice"]["months"]) == ("-5000.00", ["2021-03"])


@pytest.mark.parametrize(("billed", "is_finding"), [(250, False), (501, True)])
def test_a_rate_that_changes_within_a_month_allows_one_between(billed, is_finding):
    books = Books(slips={"billing": {11: billed}})
    change = TariffRate("North", date(2021, 12, 16), given(5000, 4), given(books.aca, 4))
    result = division(books, tariff=(*books.inputs().tariff, change))
    assert bool(result["findings"]) is is_finding
    assert bool(result["notes"]) is not is_finding


def test_a_test_without_its_input_is_not_performed():
    result = division(Books(slips={"billing": {0: 10}}), tariff=(), opening={}, invoices=())
    skipped = [test["name"] for test in result["tests"] if not test["performed"]]
    assert result["findings"] == []
    assert {"Rates billed agreed to the tariff", "Cost agreed to suppliers' invoices"} < set(
        skipped
    )


def test_a_missing_prime_rate_is_named_unless_the_quarter_was_notified():
    books = Books()
    prime = {m: rate for m, rate in books.inputs().prime.items() if m != date(2021, 2, 1)}
    with pytest.raises(CannotCalculate, match=r"February 2021.*2021 Q2"):
        division(books, prime=prime)
    found = kinds(books, prime=prime, notified={date(2021, 4, 1): given(425)})
    assert found["interest"]["months"] == ["2021-04", "2021-05", "2021-06"]


def test_a_projection_replaces_the_sales_volume_in_the_factor():
    result = division(Books(), projected_volume={"North": given(1_000, 0)})
    assert Decimal(result["factor"]) == rounded(Decimal(result["audited"]["ending"]) / 1_000, 4)


def test_divisions_with_like_names_get_distinct_keys():
    keys = division_keys(["North/South", "North South", "Combined", "北"])
    assert list(keys.values()) == ["north-south", "north-south-2", "combined-2", "division"]


@pytest.mark.parametrize(
    ("period", "start", "due"),
    [
        (Period(180), "2016-03-07", "2016-09-03"),
        (Period(180), "2018-03-16", "2018-09-12"),
        (Period(180, moves=True), "2016-03-07", "2016-09-06"),
        (Period(5, business=True), "2016-09-01", "2016-09-09"),
    ],
)
def test_days_are_counted(period, start, due):
    labor_day = Calendar({date(2016, 9, 5)})
    assert str(labor_day.count(period, date.fromisoformat(start)).due) == due
