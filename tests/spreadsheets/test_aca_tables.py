from datetime import date
from decimal import Decimal

import pytest

from ratemaking.aca.tables import read_invoices, read_ledger, read_opening, read_prime, read_tariff
from ratemaking.steps import Given, Source
from tests.spreadsheets.samples import CLEAN, DIVISIONS, ROOT, as_csv, ledger_rows, refusal, values

HEADINGS, *ROWS = ledger_rows()
UNNAMED = as_csv(row[1:] for row in [HEADINGS, *ROWS[:12]])


def changed(column, value, rows):
    at = HEADINGS.index(column)
    return [[*row[:at], value, *row[at + 1 :]] for row in rows]


@pytest.mark.parametrize("year", [2015, 2017])
def test_the_sample_cases(year):
    def case(name):
        return (ROOT / f"demo/cases/aca-{year}/{name}").read_bytes(), name

    ledger = read_ledger(*case("ledger.csv"))
    assert [account.division for account in ledger.accounts] == DIVISIONS
    assert ledger.months == [date(year, month, 1) for month in range(1, 13)]
    assert ledger.notes == ()
    assert len(read_prime(*case("prime.csv"))) == 12
    assert {rate.division for rate in read_tariff(*case("tariff.csv"), DIVISIONS)} == {*DIVISIONS}


def test_figures_know_their_cells():
    first = read_ledger(CLEAN, "ledger.csv").accounts[0].months[0]
    assert first.beginning == Given(Decimal("-49617.81"), Source("ledger.csv", "", "C2"))
    assert (first.system_usage, first.supplier_refunds) == (None, None)


def test_a_dash_for_system_usage_is_none():
    rows = changed("System usage", "-", ROWS[:12]) + ROWS[12:]
    assert values(as_csv([HEADINGS, *rows])) == values(CLEAN)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([], "headings but no rows"),
        ([*ROWS, ROWS[2]], "row 26, column B (Month): March 2017 of Jellico appears twice"),
        (ROWS[:-1], "row 24, column B (Month): Byrdstown/Fentress runs from January 2017 to Nov"),
        (changed("Month", "2013-12", ROWS[:1]) + ROWS[:12], "at most 36 months"),
        (changed("Interest", "", ROWS[:1]), "row 2, column L (Interest): The cell is blank"),
        (changed("Sales volume", "0", ROWS[:12]), "add up to 0"),
        (changed("System usage", "5", ROWS[:1]), "column F (System usage): The system usage of 5"),
    ],
)
def test_a_ledger_that_cannot_be_audited(rows, message):
    assert message in str(refusal(read_ledger, as_csv([HEADINGS, *rows])))


def test_an_unknown_division_is_named_with_the_known_ones():
    data = CLEAN.replace(b"Byrdstown/Fentress", b"B/F")
    error = refusal(read_ledger, data, DIVISIONS)
    assert "row 14, column A (Division): “B/F”" in str(error)
    assert "“Jellico” and “Byrdstown/Fentress”" in str(error)
    assert values(data, answers={error.questions[0].key: DIVISIONS[1]}) == values(CLEAN)


def test_a_ledger_that_names_no_division():
    assert values(UNNAMED, ())[0][0] == "All customers"
    assert values(UNNAMED, ["Jellico"]) == values(CLEAN)[:12]
    [question] = refusal(read_ledger, UNNAMED, DIVISIONS).questions
    assert values(UNNAMED, answers={question.key: "Jellico"}) == values(CLEAN)[:12]


def test_a_known_division_with_no_rows_is_noted():
    ledger = read_ledger(as_csv([HEADINGS, *ROWS[:12]]), "f", DIVISIONS)
    assert ledger.notes == ("The ledger has no rows for Byrdstown/Fentress.",)


def test_freds_download():
    data = b"observation_date,MPRIME\n2017-01-01,3.75\n2017-02-01,.\n2017-03-01,3.88\n"
    rates = {month.month: str(rate.value) for month, rate in read_prime(data, "f").items()}
    assert rates == {1: "3.75", 3: "3.88"}


def test_a_tariff_with_american_dates():
    data = b"Effective,PGA,ACA\n10/1/2017,0.45,0\n1/1/2017,0.43,0\n4/1/2017,0.48,0\n"
    assert [rate.effective.month for rate in read_tariff(data, "f", ["Jellico"])] == [1, 4, 10]


def test_invoices_keep_repeats_and_a_supplier_called_total():
    data = b"Month,Vendor,Invoice #,Amount\n" + b"2017-01,Total Gas,007,5.00\n" * 2 + b"Total,,,10"
    invoices = read_invoices(data, "f", ["Jellico"])
    assert [(each.supplier, each.number) for each in invoices] == [("Total Gas", "007")] * 2


def test_an_invoice_from_total_with_no_month_is_no_total():
    data = b"Month,Vendor,Invoice,Amount\n2017-01,A,1,5.00\n,Total Gas,2,7.00\n"
    assert "row 3, column A (Month)" in str(refusal(read_invoices, data, ["Jellico"]))


def test_a_misspelled_section_does_not_join_the_one_above():
    data = b"Month,Vendor,Invoice,Amount\nJellico\n2017-01,A,1,5\nBirdtown\n2017-01,A,2,5\n"
    assert refusal(read_invoices, data, DIVISIONS).questions


def test_skipping_unknown_divisions():
    data = b"Division,Balance\nJellico,1.00\nByrdstown,2.00\n"
    assert list(read_opening(data, "f", ["Jellico"], skip_unknown=True)) == ["Jellico"]
    assert "“Byrdstown”" in str(refusal(read_opening, data, ["Jellico"]))


@pytest.mark.parametrize("rows", [b"Jellico,1\nJelico,2\n", b"JCO,1\n"])
def test_skipping_never_drops_a_misspelled_division(rows):
    error = refusal(read_opening, b"Division,Balance\n" + rows, ["Jellico"], skip_unknown=True)
    assert "not a known division" in str(error)


@pytest.mark.parametrize("rows", [b"Jellico,\n", b"Jellico,1\nJellico,2\n"])
def test_an_opening_balance_is_given_exactly_once(rows):
    error = refusal(read_opening, b"Division,Balance\n" + rows, DIVISIONS)
    assert error.problems[0].column == "B"
