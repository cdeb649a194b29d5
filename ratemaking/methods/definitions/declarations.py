"""A definition's inputs and tables as a method declares them, and the faults in its keys."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from common.spreadsheets.text import quoted, words
from ratemaking.methods.definitions.faults import Fault, suggestion
from ratemaking.methods.definitions.structure import Definition, InputSpec, StepSpec
from ratemaking.methods.definitions.units import is_percent, measure_of
from ratemaking.methods.inputs import (
    Day,
    Figure,
    Input,
    Month,
    Name,
    Quarter,
    Range,
    Rows,
    Unusable,
)
from ratemaking.methods.working import says_rounded

_KEY = re.compile(r"[a-z][a-z0-9_]{0,39}")
_KEY_RULE = (
    "A key begins with a lowercase letter, and has at most 40 lowercase letters, digits and "
    "underscores."
)
_KINDS: dict[str, type[Input]] = {"month": Month, "date": Day, "quarter": Quarter, "text": Name}


def declared_inputs(definition: Definition) -> tuple[Input | Rows, ...]:
    """Convert a definition's inputs and tables to the declarations that a `Method` has."""
    tables = (
        Rows(
            key,
            table.label,
            columns := tuple(_declared(*column) for column in table.columns.items()),
            help=table.help,
            required=table.required,
            standing=table.standing,
            consecutive=table.consecutive and isinstance(columns[0], Month),
        )
        for key, table in definition.tables.items()
    )
    return (*(_declared(*each) for each in definition.inputs.items()), *tables)


def declaration_faults(definition: Definition) -> Iterator[Fault]:
    """Find what is wrong in a definition, other than in its formulas."""
    if not _KEY.fullmatch(definition.key):
        yield Fault(f"The method's key is {quoted(definition.key)}. {_KEY_RULE}")
    yield from _input_faults(definition.inputs, "input")
    for key, table in definition.tables.items():
        where = f"table {quoted(key)}"
        if not _KEY.fullmatch(key):
            yield Fault(_KEY_RULE, where=where)
        if key in definition.inputs:
            yield Fault("An input already has this key. Rename one of them.", where=where)
        first = next(iter(table.columns.values()))
        if first.type == "number" or first.default:
            message = (
                "The first column names the rows, so it has no default, and its type must be "
                "“month”, “date”, “quarter” or “text”."
            )
            yield Fault(message, where=where)
        yield from _input_faults(table.columns, f"{where}, column")
    for number, step in enumerate(definition.steps):
        for message in _step_faults(definition, step, definition.steps[:number]):
            yield Fault(message, step.key, f"step {number + 1}")
    if not any(step.output for step in definition.steps):
        yield Fault("The method has no result. Give at least one step the line output = true.")


def _declared(key: str, spec: InputSpec) -> Input:
    common: dict[str, Any] = {
        name: getattr(spec, name) for name in ("help", "default", "usual", "standing", "aliases")
    }
    if spec.type != "number":
        return _KINDS[spec.type](key, spec.label, **common)
    return Figure(key, spec.label, measure_of(spec.unit), Range[spec.range.upper()], **common)


def _input_faults(specs: dict[str, InputSpec], kind: str) -> Iterator[Fault]:
    labels: list[list[str]] = []
    for key, spec in specs.items():
        where = f"{kind} {quoted(key)}"
        if not _KEY.fullmatch(key):
            yield Fault(_KEY_RULE, where=where)
        if not (label := words(spec.label)) or label in labels:
            yield Fault("Give it a label that no other one has.", where=where)
        labels.append(label)
        if spec.type != "number" and (spec.unit or spec.default or spec.range != "any"):
            yield Fault("Only a number has a unit, a range or a default.", where=where)
        if spec.range == "share" and is_percent(spec.unit):
            message = (
                "A share is typed as 0.5 and a percentage as 50. Remove the range or the unit."
            )
            yield Fault(message, where=where)
        for name, text in (("default", spec.default), ("usual value", spec.usual)):
            try:
                if text:
                    _declared(key, spec).read(text)
            except Unusable as fault:
                yield Fault(f"The {name} {fault}", where=where)


def _step_faults(
    definition: Definition, step: StepSpec, earlier: Iterable[StepSpec]
) -> Iterator[str]:
    if not all(_KEY.fullmatch(key) for key in (step.key, step.output_key or step.key)):
        yield _KEY_RULE
    if step.interest and not _KEY.fullmatch(step.interest):
        yield f"The key of its interest is not valid. {_KEY_RULE}"
    table = definition.tables.get(step.each)
    if step.each and not table:
        hint = suggestion(step.each, definition.tables)
        yield f"It is computed for each row of {quoted(step.each)}, which is not a table.{hint}"
    given = {*definition.inputs, *definition.tables}
    if step.key in (table.columns if table else given):
        owner = "A column of its table" if table else "An input or a table"
        yield f"{owner} already has this key. Rename one of them."
    elif any((other.key, other.each) == (step.key, step.each) for other in earlier):
        yield "An earlier step already has this key. Rename one of them."
    elif step.output and step.output_key in {*given, *(other.output_key for other in earlier)}:
        yield f"An input or another output is already named {quoted(step.output_key)}."
    if step.places is None and says_rounded(step.note):
        yield "Its note says that it is rounded, but it has no number of decimal places."
