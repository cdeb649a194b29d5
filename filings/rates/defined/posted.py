"""Reading the editor's form, and adding, removing or moving the row that its button names."""

import re
from collections.abc import Iterator
from copy import deepcopy
from itertools import count, takewhile
from typing import Any, TypeVar

from django.http import QueryDict
from msgspec import Struct

from common.refusals import Refused
from filings.rates.defined.outlines import ExampleRow, InputRow, Outline, StepRow, TableRow
from filings.rates.defined.tidying import tidied
from ratemaking.methods.definitions import structure

S = TypeVar("S", bound=Struct)

_ACTION = re.compile(
    r"(?P<verb>add|remove|up):(?:tables-(?P<table>[0-9]{1,3})-)?"
    r"(?P<kind>inputs|tables|columns|steps|examples)(?:-(?P<row>[0-9]{1,3}))?"
)
_MOST = {
    "inputs": structure.MOST_INPUTS,
    "tables": structure.MOST_TABLES,
    "columns": structure.MOST_COLUMNS,
    "steps": structure.MOST_STEPS,
    "examples": structure.MOST_EXAMPLES,
}


def outline_from(data: QueryDict) -> Outline:
    """Read whatever was typed. A field is named for its place, such as `steps-2-formula`."""
    outline = _row(Outline, data, "method")
    outline.industries = data.getlist("method-industries")
    outline.inputs = [_row(InputRow, data, each) for each in _listed(data, "inputs")]
    outline.steps = [_row(StepRow, data, each) for each in _listed(data, "steps")]
    for prefix in _listed(data, "tables"):
        table = _row(TableRow, data, prefix)
        table.columns = [_row(InputRow, data, each) for each in _listed(data, f"{prefix}-columns")]
        outline.tables.append(table)
    outline.examples = [_example(data, e, outline) for e in _listed(data, "examples", "title")]
    return tidied(outline)


def rearrange(outline: Outline, action: str) -> tuple[Outline, str]:
    """Do what a button such as `remove:steps-2` asks, and name the place to show next."""
    if not (asked := _ACTION.fullmatch(action)):
        return outline, re.sub(r"[^\w-]", "", action.partition(":")[2], flags=re.ASCII)
    outline, verb, kind = deepcopy(outline), asked["verb"], asked["kind"]
    table, row = int(asked["table"] or 0), int(asked["row"] or 0)
    if kind == "columns" and table >= len(outline.tables):
        return outline, ""
    place = f"tables-{table}-columns" if kind == "columns" else kind
    lists = list(_parallel(outline, kind, table))
    length = len(lists[0][0])
    if verb == "add":
        if length >= _MOST[kind]:
            raise Refused(f"There can be at most {_MOST[kind]} {kind}.")
        for rows, blank in lists:
            rows.append(blank)
        return tidied(outline), f"{place}-{length}"
    for rows, _ in lists if row < length else ():
        moved = rows.pop(row)
        if verb == "up":
            rows.insert(max(row - 1, 0), moved)
    return tidied(outline), f"{place}-{max(row - 1, 0)}" if lists[0][0] else place


def _parallel(outline: Outline, kind: str, table: int) -> Iterator[tuple[list[Any], Any]]:
    """Give a list of rows and the examples' lists that follow it, each with a blank entry."""
    if kind == "inputs":
        yield outline.inputs, InputRow()
        yield from ((example.figures, "") for example in outline.examples)
    elif kind == "tables":
        yield outline.tables, TableRow(columns=[InputRow(type="month"), InputRow()])
        yield from ((example.tables, []) for example in outline.examples)
    elif kind == "columns":
        yield outline.tables[table].columns, InputRow()
        yield from ((cells, "") for example in outline.examples for cells in example.tables[table])
    elif kind == "steps":
        yield outline.steps, StepRow()
    else:
        figures = [""] * len(outline.inputs)
        yield outline.examples, ExampleRow("", figures, [[] for _ in outline.tables])


def _listed(data: QueryDict, name: str, first: str = "label") -> list[str]:
    prefixes = (f"{name}-{number}" for number in count())
    found = list(takewhile(lambda prefix: f"{prefix}-{first}" in data, prefixes))
    if len(found) > _MOST.get(kind := name.rpartition("-")[2], len(found)):
        raise Refused(f"There can be at most {_MOST[kind]} {kind}.")
    return found


def _row(kind: type[S], data: QueryDict, prefix: str) -> S:
    row = kind()
    for name in row.__struct_fields__:
        if isinstance(usual := getattr(row, name), bool):
            setattr(row, name, f"{prefix}-{name}" in data)
        elif isinstance(usual, str):
            setattr(row, name, data.get(f"{prefix}-{name}", usual))
    return row


def _example(data: QueryDict, prefix: str, outline: Outline) -> ExampleRow:
    def cells(row: str, width: int) -> list[str]:
        return [data.get(f"{row}-{column}", "") for column in range(width)]

    grids = [
        [cells(row, len(table.columns)) for row in _listed(data, f"{prefix}-table-{number}", "0")]
        for number, table in enumerate(outline.tables)
    ]
    expected = {
        data.get(f"{each}-key", ""): data.get(f"{each}-value", "")
        for each in _listed(data, f"{prefix}-expected", "key")
    }
    figures = cells(f"{prefix}-figure", len(outline.inputs))
    return ExampleRow(data.get(f"{prefix}-title", ""), figures, grids, expected)
