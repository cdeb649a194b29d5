"""Definitions as files: reading and writing them, their examples, the library and the command."""

import json
import re
from contextlib import nullcontext, suppress
from io import StringIO
from random import Random

import pytest
from django.core.management import CommandError, call_command
from msgspec.structs import replace

from common.spreadsheets import TableError
from ratemaking.errors import CannotCalculate
from ratemaking.methods.definitions import (
    FUNCTIONS,
    BadDefinition,
    Example,
    check_examples,
    defined_method,
    definition_as_toml,
    definition_warnings,
    method_from_toml,
    parse_definition,
)
from ratemaking.methods.library import definition_text, definitions, methods
from ratemaking.methods.tables import read_rows
from ratemaking.methods.workbook import method_workbook
from tests.methods.cases import CASES, inputs_of
from tests.methods.defined import FUEL, INPUTS, UNITS, definition, random_formula, row_step

TEXT = FUEL.read_text(encoding="utf-8")
CASE = json.loads(FUEL.with_suffix(".json").read_text())


def calculate(folder, text, *options):
    (path := folder / "rider.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
    out, err = StringIO(), StringIO()
    case = str(FUEL.with_suffix(".json"))
    call_command("calculate", case, "--definition", str(path), *options, stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def test_the_command_runs_a_definition_and_shows_its_warnings(tmp_path):
    out, err = calculate(tmp_path, "\ufeff" + TEXT.replace("\n", "\r\n"), "--json")
    assert (json.loads(out)["outputs"], err) == (CASE["expected"], "")
    out, err = calculate(tmp_path, TEXT.replace("- base_cost, cap", "+ carried, cap"))
    assert out.startswith("Fuel adjustment clause\n")
    assert "Warning: rider.toml: Step “factor”, character 17 (“carried”): This is in $," in err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "places = 6",
            "place = 6",
            "Step “unit_cost”: “place” is not a setting. Did you mean “places”",
        ),
        ("places = 6", 'places = "six"', "“places” must be a whole number"),
        ("places = 6", "places = 60", "“places” must be at most 10"),
        ("places = 6", "places = 6\nplaces = 5", r"Line \d+.*“places = 5” repeats a key"),
        ('label = "Fuel cost"\n', "", "Step “cost”: “label” is missing"),
        ('"Months"', "“Months”", "straight quotation marks"),
        ('type = "month"', 'type = "monthly"', "column “month”: “type” must be one of"),
        (', type = "month"', "", "first column names the rows"),
        ('"$/kWh" }', '"$/kWh", default = "a lot" }', "The default is “a lot”"),
        ('"Fuel cost"', '"Fuel\\u0000cost"', "“label” has a control character"),
        ("cap = {", "Cap = {", "Input “Cap”: A key begins with a lowercase letter"),
        ("[inputs]", "[input]", "Did you mean “inputs”"),
        ("[inputs]", "x = " + "[" * 9000, "nests too deeply"),
        ("[inputs]", "a." * 9000 + "b = 1", "too many parts"),
        ("[inputs]", "#" * 200_000, "200,000 characters"),
        ('"fuel_adjustment"', '"other"', "the definition's key is “other”"),
        ("/ SUM(months.sales)", "/ (cap - cap)", "Step “unit_cost”, character 33.* is zero"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refused_definition_exits_with_2(tmp_path, old, new, message):
    with pytest.raises(CommandError, match=message) as refusal:
        calculate(tmp_path, TEXT.replace(old, new))
    assert refusal.value.returncode == 2


def test_a_definition_in_another_encoding_is_refused(tmp_path):
    with pytest.raises(CommandError, match="UTF-8"):
        calculate(tmp_path, TEXT.encode("utf-16"))


@pytest.mark.parametrize("key", definitions())
def test_each_definition_of_the_library_is_sound(key):
    own = parse_definition(definition_text(key))
    assert (own.key, definition_warnings(own)) == (key, [])
    assert [outcome.problems for outcome in check_examples(own)] == [()]
    assert parse_definition(definition_as_toml(own)) == own
    assert own.industries


@pytest.mark.parametrize("key", [key for key, method in methods().items() if method.outputs])
def test_a_method_reports_the_outputs_that_it_declares(key):
    declared = {item.key: getattr(item, "measure", None) for item in methods()[key].outputs}
    reported = {
        each.key if each.key in declared else ".".join([*each.path[:-1], "*"]): each.measure
        for each in methods()[key].calculate(inputs_of(key)).outputs
    }
    assert reported == declared


def test_an_example_is_saved_with_the_text_and_holds_the_method_to_its_figures():
    outputs = method_from_toml(TEXT).calculate(CASE["inputs"]).plain_outputs
    example = Example('A "hot" summer', CASE["inputs"], outputs)
    text = definition_as_toml(replace(parse_definition(TEXT), examples=(example,)))

    def problems(**changes):
        saved = parse_definition(text)
        (outcome,) = check_examples(replace(saved, examples=(replace(*saved.examples, **changes),)))
        return " ".join(outcome.problems)

    assert not problems()
    assert not problems(
        expected={"factor": "0.005", "deferred": "301920.65", "unit_cost": "0.032203"}
    )
    assert "comes to 0.00500, but the example expects 0.006" in problems(
        expected={"factor": "0.006"}
    )
    assert "has no expected result for Deferred" in problems(expected={"factor": "0.005"})
    assert "Did you mean “factor”" in problems(expected={"facter": "0.005"})
    assert "is missing" in problems(inputs={}) and ": " not in problems(inputs={})


def test_an_upload_in_another_unit_is_not_taken_for_the_definitions_own():
    table = method_from_toml(TEXT)["months"]
    content = "Month,Fuel burned,Purchased power,Sales ({})\nJuly 2026,10.00,5.00,1200\n"
    assert (
        read_rows(table, content.format("kWh").encode(), "a.csv").inputs["months"][0]["sales"]
        == "1200"
    )
    with pytest.raises(TableError, match="another unit"):
        read_rows(table, content.format("MWh").encode(), "a.csv")


@pytest.mark.parametrize(
    ("unit", "heading", "figure"),
    [
        ("$/kWh", "$/MWh", "0.025"),
        ("¢/kWh", "¢/kWh", "25"),
        ("kgal", "kgal", "25"),
        ("degree days", "degree days", "25"),
        ("¢/kWh", "$/kWh", None),
        ("kgal", "gallons", None),
    ],
)
def test_a_heading_may_name_the_columns_unit(unit, heading, figure):
    text = TEXT.replace('"Sales", unit = "kWh"', f'"Sales", unit = "{unit}"')
    content = f"Month,Fuel burned,Purchased power,Sales ({heading})\nJuly 2026,1,1,25\n".encode()
    with nullcontext() if figure else pytest.raises(TableError):
        read = read_rows(method_from_toml(text)["months"], content, "a.csv")
        assert read.inputs["months"][0]["sales"] == figure


def test_the_reference_covers_every_function_and_its_example_passes():
    manual = (CASES.parents[2] / "docs" / "formulas.md").read_text(encoding="utf-8")
    assert [name for name in FUNCTIONS if f"`{name}(" not in manual] == []
    example = parse_definition(re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)[0])
    assert [outcome.passed for outcome in check_examples(example)] == [True]


def damaged(random, text):
    pieces = [*"()[]{},.=^%-\"'\n\\\0 ", "9" * 30, "1e99", "é", "\ud800", "true", "PREVIOUS(", "x"]
    for _ in range(random.randint(1, 3)):
        at, start = random.randrange(len(text) + 1), random.randrange(len(text) + 1)
        piece = random.choice([random.choice(pieces), text[start : start + 12], ""])
        text = text[:at] + piece + text[at + random.choice([0, 0, 1, 5]) :]
    return text


def test_damaged_formulas_and_files_are_refused_or_run_but_never_crash():
    random, ran = Random(18), 0
    for number in range(800):
        with suppress(CannotCalculate):
            if number % 5:
                formula = random_formula(random, [*UNITS, "paid"], ["months.used"], ["x"], depth=3)
                own, inputs = definition(row_step("x", damaged(random, formula), unit="$")), INPUTS
            else:
                own, inputs = parse_definition(damaged(random, TEXT)), CASE["inputs"]
            definition_warnings(own)
            result = defined_method(own).calculate(inputs)
            ran += 1
            if ran % 10 == 0:
                method_workbook(result, "Trial")
    assert 30 < ran < 600


def test_a_fault_can_always_be_written_out():
    with pytest.raises(BadDefinition) as refusal:
        defined_method(definition(row_step("x", "1 + \ud800")))
    assert b"U+D800" in str(refusal.value).encode()
