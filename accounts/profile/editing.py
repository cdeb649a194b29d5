"""Changing some settings of a profile's text, while the rest keeps its comments and layout."""

import tomllib
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from enum import Enum
from typing import Any

import msgspec
import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable

# New values by dotted key, such as "panel.size". None removes a setting.
Changes = Mapping[str, Any]

# Keys whose tables are written under headings of their own, at the top of the file or one below.
_HEADED_DEPTH = 2
_LINE = 100


def edited(text: str, changes: Changes) -> str:
    """Return the profile's text with the changes made. The result is not checked."""
    wanted = tomllib.loads(text)
    for dotted, value in changes.items():
        *tables, key = dotted.split(".")
        table = wanted
        for name in tables:
            table = table.get(name, {}) if value is None else table.setdefault(name, {})
        if value is None:
            table.pop(key, None)
        else:
            table[key] = plain(value)
    with suppress(TOMLKitError, tomllib.TOMLDecodeError):
        _conform(document := tomlkit.parse(text), wanted, depth=1)
        if tomllib.loads(revised := tomlkit.dumps(document)) == wanted:
            return revised
    # Some layouts cannot be edited in place. The settings matter more than the comments.
    return tomlkit.dumps(wanted)


def plain(value: Any) -> Any:
    """Convert a value to what TOML holds, leaving out a table's settings that have defaults."""
    match value:
        case msgspec.Struct():
            settings = ((each, getattr(value, each.name)) for each in msgspec.structs.fields(value))
            return plain({each.encode_name: own for each, own in settings if own != each.default})
        case Mapping():
            return {key: plain(own) for key, own in value.items() if own is not None}
        case list() | tuple():
            return [plain(each) for each in value]
        case Enum():
            return value.value
        case Decimal():
            return str(value)
        case str() | int() | float() | date() | time():
            return value
    return plain(msgspec.to_builtins(value, builtin_types=(date, time)))


def _conform(table: Any, wanted: Mapping[str, Any], depth: int) -> None:
    for key in [key for key in table if key not in wanted]:
        del table[key]
    headed = depth <= _HEADED_DEPTH and not isinstance(table, InlineTable)
    for key, value in wanted.items():
        old = table.get(key)
        if _unwrapped(old) == value:
            continue
        if isinstance(old, MutableMapping) and isinstance(value, dict):
            _conform(old, value, depth + 1)
        elif isinstance(old, AoT) and _are_tables(value):
            _conform_list(old, value)
        elif headed and isinstance(value, dict):
            table[key] = _table(value, depth + 1)
        elif headed and old is None and _are_tables(value) and (depth == 1 or _is_long(value)):
            table[key] = AoT([_table(each, _HEADED_DEPTH + 1) for each in value])
        else:
            table[key] = _inline(value)


def _conform_list(tables: AoT, wanted: list[dict[str, Any]]) -> None:
    """A table that is taken out takes its own comments with it, and not its neighbor's."""
    if all("key" in each for each in wanted):
        keys = [each["key"] for each in wanted]
        for index in reversed(range(len(tables))):
            if tables[index].get("key") not in keys:
                del tables[index]
    while len(tables) > len(wanted):
        del tables[-1]
    for index, each in enumerate(wanted):
        if index < len(tables):
            _conform(tables[index], each, _HEADED_DEPTH + 1)
        else:
            tables.append(_table(each, _HEADED_DEPTH + 1))


def _table(values: Mapping[str, Any], depth: int) -> Any:
    _conform(table := tomlkit.table(), values, depth)
    return table


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(own) for key, own in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(_inline(each) for each in value)
        return array.multiline(len(value) > 1 and _are_tables(value))
    if isinstance(value, str) and "\n" in value.strip() and not value.startswith("\n"):
        return tomlkit.string(value, multiline=True)
    return value


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _is_long(tables: list[dict[str, Any]]) -> bool:
    return any(len(_inline(each).as_string()) > _LINE for each in tables)


def _unwrapped(item: Any) -> Any:
    return item.unwrap() if hasattr(item, "unwrap") else item
