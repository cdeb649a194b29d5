"""The case files, and running a method on a changed copy of one."""

import json
from pathlib import Path

from ratemaking.methods.cases import as_data
from ratemaking.methods.library import method_named

CASES = Path(__file__).parents[1] / "cases" / "methods"


def inputs_of(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))["inputs"]


def outputs(name, **changes):
    return as_data(method_named(name).calculate(inputs_of(name) | changes))["outputs"]
