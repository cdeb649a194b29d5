"""Writes a definition as TOML, and edits the worked examples in its text."""

from typing import Any

import msgspec
import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from ratemaking.methods.definitions.faults import BadDefinition
from ratemaking.methods.definitions.reading import read_definition
from ratemaking.methods.definitions.structure import Definition, Example


def definition_as_toml(definition: Definition) -> str:
    """Write a definition so that `read_definition` reads it back unchanged."""
    data = msgspec.to_builtins(definition)
    for table in (data, *data.get("tables", {}).values()):
        for name in {"inputs", "columns"} & table.keys():
            table[name] = {key: _inline(each) for key, each in table[name].items()}
    if definition.examples:
        data["examples"] = [_example_table(each) for each in definition.examples]
    if definition.steps:
        data["steps"] = list(data["steps"])
    return tomlkit.dumps(data)


def with_example(text: str, example: Example) -> str:
    """Add a worked example to a definition's text, and keep its comments."""
    before = read_definition(text)
    after = msgspec.structs.replace(before, examples=(*before.examples, example))
    added = tomlkit.dumps({"examples": [_example_table(example)]})
    return _as_edited(f"{text.rstrip()}\n\n{added}", after)


def without_example(text: str, index: int) -> str:
    """Remove a worked example, counted from 0, from a definition's text, and keep its comments."""
    before = read_definition(text)
    kept = tuple(each for number, each in enumerate(before.examples) if number != index)
    try:
        document = tomlkit.parse(text)
    except TOMLKitError:
        document = tomlkit.document()
    if isinstance(examples := document.get("examples"), AoT) and 0 <= index < len(examples):
        del examples[index]
        if not examples:
            del document["examples"]
    return _as_edited(tomlkit.dumps(document), msgspec.structs.replace(before, examples=kept))


def _as_edited(text: str, meant: Definition) -> str:
    """Where the author's layout does not allow the edit, the definition is written afresh."""
    try:
        if read_definition(text) == meant:
            return text
    except BadDefinition:
        pass
    read_definition(text := definition_as_toml(meant))
    return text


def _inline(data: dict[str, Any]) -> Any:
    table = tomlkit.inline_table()
    table.update(data)
    return table


def _example_table(example: Example) -> dict[str, Any]:
    inputs: dict[str, Any] = dict(example.inputs)
    for key, rows in example.inputs.items():
        if isinstance(rows, list):
            inputs[key] = tomlkit.array().multiline(True)
            inputs[key].extend(map(_inline, rows))
    return {"title": example.title, "inputs": inputs, "expected": example.expected}
