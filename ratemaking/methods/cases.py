"""A case as JSON, and its result as plain data or as a workpaper to read."""

import json
from itertools import groupby
from textwrap import fill
from typing import Any

from common.spreadsheets.text import quoted
from ratemaking.errors import CannotCalculate
from ratemaking.methods.library import method_named
from ratemaking.methods.method import Method
from ratemaking.methods.results import Result
from ratemaking.steps import Source, Step

LARGEST_CASE = 2 * 1024 * 1024
_WIDTH = 100


def calculate_case(content: bytes, filename: str, method: Method | None = None) -> Result:
    """Run a case under `method`, or else under the library's method that it names."""
    case = _parsed(content)
    if method and isinstance(case, dict):
        case.setdefault("method", method.name)
    if not isinstance(case, dict) or not isinstance(case.get("method"), str):
        raise CannotCalculate("A case is an object with a “method” and its “inputs”.")
    method = method or method_named(case["method"])
    if case["method"] != method.name:
        raise CannotCalculate(
            f"The case is for the method {quoted(case['method'])}, "
            f"but the definition's key is “{method.name}”."
        )
    return method.calculate(case.get("inputs"), origin=Source(filename))


def _parsed(content: bytes) -> object:
    if len(content) > LARGEST_CASE:
        raise CannotCalculate("The case is larger than 2 MB.")
    try:
        # A number keeps the digits that were written, and never passes through a float.
        return json.loads(content, parse_float=str, parse_int=str, object_pairs_hook=_once_each)
    except (ValueError, RecursionError) as error:
        raise CannotCalculate(f"The case is not valid JSON: {error}.") from None


def _once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            raise CannotCalculate(f"{quoted(key)} is given twice. Keep one.")
        found[key] = value
    return found


def as_data(result: Result) -> dict[str, Any]:
    """Convert a result to plain data for JSON, with every figure as a string."""
    outputs: dict[str, Any] = {}
    for output in result.outputs:
        level = outputs
        for name in output.path[:-1]:
            level = level.setdefault(name, {})
        level[output.path[-1]] = output.plain
    steps = [_step_data(result, step) for step in result.paper.steps.values()]
    return {"method": result.method, "outputs": outputs, "steps": steps, "notes": result.notes}


def _step_data(result: Result, step: Step) -> dict[str, Any]:
    return {
        "key": step.key,
        "label": step.label,
        "value": f"{step.value:f}",
        "unit": str(result.measures[step.key]),
        "formula": step.formula.format(*(s.label for s in result.paper.inputs_of(step))),
        "worked": result.worked(step),
        "inputs": list(step.inputs),
        "source": str(step.source or ""),
        "note": step.note,
    }


def as_text(result: Result, method: Method | None = None) -> str:
    """Write a result as a plain-text workpaper."""
    method = method or method_named(result.method)
    lines = [method.title, fill(method.rule, _WIDTH)]
    for part, steps in groupby(result.paper.steps.values(), lambda s: result.parts.get(s.key)):
        lines += ["", part or "Steps"]
        for step in steps:
            lines.append(_line(step.label, result.shown(step), result.measures[step.key].words))
            if step.formula:
                working = f"= {result.worked(step)}. {step.note}"
                lines.append(
                    fill(working, _WIDTH, initial_indent=" " * 6, subsequent_indent=" " * 8)
                )
    for part, outputs in groupby(result.outputs, lambda output: output.part):
        lines += ["", f"Result: {part}" if part else "Result"]
        lines += [_line(o.label, o.written, o.measure.words if o.measure else "") for o in outputs]
    return "\n".join([*lines, *(f"\nNote: {note}" for note in result.notes)])


def _line(label: str, figure: str, words: str) -> str:
    return f"  {label:<60} {figure:>18} {words}".rstrip()
