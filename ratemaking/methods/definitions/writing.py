"""Writes a definition as TOML."""

from typing import Any

import msgspec
import tomlkit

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
