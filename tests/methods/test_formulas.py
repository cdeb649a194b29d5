"""The formula language: what it computes, what it refuses, and what it warns of."""

from decimal import Decimal

import pytest

from ratemaking.methods.definitions import (
    BadDefinition,
    StepFailed,
    defined_method,
    definition_warnings,
)
from tests.methods.defined import INPUTS, definition, row_step, step


def calculated(*steps, **changes):
    return defined_method(definition(*steps)).calculate(INPUTS | changes)


def column(result, key):
    return [str(result[f"months.{number}.{key}"]) for number in range(1, 6)]


@pytest.mark.parametrize(
    ("formula", "value", "worked"),
    [
        ("= Cost − 2 × 100 ÷ 4", "1150.5", "$1,200.50 − 2 × 100 ÷ 4"),
        ("-2^2 + 2^3^2", "68", "[−2] ^ 2 + [2 ^ 3] ^ 2"),
        ("cost * tax", "87.03625", "$1,200.50 × 7.25%"),
        ("200 * (1 + 5%)", "210", "200 × [1 + 5%]"),
        ("round(-2.5, 0)", "-3", "[−2.5] rounded to the nearest 1"),
        ("ROUND(1250, -2)", "1300", "1,250 rounded to the nearest 100"),
        ("1 + min(3,4, 2)", "3", "1 + [the lowest of 3, 4 and 2]"),
        ("ABS(zero - 3)", "3", "the absolute value of [0 − 3]"),
        ("IF(zero, 1 / zero, 7)", "7", "if 0 ≠ 0, then 1 ÷ 0; otherwise 7"),
        ("AND(1 < 2, NOT(2 <= 1))", "1", "if 1 < 2 and [not [2 ≤ 1]], then 1; otherwise 0"),
        ("AVERAGE(months.used)", "2920", "[3,000 + 0 + 5,000 + 4,100 + 2,500] ÷ 5"),
        ("LAST(months.used) - FIRST(months.used)", "-500", "2,500 − 3,000"),
        ("COUNT(months.month)", "5", "5"),
        ("ROUND(1 / 3 + 1 / 6, 0)", "1", "[1 ÷ 3 + 1 ÷ 6] rounded to the nearest 1"),
    ],
)
def test_a_formula_gives_its_value_and_shows_its_working(formula, value, worked):
    result = calculated(step("x", formula))
    assert (result["x"], result.worked(result.paper["x"])) == (Decimal(value), worked)


def test_a_percentage_is_shown_as_one_and_counts_as_its_hundredth_part():
    result = calculated(step("share", "1 / 8 + tax", unit="%", places=1), step("x", "share * 1000"))
    assert result.plain_outputs == {"share": "19.8", "x": "198"}


def test_a_long_power_stays_small_and_right():
    result = calculated(step("x", "1000 * (tax / 12) / (1 - (1 + tax / 12) ^ -360)", places=6))
    assert result["x"] == round(1000 * (r := Decimal("0.0725") / 12) / (1 - (1 + r) ** -360), 6)


def test_steps_read_one_anothers_previous_rows_and_whole_columns():
    result = calculated(
        row_step("opening", "PREVIOUS(closing, cost)", unit="$"),
        row_step("closing", "opening - paid", unit="$"),
        row_step("weight", "closing / MAX(months.closing)", places=2),
    )
    assert column(result, "closing") == ["1100.40", "1140.65", "240.65", "228.30", "228.25"]
    assert column(result, "weight") == ["0.96", "1.00", "0.21", "0.20", "0.20"]
    assert result.plain_outputs["closing.2026-06"] == "228.25"
    assert result.exhibits[0].headings[-3:] == ("Opening", "Closing", "Weight")


@pytest.mark.parametrize(
    ("compounding", "interest"),
    [
        ("monthly", ["100.00", "101.00", "102.01", "103.03", "104.06"]),
        ("quarterly", ["100.00", "100.00", "102.00", "102.00", "102.00"]),
        ("simple", ["100.00"] * 5),
    ],
)
def test_an_account_earns_interest_as_it_is_told(compounding, interest):
    result = calculated(
        row_step("account", "ROLLFORWARD(10000, 0, 0, 12%)", unit="$", compounding=compounding),
        row_step("plain", "ROLLFORWARD(cost, 0, paid)", unit="$"),
    )
    assert column(result, "account_interest") == interest
    assert result["months.5.account"] == 10000 + sum(map(Decimal, interest))
    assert column(result, "plain")[-1] == "228.25"


@pytest.mark.parametrize(
    ("formula", "at", "message"),
    [
        ("cost + slaes", "slaes", "Did you mean “sales”?"),
        ("SUM(month.paid)", "month.paid", "Did you mean “months”?"),
        ("SUM(months.payd)", "months.payd", "Did you mean “paid”?"),
        ("AVG(cost)", "AVG", "Did you mean “AVERAGE”?"),
        ("MAX(cost, 1,000)", "1,000", "could mark thousands"),
        ("cost * 0,5", ",", "decimals with a point"),
        ("$5 + cost", "$", "without its dollar sign"),
        ("(cost + 1", "(", "never closed"),
        ("cost + 1)", ")", "has no opening one"),
        ("2 cost", "cost", "An operator"),
        ("cost +", "", "missing at the end"),
        (" ", "", "empty"),
        ("1 < cost < 3", "<", "cannot be chained"),
        ("IF(cost > 1, 2)", "IF(cost > 1, 2)", "too few arguments"),
        ("ROUND(cost, zero)", "zero", "whole number"),
        ("months.paid * 2", "months.paid", "whole column"),
        ("SUM(months.paid * 2)", "months.paid", "computed for each row of “months”"),
        ("paid", "paid", "SUM(months.paid)"),
        ("SUM(months.month)", "months.month", "only with numbers"),
        ("PREVIOUS(paid, 0)", "paid", "for each row of a table"),
        ("1 + ROLLFORWARD(0, 0, 0)", "ROLLFORWARD(0, 0, 0)", "whole formula"),
        ("x + 1", "x", "depends on itself: x → x"),
        ("circular", "circular", "depends on itself: x → circular → x"),
        ("later", "later", "comes later"),
        ("__import__(cost)", "__import__", "not a function"),
        ("1e13", "1e13", "must be less than"),
        ("(" * 16 + "1" + ")" * 16, "1", "may nest 15 deep"),
        ("1+" * 500 + "1", "1", "limited to 1,000 characters"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_names_the_step_and_the_place(formula, at, message):
    with pytest.raises(BadDefinition) as refusal:
        calculated(step("x", formula), step("later", "1"), step("circular", "x"))
    (fault,) = refusal.value.faults
    assert (fault.step, fault.marked[1]) == ("x", at)
    assert str(fault).startswith(f"Step “x”, character {fault.position}")
    assert message in fault.message


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([row_step("x", "SUM(paid)")], r"as in SUM\(months.paid\)"),
        ([row_step("x", "x + paid")], "For the row above, write PREVIOUS"),
        ([row_step("x", "PREVIOUS(y, 0)"), step("z", "1"), row_step("y", "x")], "listed with it"),
        ([step("paid", "1"), row_step("x", "paid")], "Both a column and a single figure"),
        ([step("x", "1"), step("x", "2")], "earlier step already has this key"),
        ([step("cost", "1")], "An input or a table already has this key"),
        ([step("x", "1", each="month")], "Did you mean “months”"),
        ([step("x", "1", output=False)], "no result"),
        ([step("x", "1", note="Rounded to the cent.")], "no number of decimal places"),
        ([step("x", "ROLLFORWARD(0, 0, 0)")], "consecutive months"),
        ([row_step("x", "ROLLFORWARD(0, 0, 0, 1%)", interest="paid")], "that key is taken"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_steps_that_do_not_fit_together_are_explained(steps, message):
    with pytest.raises(BadDefinition, match=message):
        calculated(*steps)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("paid / used", "Step “x”, for March 2026, character 8 .“used”.: .* which is zero"),
        ("2 ^ 0.5", "whole number from -600 to 600"),
        ("zero ^ 0", "only to a positive power"),
        ("9 ^ 600 ^ 600", "too large"),
        ("PREVIOUS(x, 99) ^ 3", "for March 2026.*too large"),
    ],
)
def test_a_failure_in_calculating_names_the_row(formula, message):
    with pytest.raises(StepFailed, match=message) as failure:
        calculated(step("before", "1"), row_step("x", formula))
    result = failure.value.result
    assert "1" in [result.shown(each) for each in result.paper.steps.values()]


@pytest.mark.parametrize(("rate", "warnings"), [("prime", 0), ("prime / 12", 1), ("tax * 12", 0)])
def test_a_monthly_rate_in_an_account_draws_a_warning(rate, warnings):
    account = row_step("x", f"ROLLFORWARD(cost, paid, 0, {rate})", unit="$")
    found = definition_warnings(definition(account))
    assert ["monthly rate" in each.message for each in found] == [True] * warnings


def test_the_work_of_one_calculation_is_limited():
    months = [
        {"month": f"{2000 + n // 12}-{n % 12 + 1:02}", "paid": 1, "used": 1, "prime": 1}
        for n in range(360)
    ]
    with pytest.raises(StepFailed, match="more than 100,000 operations"):
        calculated(row_step("x", "IF(1, 1, SUM(months.paid))"), months=months)


@pytest.mark.parametrize(
    ("formula", "unit", "warning"),
    [
        ("cost + rate", "$", "This is in $/kWh, but it is combined with a figure that is in $."),
        ("rate + cents", "$/kWh", "Divide it by 100"),
        ("cents * sales", "$", "Divide it by 100"),
        ("rate", "¢/kWh", "Multiply it by 100"),
        ("cost / sales", "$", "The result is in $/kWh, but the step's unit is $."),
        ("cost / sales", "$/MWh", "Multiply it by 1000"),
        ("IF(cost > sales, 1, 0)", "", "compared with"),
        ("MIN(rate, cost)", "$/kWh", "compared with"),
        ("cost * tax / 100", "$", "factor of 100"),
        ("cost * (1 + tax / 100)", "$", "factor of 100"),
        ("cost * tax / 12 / 100", "$", "factor of 100"),
        ("cost * tax%", "$", "factor of 100"),
        ("cost / cost * 100", "%", "factor of 100"),
        ("MIN(tax, 5)", "%", "counts as 500%"),
        ("rate * 100", "$/kWh", "factor of 100"),
        ("cost / 100 / sales", "¢/kWh", "Multiply it by 10000"),
        ("rate + cents / 100", "$/kWh", None),
        ("cents * sales * tax / 100", "$", None),
        ("rate * 100 + cents", "cents per kWh", None),
        ("cost / (sales / 1000)", "$/MWh", None),
        ("MAX(cost * (1 + tax) - SUM(months.paid), 0) / 12", "$/month", None),
        ("cost / (1 + tax) ^ 10", "$", None),
        ("MIN(tax, 5%)", "%", None),
    ],
)
def test_units_that_do_not_agree_draw_a_warning(formula, unit, warning):
    found = [str(each) for each in definition_warnings(definition(step("x", formula, unit=unit)))]
    assert [warning in each for each in found] == [True] if warning else not found, found
