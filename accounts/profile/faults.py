"""Errors in a profile, each with the setting and line where it occurs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

import msgspec

from common.fields import unknown_fields
from common.refusals import Refused
from common.wording import listed

# The keys and list positions that lead to a setting, such as ("names", 0, "short").
Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    place: Place
    message: str
    line: int = 0

    def __str__(self) -> str:
        return f"Error on line {self.line}: {self.message}" if self.line else self.message


class BadProfile(Refused):
    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(" ".join(map(_with_path, self.faults)), field="profile")


def _with_path(fault: Fault) -> str:
    """Add the setting's path, for a script that built the profile and has no line numbers."""
    path = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in fault.place)
    return f"{fault} See {path[1:]}." if fault.line and path else str(fault)


def named(place: Place) -> str:
    """Write a place as its dotted key. The line tells which of a list's items is meant."""
    return f"“{'.'.join(key for key in place if isinstance(key, str))}”"


def settings_in(value: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """List a table, or its TOML data, and everything in it, each with its place."""
    yield place, value
    inner: Iterable[tuple[str | int, Any]] = ()
    if isinstance(value, msgspec.Struct):
        inner = zip(value.__struct_encode_fields__, msgspec.structs.astuple(value), strict=True)
    elif is_dataclass(value):
        inner = ((each.name, getattr(value, each.name)) for each in fields(value))
    elif isinstance(value, dict):
        inner = value.items()
    elif isinstance(value, list | tuple):
        inner = enumerate(value)
    for key, each in inner:
        yield from settings_in(each, (*place, key))


def faults_in_fields(place: Place, text: str, known: Iterable[str]) -> Iterator[Fault]:
    """Find the fields, such as `{company}`, that nothing would fill in this text."""
    if unknown := unknown_fields(text, known := tuple(known)):
        allowed = listed(f"{{{name}}}" for name in known)
        yield Fault(place, f"The text cannot use {listed(unknown)}. Its fields are {allowed}.")
