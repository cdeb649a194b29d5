import json
import os
import subprocess
import sys

import pytest

from demo.tennessee.published import CASES
from tests.site import ROOT

AS_SAVED = ROOT / "tests" / "cases" / "as-saved"


def recalculate(ledger, year, *options):
    case = CASES / f"aca-{year}"
    command = [sys.executable, ROOT / "manage.py", "recalculate", ledger]
    command += ["--prime", case / "prime.csv", "--tariff", case / "tariff.csv", *options]
    # The database named here does not exist, and none is needed.
    env = os.environ | {"DATABASE_URL": "sqlite:////nonexistent/none.sqlite3"}
    env["DJANGO_SETTINGS_MODULE"] = "config.settings"
    return subprocess.run(command, env=env, capture_output=True, text=True)


def only_keys_of(expected, actual):
    if isinstance(expected, dict):
        return {key: only_keys_of(value, actual[key]) for key, value in expected.items()}
    if isinstance(expected, list):
        return [only_keys_of(*pair) for pair in zip(expected, actual, strict=True)]
    return actual


@pytest.mark.parametrize("year", [2015, 2017])
def test_a_published_audit_is_reproduced(year):
    done = recalculate(CASES / f"aca-{year}" / "ledger.csv", year, "--json")
    expected = json.loads((CASES / f"aca-{year}" / "expected.json").read_text())
    assert done.returncode == 0
    assert only_keys_of(expected, json.loads(done.stdout)) == expected


def test_the_default_is_a_table():
    table = " ".join(recalculate(AS_SAVED / "same" / "formulas.xlsx", 2017).stdout.split())
    assert "Ending balance (3,235.53) (3,295.22) (59.69)" in table
    assert "Net of all findings: ($75.48), owed to customers" in table


@pytest.mark.parametrize(
    ("ledger", "year", "words"),
    [
        (AS_SAVED / "refused" / "text-in-amount.csv", 2017, "row 6, column G"),
        (AS_SAVED / "absent.csv", 2017, "absent.csv: No such file"),
        (CASES / "aca-2017" / "ledger.csv", 2015, "no prime rate for September 2016"),
    ],
)
def test_refused_input_exits_with_2(ledger, year, words):
    done = recalculate(ledger, year, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
