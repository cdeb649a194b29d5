"""Methods' workbooks, recalculated by LibreOffice."""

import io
import re
from decimal import Decimal
from random import Random

import openpyxl
import pytest

from ratemaking.methods.definitions import StepFailed, defined_method
from ratemaking.methods.library import methods
from ratemaking.methods.workbook import method_workbook
from ratemaking.methods.working import says_rounded
from tests.methods.cases import inputs_of
from tests.methods.defined import COLUMNS, INPUTS, UNITS, definition, random_formula, row_step, step
from tests.spreadsheets.formula_books import saved_by_libreoffice

SEED = 18
FORMULAS = 120
SINGLES = [*UNITS]
WHOLE_COLUMNS = [f"months.{key}" for key in COLUMNS]
CHANGES = {"cost": "987.6543", "tax": "5.125", "sales": "41000.5"}


def calculated(steps, inputs=INPUTS):
    return defined_method(definition(*steps)).calculate(inputs)


def random_steps(random, count):
    """Steps that read one another, less any that divide by zero or outgrow a double's digits."""
    steps, singles, in_row = [], [*SINGLES], [*COLUMNS]
    while len(steps) < count:
        key, each = f"s{len(steps)}", random.random() < 0.3
        names, columns = singles + in_row * each, [f"months.{name}" for name in in_row]
        formula = random_formula(random, names, columns, [*in_row, key] * each, depth=3)
        more = {
            "places": random.choice([None, 0, 2, 2, 5, 6]),
            "unit": random.choice(["", "$", "%"]),
        }
        trial = [*steps, (row_step if each else step)(key, formula, **more)]
        try:
            results = [calculated(trial), calculated(trial, INPUTS | CHANGES)]
        except StepFailed:
            continue
        if all(abs(s.value) < 10**6 for result in results for s in result.paper.steps.values()):
            steps = trial
            (in_row if each else singles).append(key)
    return steps


def without_results(result, changes=None):
    """openpyxl drops every stored result, so LibreOffice has to compute each one."""
    book = openpyxl.load_workbook(io.BytesIO(method_workbook(result, "Trial")))
    for row in book["Steps"].iter_rows(min_row=2):
        assert isinstance(row[1].value, str) == bool(result.paper[row[5].value].formula)
        if row[5].value in (changes or {}):
            row[1].value = float(changes[row[5].value])
    return book


def as_typed(formula):
    """The formula itself, for LibreOffice to parse, with each name as a number or an array."""

    def figure(found):
        table, key = found[1], found[2]
        sign = "/100" if "%" in (COLUMNS if table else UNITS)[key] else ""
        if not table:
            return f"({INPUTS[key]}{sign})"
        return (
            "{"
            + ";".join(str(Decimal(r[key]) / (100 if sign else 1)) for r in INPUTS["months"])
            + "}"
        )

    formula = re.sub(r"FIRST\((.*?)\)", r"INDEX(\1,1)", formula)
    formula = re.sub(r"LAST\((.*?)\)", r"INDEX(\1,5)", formula)
    return "=" + re.sub(r"(months\.)?([a-z]+)", figure, formula)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """Each result beside its values from LibreOffice. One workbook holds all, so it opens once."""
    random, trials = Random(SEED), {}
    for name, method in methods().items():
        result = method.calculate(inputs_of(name))
        trials[name] = result, without_results(result)
    for number in range(FORMULAS // 8):
        steps = random_steps(random, 8)
        result = calculated(steps)
        if number % 2:
            trials[f"changed {number}"] = (
                calculated(steps, INPUTS | CHANGES),
                without_results(result, CHANGES),
            )
        else:
            trials[f"random {number}"] = result, without_results(result)
    accounts = [
        row_step(kind, "ROLLFORWARD(cost * 2, paid, used * rate, prime + 1%)", compounding=kind)
        for kind in ("monthly", "quarterly", "simple")
    ]
    trials["accounts"] = (result := calculated(accounts)), without_results(result)
    whole, typed = openpyxl.Workbook(), {}
    for number, (_, book) in enumerate(trials.values()):
        sheet = whole.create_sheet(str(number))
        for row in book["Steps"].values:
            sheet.append([row[5], row[1]])
    while len(typed) < FORMULAS:
        formula = random_formula(random, SINGLES, WHOLE_COLUMNS, depth=3)
        try:
            typed[formula] = calculated([step("x", formula)])["x"]
        except StepFailed:
            continue
    for formula in typed:
        whole.active.append([as_typed(formula)])
    whole.save(data := io.BytesIO())
    trials["variance_account"][1].save(one := io.BytesIO())
    books = {"all": data.getvalue(), "one": one.getvalue()}
    saved = saved_by_libreoffice(tmp_path_factory.mktemp("live"), books, ["xlsx"])
    whole, one = (openpyxl.load_workbook(io.BytesIO(b), data_only=True) for b in saved.values())
    values = {
        name: (result, dict(whole[str(number)].values))
        for number, (name, (result, _)) in enumerate(trials.items())
    }
    return values, list(zip(typed.items(), whole.worksheets[0].values, strict=True)), one


def test_every_step_of_the_library_and_of_random_formulas_comes_out_the_same(recalculated):
    for name, (result, values) in recalculated[0].items():
        for key, each in result.paper.steps.items():
            where = f"{name}, {key}: {result.worked(each)}"
            if says_rounded(each.note):
                assert Decimal(str(values[key])) == each.value, where
            else:
                assert values[key] == pytest.approx(float(each.value), rel=1e-11, abs=1e-9), where


def test_a_formula_means_what_libreoffice_takes_it_to_mean(recalculated):
    for (formula, ours), (theirs,) in recalculated[1]:
        assert float(theirs) == pytest.approx(float(ours), rel=1e-11, abs=1e-9), formula


def test_the_summary_and_the_tables_follow_the_steps(recalculated):
    book = recalculated[2]
    assert ("Closing balance", -14900000, "$") in book["Summary"].values
    assert list(book["Purchased gas variance account"].values)[4][-1] == -14900000
