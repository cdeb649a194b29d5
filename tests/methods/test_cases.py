"""Every case file, through the command that other programs call."""

import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from ratemaking.methods.library import methods
from tests.methods.cases import CASES


def calculate(path, *options):
    out = StringIO()
    call_command("calculate", str(path), *options, stdout=out)
    return out.getvalue()


def assert_holds(outputs, expected):
    for key, value in expected.items():
        if isinstance(value, dict):
            assert_holds(outputs[key], value)
        else:
            assert outputs[key] == value, key


@pytest.mark.parametrize("path", sorted(CASES.glob("*.json")), ids=lambda path: path.stem)
def test_a_case_gives_what_is_expected(path):
    printed = json.loads(calculate(path, "--json"))
    assert_holds(printed["outputs"], json.loads(path.read_text())["expected"])
    earlier = set()
    for step in printed["steps"]:
        assert bool(step["source"]) != bool(step["formula"])
        assert set(step["inputs"]) <= earlier
        earlier.add(step["key"])


def test_every_method_has_a_case():
    assert {path.stem for path in CASES.glob("*.json")} == set(methods())


def test_the_workpaper_shows_the_working():
    assert "= 1.5 × $0.76775 + $0.00266. Rounded to five" in calculate(
        CASES / "standby_charge.json"
    )


def test_json_numbers_keep_their_digits(tmp_path):
    path = tmp_path / "case.json"
    path.write_text(
        '{"method": "buy_back_rate", "inputs": {"share": 0.5, "lowest_incremental_cost": 1,'
        ' "adjusted_procurement_charge": 2.0001e-1}}'
    )
    assert json.loads(calculate(path, "--json"))["outputs"] == {"rate": "0.10001"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("{", "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        ("[]", "“method”"),
        ('{"method": "tithe"}', "no method “tithe”"),
        ('{"method": "buy_back_rate"}', "inputs must be an object"),
        ('{"method": "buy_back_rate", "inputs": {"share": NaN}}', "share: .* not a number"),
        ('{"method": "buy_back_rate", "inputs": {"share": 1, "share": 0}}', "given twice"),
        (" " * 3_000_000, "larger than 2 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refused_case_exits_with_2(tmp_path, content, message):
    path = tmp_path / "case.json"
    path.write_text(content)
    with pytest.raises(CommandError, match=message) as refusal:
        calculate(path)
    assert refusal.value.returncode == 2
