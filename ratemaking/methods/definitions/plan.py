"""Checks what each formula refers to, and settles the order in which steps are computed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from common.spreadsheets.text import quoted
from ratemaking.methods.definitions.declarations import declaration_faults
from ratemaking.methods.definitions.faults import BadDefinition, BadFormula, Fault, suggestion
from ratemaking.methods.definitions.references import Figures, Reference, References, is_account
from ratemaking.methods.definitions.structure import Definition, StepSpec
from ratemaking.methods.definitions.syntax import Node, parse_formula


@dataclass
class Block:
    """One single step, or steps of one table that are computed together, a row at a time."""

    table: str
    steps: list[tuple[StepSpec, Node]] = field(default_factory=list)


def plan_of(definition: Definition) -> list[Block]:
    """Check a definition, and give its steps in blocks. Raise `BadDefinition` with every fault."""
    _refuse(list(declaration_faults(definition)))
    trees, faults = [], []
    for step in definition.steps:
        try:
            trees.append(parse_formula(step.formula))
        except BadFormula as error:
            faults.append(Fault.in_formula(step, error.span, error.message))
    _refuse(faults)
    figures, reads = Figures(definition, trees), []
    for number, (step, tree) in enumerate(zip(definition.steps, trees, strict=True)):
        try:
            reads.append(list(References(figures, number).of_step(tree)))
        except BadFormula as error:
            faults.append(Fault.in_formula(step, error.span, error.message))
    _refuse([*faults, *_exhibit_faults(definition, figures)])
    block_of = _block_numbers(definition.steps, reads)
    _refuse(list(_order_faults(definition.steps, reads, block_of)))
    blocks: dict[int, Block] = {}
    for number, step, tree in zip(block_of, definition.steps, trees, strict=True):
        blocks.setdefault(number, Block(step.each)).steps.append((step, tree))
    return list(blocks.values())


def row_keys(blocks: list[Block], table: str) -> Iterator[str]:
    """Give the keys of the columns that steps add to a table."""
    for step, tree in (each for block in blocks if block.table == table for each in block.steps):
        if is_account(tree, with_interest=True):
            yield step.interest_key
        yield step.key


def _refuse(faults: list[Fault]) -> None:
    if faults:
        raise BadDefinition(*faults)


def _block_numbers(steps: tuple[StepSpec, ...], reads: list[list[Reference]]) -> list[int]:
    """A block is numbered for its first step. A column is whole only once its block has ended."""
    numbers: list[int] = []
    for number, step in enumerate(steps):
        joins = number and step.each and steps[number - 1].each == step.each
        waits = joins and any(r.reach == "column" and r.step >= numbers[-1] for r in reads[number])
        numbers.append(numbers[-1] if joins and not waits else number)
    return numbers


def _order_faults(
    steps: tuple[StepSpec, ...], reads: list[list[Reference]], block_of: list[int]
) -> Iterator[Fault]:
    for number, step in enumerate(steps):
        for read in (read for read in reads[number] if read.step >= number):
            other = quoted(steps[read.step].key)
            if read.reach == "previous":
                if block_of[read.step] == block_of[number]:
                    continue
                message = (
                    f"To read the previous row of the later step {other}, this step must be listed "
                    "with it. No step between them may be a single figure, belong to another "
                    "table, or need the whole of a column that they compute."
                )
            elif circle := _path(reads, read.step, number):
                names = " → ".join(steps[each].key for each in (number, *circle))
                message = f"The step depends on itself: {names}."
                if step.each:
                    message += " For the row above, write PREVIOUS(column, value in the first row)."
            else:
                message = f"The step {other} comes later. Move it above this one."
            yield Fault.in_formula(step, read.span, message)
            break


def _path(reads: list[list[Reference]], start: int, goal: int) -> list[int]:
    paths, waiting = {start: [start]}, [start]
    for number in waiting:
        for read in reads[number]:
            if read.reach != "previous" and read.step >= 0 and read.step not in paths:
                paths[read.step] = [*paths[number], read.step]
                waiting.append(read.step)
    return paths.get(goal, [])


def _exhibit_faults(definition: Definition, figures: Figures) -> Iterator[Fault]:
    for key, table in definition.tables.items():
        known = {*figures.numbers(""), *figures.numbers(key), next(iter(table.columns))}
        for name in table.exhibit.columns if table.exhibit else ():
            if name not in known:
                message = f"{quoted(name)} is not one of its figures.{suggestion(name, known)}"
                yield Fault(message, where=f"the exhibit of table {quoted(key)}")
