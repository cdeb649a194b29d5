from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from common.spreadsheets import Column, Kind, TableSpec, read_table
from tests.spreadsheets.samples import as_csv, refusal

seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)


def spec(kind):
    return TableSpec("list", (Column("name", "Name", Kind.TEXT), Column("x", "Value", kind)))


def column(texts):
    return as_csv([["Name", "Value"], *(["a", text] for text in texts)])


def read(kind, *texts, answers=None):
    return [row["x"] for row in read_table(column(texts), "upload", spec(kind), answers).rows]


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("$ (1,234.50)", "-1234.50"),
        ("($1,234.50)", "-1234.50"),
        ("-$1,234.50", "-1234.50"),
        ("1234.5-", "-1234.50"),
        ("−12.5", "-12.50"),
        ("1.234,50 €", "1234.50"),
        ("1\u00a0234,50", "1234.50"),
        ("1'234.50", "1234.50"),
        ("1,234,567", "1234567.00"),
        (" $ -   ", "0.00"),
        ("(0.00)", "0.00"),
        (".5", "0.50"),
        ("17955.079999999998", "17955.08"),
        ("1.1368683772161603e-13", "0.00"),
        ("-0.125", "-0.13"),
        ("2.6749999999999998", "2.68"),
    ],
)
def test_money(text, amount):
    assert [str(value) for value in read(Kind.MONEY, text)] == [amount]


@pytest.mark.parametrize(
    "text",
    [
        "NaN",
        "inf",
        "1_000",
        "1,23,4",
        "(-5)",
        "12 34",
        "5%",
        "1e99",
        "12²",
        "5 CR",
        "=A1",
        "$",
        ".",
    ],
)
def test_what_is_no_amount_is_refused_at_its_cell(text):
    [problem] = refusal(read_table, column([text]), spec(Kind.MONEY)).problems
    assert str(problem).startswith(f"upload, row 2, column B (Value): “{text}” is ")


def test_only_a_real_fraction_of_a_cent_is_noted():
    table = read_table(column(["0.30000000000000004", "0.125"]), "f", spec(Kind.MONEY))
    assert table.notes == ("Row 3, column B (Value): A fraction of a cent was rounded.",)


def test_rates_keep_their_places():
    rates = read(Kind.RATE, "0.4310", "0.123456", "0.43100000000000005")
    assert [str(rate) for rate in rates] == ["0.4310", "0.123456", "0.431"]


@pytest.mark.parametrize(
    "text",
    [
        *("2017-03", "2017/3", "201703", "2017M03", "3/2017", "03/17", "Mar-17", "17-Mar"),
        *("March 2017", "MAR. 2017", "2017 Mar", "3/31/2017", "31.03.2017", "31-Mar-17", "42795"),
        *("March 1st, 2017", "2017-03-01 00:00:00", "2017-03-01T00:00:00Z"),
    ],
)
def test_months(text):
    assert read(Kind.MONTH, text) == [date(2017, 3, 1)]


@pytest.mark.parametrize(
    "text", ["March", "2017", "2017-13", "2/30/2017", "3/4", "Q1 2017", "0217-03"]
)
def test_what_is_no_month_is_refused(text):
    assert f"“{text}”" in str(refusal(read_table, column([text]), spec(Kind.MONTH)))


@pytest.mark.parametrize(
    ("kind", "text", "meanings"),
    [
        (Kind.NUMBER, "1.234", [Decimal("1.234"), 1234]),
        (Kind.DATE, "01/02/2024", [date(2024, 1, 2), date(2024, 2, 1)]),
        (Kind.PERCENT, "0.035", [Decimal("3.5"), Decimal("0.035")]),
    ],
)
def test_an_ambiguous_value_is_asked_about_once(kind, text, meanings):
    error = refusal(read_table, column([text, text]), spec(kind))
    [question], [problem] = error.questions, error.problems
    assert question.text in problem.message
    for (choice, _), meaning in zip(question.choices, meanings, strict=True):
        assert read(kind, text, answers={question.key: choice}) == [meaning]
    assert refusal(read_table, column([text]), spec(kind), {question.key: "stale"}).questions


def test_the_file_settles_what_it_can_and_outranks_an_old_answer():
    assert read(Kind.NUMBER, "1.234", "2,5", answers={"list:decimal mark": "."})[0] == 1234
    assert read(Kind.DATE, "01/02/2024", "13/02/2024")[0] == date(2024, 2, 1)
    assert read(Kind.MONTH, "1/2/2024", "1/3/2024", "1/4/2024")[0] == date(2024, 2, 1)


def test_a_value_against_the_files_notation_is_refused():
    error = refusal(read_table, column(["1.50", "2.50", "12,34"]), spec(Kind.MONEY))
    assert [problem.row for problem in error.problems] == [4]


def test_email():
    assert read(Kind.EMAIL, "Ann <a@example.org>", "b@example.org") == [
        "a@example.org",
        "b@example.org",
    ]
    assert "e-mail" in str(refusal(read_table, column(["a@x.org; b@x.org"]), spec(Kind.EMAIL)))


def test_problems_are_capped():
    problems = refusal(read_table, column(["x"] * 250), spec(Kind.MONEY)).problems
    assert len(problems) == 101
    assert "150 more" in str(problems[-1])


@seeded
@given(st.decimals(-(10**12), 10**12, places=2), st.booleans(), st.booleans())
def test_any_amount_survives_accounting_notation(amount, brackets, decimal_comma):
    text = f"$ ({-amount:,})" if brackets and amount < 0 else f"{amount:,}"
    if decimal_comma:
        text = text.translate(str.maketrans(".,", ",."))
    assert read(Kind.MONEY, text) == [amount]
