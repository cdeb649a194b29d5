"""Reads a definition's TOML into its structure, and explains what does not fit."""

import re
import tomllib
from datetime import date
from typing import Any, TypeVar, get_args

import msgspec

from common.spreadsheets.text import quoted
from common.wording import listed
from ratemaking.methods.definitions.faults import BadDefinition, Fault, suggestion
from ratemaking.methods.definitions.structure import (
    Definition,
    Example,
    ExhibitSpec,
    InputSpec,
    Spec,
    StepSpec,
    TableSpec,
)
from ratemaking.methods.reading import flattened

LARGEST_DEFINITION = 200_000
S = TypeVar("S", bound=Spec)

# The TOML reader's time grows with the square of the parts in a dotted key.
_MOST_DOTS_IN_A_KEY = 20
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = re.compile(rf"\.(?:[ \t]*+{_KEY_PART}[ \t]*+\.){{{_MOST_DOTS_IN_A_KEY}}}")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TYPES = {
    "str": "text in quotation marks",
    "int": "a whole number",
    "int | null": "a whole number",
    "bool": "true or false",
    "bool | str": "true, false or a name in quotation marks",
    "array": "a list in square brackets",
    "object": "a table",
    "object | null": "a table",
}


class _Number(str):
    """A TOML number with the digits that were written, so that it never passes through a float."""


def read_definition(text: str) -> Definition:
    """Read a definition's structure, without checking its names or its formulas."""
    data = _tables(text)
    nested = {
        "inputs": {key: _input(each, f"input {quoted(key)}") for key, each in _at(data, "inputs")},
        "tables": {key: _table(each, f"table {quoted(key)}") for key, each in _at(data, "tables")},
        "steps": [_step(each, number) for number, each in _listed_at(data, "steps")],
        "examples": [_example(each, number) for number, each in _listed_at(data, "examples")],
    }
    return _converted(Definition, data | nested, "")


def _tables(text: str) -> dict[str, Any]:
    if len(text) > LARGEST_DEFINITION:
        raise BadDefinition(Fault(f"The text exceeds {LARGEST_DEFINITION:,} characters."))
    if found := _LONG_KEY.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise BadDefinition(Fault("This key has too many parts.", where=f"line {line}"))
    try:
        return tomllib.loads(text.removeprefix("\ufeff"), parse_float=_Number)
    except tomllib.TOMLDecodeError as error:
        raise BadDefinition(_not_toml(str(error), text)) from None
    except (RecursionError, ValueError):
        words = "The definition nests too deeply, or has a number that is too long."
        raise BadDefinition(Fault(words)) from None


def _not_toml(error: str, text: str) -> Fault:
    reason, _, place = error.rpartition(" (at ")
    number = re.match(r"line (\d+)", place)
    line = text.split("\n")[int(number[1]) - 1].strip() if number else ""
    if re.search("overwrite|twice|Duplicate", reason):
        words = f"{quoted(line) if line else 'The last line'} repeats a key. Keep one of the two."
    elif re.search("[“”]", line):
        words = f'{quoted(line)} is not valid TOML. Put text between straight quotation marks (").'
    else:
        words = f"{quoted(line) if line else 'This'} is not valid TOML. {reason[:200]}."
    return Fault(words, where=place.rstrip(")"))


def _at(data: dict[str, Any], key: str, where: str = "") -> list[tuple[str, Any]]:
    if not isinstance(table := data.get(key, {}), dict):
        raise BadDefinition(Fault(f"“{key}” must be a table of names.", where=where))
    return list(table.items())


def _listed_at(data: dict[str, Any], key: str) -> list[tuple[int, Any]]:
    if not isinstance(items := data.get(key, []), list):
        raise BadDefinition(Fault(f"Begin each of the {key} with the line [[{key}]]."))
    return list(enumerate(items, 1))


def _input(data: Any, where: str) -> InputSpec:
    _require_table(data, where)
    figures = {key: _text(data[key]) for key in ("default", "usual") if key in data}
    return _converted(InputSpec, data | figures, where)


def _table(data: Any, where: str) -> TableSpec:
    _require_table(data, where)
    columns = _at(data, "columns", where)
    nested: dict[str, Any] = {
        "columns": {key: _input(each, f"{where}, column {quoted(key)}") for key, each in columns}
    }
    if "exhibit" in data:
        _require_table(data["exhibit"], place := f"the exhibit of {where}")
        nested["exhibit"] = _converted(ExhibitSpec, data["exhibit"], place)
    return _converted(TableSpec, data | nested, where)


def _step(data: Any, number: int) -> StepSpec:
    _require_table(data, f"step {number}")
    key = data.get("key")
    return _converted(StepSpec, data, f"step {number}", key if isinstance(key, str) else "")


def _example(data: Any, number: int) -> Example:
    _require_table(data, where := f"example {number}")
    inputs = {
        key: [_row(row, where) for row in each] if isinstance(each, list) else _text(each)
        for key, each in _at(data, "inputs", where)
    }
    expected = _row(flattened(dict(_at(data, "expected", where))), where)
    whole = {"title": f"Example {number}", **data, "inputs": inputs, "expected": expected}
    return _converted(Example, whole, where)


def _row(data: Any, where: str) -> dict[str, Any]:
    _require_table(data, f"a row of {where}")
    return {key: _text(each) for key, each in data.items()}


def _text(value: Any) -> Any:
    if isinstance(value, _Number):
        return value.replace("_", "")
    # Python refuses to write out a very long number, which hexadecimal digits can give.
    is_number = type(value) is int and value.bit_length() < 200
    return str(value) if is_number or isinstance(value, date) else value


def _require_table(data: Any, where: str) -> None:
    if not isinstance(data, dict):
        raise BadDefinition(Fault("This must be a table, such as { label = … }.", where=where))


def _converted(kind: type[S], data: dict[str, Any], where: str, step: str = "") -> S:
    known = kind.__struct_fields__
    for key, value in data.items():
        if key in known and _has_controls(value):
            raise BadDefinition(Fault(f"“{key}” has a control character. Remove it.", step, where))
        if key not in known:
            hint = suggestion(key, known) or f" The settings here are {listed(known)}."
            raise BadDefinition(Fault(f"{quoted(key)} is not a setting.{hint}", step, where))
    try:
        return msgspec.convert(data, kind)
    except msgspec.ValidationError as error:
        raise BadDefinition(Fault(_explained(kind, str(error)), step, where)) from None


def _has_controls(value: Any, depth: int = 3) -> bool:
    """TOML can spell out characters that no database or workbook will hold."""
    if isinstance(value, dict | list) and depth:
        parts = [*value, *value.values()] if isinstance(value, dict) else value
        return any(_has_controls(part, depth - 1) for part in parts)
    return isinstance(value, str) and bool(_CONTROL.search(value))


def _explained(kind: type[Spec], error: str) -> str:
    if missing := re.match(r"Object missing required field `(\w+)`", error):
        return f"“{missing[1]}” is missing."
    found = re.search(r" - at `\$\.(\w+)(\[)?[^`]*`$", error)
    if not found:
        return f"This cannot be read: {error[:200]}."
    name = f"An entry of “{found[1]}”" if found[2] else f"“{found[1]}”"
    if error.startswith("Invalid enum"):
        choices = next(f.type for f in msgspec.structs.fields(kind) if f.name == found[1])
        return f"{name} must be one of {listed(map(quoted, get_args(choices)))}."
    if limit := re.match(r"Expected `(\w+)` (of length )?([<>])= (\d+)", error):
        if not limit[2]:
            return f"{name} must be at {'most' if limit[3] == '<' else 'least'} {limit[4]}."
        things = "characters" if limit[1] == "str" else "entries"
        most = f"may have at most {int(limit[4]):,} {things}"
        return f"{name} {most if limit[3] == '<' else 'cannot be empty'}."
    wanted = error.partition("`")[2].partition("`")[0]
    return f"{name} must be {_TYPES.get(wanted, 'a figure or a list of rows')}."
