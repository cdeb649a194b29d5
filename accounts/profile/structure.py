"""Finding every unknown key, missing key and wrong value in a profile's data.

msgspec stops at the first error, and words it for programmers. So this walks the same annotations,
and has msgspec judge each part by itself.
"""

import re
from collections.abc import Iterator
from dataclasses import is_dataclass
from datetime import date, datetime, time
from difflib import get_close_matches
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

import msgspec
from msgspec import inspect

from accounts.profile.faults import Fault, Place, named, settings_in
from common.wording import counted, full_stop, listed

_KINDS: dict[type, str] = {
    inspect.BoolType: "true or false, without quotation marks",
    inspect.DateType: "a date without quotation marks, such as 2027-03-26",
    inspect.TimeType: "a time without quotation marks, such as 17:00:00",
    inspect.DecimalType: 'a number, such as "0.25"',
    inspect.DictType: "a table of settings",
    inspect.StructType: "a table of settings",
    inspect.DataclassType: "a table of settings",
}
# How each part of a pattern's list of characters is described.
_CHARACTERS = {
    "A-Z": "capital letters",
    "a-z": "lowercase letters",
    "0-9": "digits",
    "{}": "fields in braces",
    ".": "periods",
    "/": "slashes",
    " ": "spaces",
    "_": "underscores",
    "-]": "hyphens",
}


def converted(value: Any, annotation: Any) -> Any:
    """Convert TOML data as `msgspec.toml.decode` does."""
    return msgspec.convert(value, annotation, builtin_types=(datetime, date, time), str_keys=True)


def faults_of_structure(value: Any, annotation: Any, place: Place = ()) -> Iterator[Fault]:
    """List what keeps `value` from being of this type."""
    bare, inner = _bare(annotation), []
    if _is_table(bare) and isinstance(value, dict):
        inner = list(_faults_in_table(value, bare, place))
    elif get_origin(bare) is tuple and isinstance(value, list):
        for index, each in enumerate(value):
            inner += faults_of_structure(each, get_args(bare)[0], (*place, index))
    elif get_origin(bare) is dict and isinstance(value, dict):
        for key, each in value.items():
            inner += faults_of_structure(each, get_args(bare)[1], (*place, key))
    yield from inner
    if inner:
        return
    try:
        converted(value, annotation)
    except msgspec.ValidationError as error:
        if _is_table(bare) and isinstance(value, dict):
            yield _broken_rule(str(error.__cause__ or error), value, place)
        else:
            subject = f"Each item of {named(place)}" if isinstance(place[-1], int) else named(place)
            wanted = _wanted(inspect.type_info(annotation), value)
            yield Fault(place, f"{subject} must be {wanted}. Here it is {_shown(value)}.")


def _faults_in_table(table: dict[str, Any], kind: type, place: Place) -> Iterator[Fault]:
    declared, required = _keys_of(kind)
    where = f"of {named(place)}" if place else "at the top of the profile"
    unused = [key for key in declared if key not in table]
    meant = set()
    for key, value in table.items():
        if key in declared:
            yield from faults_of_structure(value, declared[key], (*place, key))
            continue
        nearest = get_close_matches(key.lower(), unused, n=1, cutoff=0.5)
        nearest = nearest or get_close_matches(key.lower(), declared, n=1, cutoff=0.8)
        meant |= set(nearest)
        advice = (
            f"Did you mean “{nearest[0]}”?" if nearest else f"The settings are {listed(declared)}."
        )
        yield Fault((*place, key), f"“{key[:60]}” is not a setting {where}. {advice}")
    for key in unused:
        if key in required and key not in meant:
            yield Fault(place, f"The setting “{key}” {where} is missing.")


def _broken_rule(words: str, table: dict[str, Any], place: Place) -> Fault:
    """Locate a table's own error by the value that it quotes, or else by the key it names."""
    settings = list(settings_in(table, place))
    quoted = reversed(re.findall("“(.*?)”", words))
    by_value = [at for each in quoted for at, value in reversed(settings) if str(value) == each]
    by_key = [(*place, word) for word in re.findall(r"\w+", words) if word in table]
    begins_with_key = "_" in words.partition(" ")[0]
    sentence = words if begins_with_key else words[0].upper() + words[1:]
    return Fault([*by_value, *by_key, place][0], full_stop(sentence))


@cache
def _keys_of(kind: type) -> tuple[dict[str, Any], set[str]]:
    """Give each key's annotation, and the keys that are required."""
    info, hints = inspect.type_info(kind), get_type_hints(kind, include_extras=True)
    assert isinstance(info, inspect.StructType | inspect.DataclassType)
    declared = {each.encode_name: hints[each.name] for each in info.fields}
    return declared, {each.encode_name for each in info.fields if each.required}


def _bare(annotation: Any) -> Any:
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return _bare(next(each for each in get_args(annotation) if each is not NoneType))
    return annotation


def _is_table(kind: Any) -> bool:
    return isinstance(kind, type) and (issubclass(kind, msgspec.Struct) or is_dataclass(kind))


def _wanted(info: inspect.Type, value: Any) -> str:
    match info:
        case inspect.Metadata():
            return _wanted(info.type, value)
        case inspect.UnionType():
            kinds = (each for each in info.types if not isinstance(each, inspect.NoneType))
            return " or ".join(_wanted(each, value) for each in kinds)
        case inspect.IntType() if type(value) is int:
            return f"a whole number{_bounds(info.ge, info.le)}"
        case inspect.IntType():
            return "a whole number, without quotation marks"
        case inspect.StrType() if isinstance(value, str):
            return _text_wanted(info)
        case inspect.StrType():
            return "text in quotation marks"
        case inspect.VarTupleType() if isinstance(value, list):
            return f"a list with a number of items{_bounds(info.min_length, info.max_length)}"
        case inspect.VarTupleType():
            return "a list in square brackets, or tables under headings in double brackets"
        case inspect.LiteralType():
            return f"one of {listed(map(_shown, info.values))}"
        case inspect.EnumType():
            return f"one of {listed(_shown(each.value) for each in info.cls)}"
    return _KINDS.get(type(info), "another kind of value")


def _text_wanted(info: inspect.StrType) -> str:
    pattern, most = info.pattern or "", info.max_length
    if repeats := re.search(r"\]\{(\d+),(\d+)\}", pattern):
        most = int(repeats[2]) + pattern.count("[") - 1
    allowed = [words for part, words in _CHARACTERS.items() if part in pattern]
    length = f"1 to {most}" if pattern or info.min_length else f"at most {most}"
    words = f"text of {length} characters" if most else "text that is not blank"
    return f"{words}, using only {listed(allowed)}" if allowed else words


def _bounds(least: int | None, most: int | None) -> str:
    if most is None:
        return f" of at least {least}"
    return f" from {least or 0} to {most}"


def _shown(value: Any) -> str:
    match value:
        case bool():
            return str(value).lower()
        case str():
            return f"“{value}”" if len(value) <= 60 else f"text of {len(value):,} characters"
        case list():
            return f"a list of {counted(len(value), 'item')}"
        case dict():
            return "a table"
    return str(value)
