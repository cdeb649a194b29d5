"""Turning TOML into tables, or into errors with their lines."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

import msgspec

from accounts.profile.faults import BadProfile, Fault
from accounts.profile.lines import Lines
from accounts.profile.structure import converted, faults_of_structure
from accounts.profile.syntax import read_toml
from accounts.profile.table import Table

T = TypeVar("T", bound=Table)
MOST_FAULTS = 20


def read_table(text: str, kind: type[T]) -> T:
    """Return the table that the text holds, or raise `BadProfile`."""
    data = read_toml(text)
    try:
        table: T = converted(data, kind)
    except msgspec.ValidationError:
        raise BadProfile(on_their_lines(faults_of_structure(data, kind), text)) from None
    return table


def on_their_lines(faults: Iterable[Fault], text: str) -> list[Fault]:
    """Give each fault its line, and put them in the order of the text."""
    lines = Lines(text)
    found = sorted((replace(f, line=lines.of(f.place)) for f in faults), key=lambda f: f.line)
    if more := found[MOST_FAULTS:]:
        found[MOST_FAULTS:] = [Fault((), f"The errors continue from line {more[0].line}.")]
    return found
