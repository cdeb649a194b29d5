"""The part of an outline that does not depend on any row that has an error."""

import re
from collections.abc import Container, Iterable, Iterator
from copy import deepcopy

from filings.rates.defined.outlines import Outline, StepRow
from ratemaking.methods.reading import Problem


def sound_part(outline: Outline, faulty: Container[str]) -> Outline:
    """Leave out the rows at the faulty places, and every step that depends on one of them.

    A row is left out by clearing its key, so that the others keep their places.
    """
    outline, lost = deepcopy(outline), set[str]()
    for number, row in enumerate(outline.inputs):
        if f"inputs-{number}" in faulty:
            lost.add(row.key)
            row.key = ""
    for number, table in enumerate(outline.tables):
        first = next((column for column in table.columns if column.key), None)
        for n, column in enumerate(table.columns):
            if f"tables-{number}-columns-{n}" in faulty:
                lost.add(column.key)
                column.key = ""
        # Without its first column, a table's rows have no names.
        if f"tables-{number}" in faulty or not (first and first.key):
            lost.add(table.key)
            table.key = ""
    steps = [step for n, step in enumerate(outline.steps) if f"steps-{n}" in faulty]
    while steps := steps or [step for step in outline.steps if step.key and _reads(step) & lost]:
        step = steps.pop()
        lost |= {step.key, step.spec.interest_key}
        step.key = ""
    return outline


def places_of(problems: Iterable[Problem], outline: Outline) -> Iterator[str]:
    """Find the input, table or column to which each of an example's unusable figures belongs."""
    for problem in problems:
        column = problem.path.partition("].")[2]
        yield from (f"inputs-{n}" for n, row in enumerate(outline.inputs) if row.key == problem.key)
        for number, table in enumerate(outline.tables):
            if table.key == problem.key:
                keys = [each.key for each in table.columns]
                yield f"tables-{number}" + (f"-columns-{keys.index(column)}" if column else "")


def _reads(step: StepRow) -> set[str]:
    """List the keys that a step may read, whatever their tables, so that none is overlooked."""
    return {*re.findall(r"\w+", step.formula.lower()), step.each} - {""}
