"""Resolves the names in a formula, and checks that each may be used where it appears."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeGuard

from common.spreadsheets.text import quoted
from ratemaking.methods.definitions.faults import BadFormula, Span, suggestion
from ratemaking.methods.definitions.functions import FUNCTIONS
from ratemaking.methods.definitions.structure import MOST_STEP_PLACES, Definition, StepSpec
from ratemaking.methods.definitions.syntax import Call, Chain, Name, Negation, Node, written_number

Reach = Literal["figure", "column", "previous"]
# In place of a step's number, for what the filer supplies.
_GIVEN = -1


class Reference(NamedTuple):
    span: Span
    # The number of the step that computes the figure, from 0.
    step: int
    reach: Reach


def is_account(tree: Node, *, with_interest: bool = False) -> TypeGuard[Call]:
    if not isinstance(tree, Call) or tree.name != "ROLLFORWARD":
        return False
    return not with_interest or len(tree.arguments) == FUNCTIONS[tree.name].most


def account_keys(step: StepSpec) -> dict[str, str]:
    """Give the key of each figure that an account with interest adds to a row."""
    key = step.interest_key
    return {"before_interest": f"before_{key}", "idle_interest": f"idle_{key}", "interest": key}


class Figures:
    """Every name in a definition, by its table. Single figures are under the blank name."""

    def __init__(self, definition: Definition, trees: Sequence[Node]) -> None:
        self.definition = definition
        self.given = {"": definition.inputs} | {k: t.columns for k, t in definition.tables.items()}
        self.steps = {table: dict.fromkeys(specs, _GIVEN) for table, specs in self.given.items()}
        # The steps whose accounts would add a column under a key that is taken.
        self.clashes: dict[int, str] = {}
        for number, step in enumerate(definition.steps):
            self.steps[step.each][step.key] = number
        taken = {(table, key) for table, keys in self.steps.items() for key in keys}
        for number, (step, tree) in enumerate(zip(definition.steps, trees, strict=True)):
            if is_account(tree, with_interest=True):
                for key in account_keys(step).values():
                    if (step.each, key) in taken or (
                        key != step.interest_key and ("", key) in taken
                    ):
                        self.clashes[number] = key
                    taken.add((step.each, key))
                self.steps[step.each].setdefault(step.interest_key, number)

    def numbers(self, table: str) -> list[str]:
        """Give the keys with which a formula can calculate."""
        given = self.given[table]
        return [key for key in self.steps[table] if key not in given or given[key].type == "number"]


class References:
    """Walks one step's formula, and raises `BadFormula` at a name that cannot stand there."""

    def __init__(self, figures: Figures, number: int) -> None:
        self._figures, self._number = figures, number
        self._step = figures.definition.steps[number]
        self._row = figures.steps[self._step.each] if self._step.each else {}

    def of_step(self, tree: Node) -> Iterator[Reference]:
        step, span = self._step, tree.span
        if not is_account(tree, with_interest=True) and (
            step.interest or step.compounding != "monthly"
        ):
            words = "The interest and compounding settings apply only to ROLLFORWARD with a rate."
            raise BadFormula(span, words)
        if not is_account(tree):
            yield from self._of(tree)
            return
        table = self._figures.definition.tables.get(step.each)
        if not table or next(iter(table.columns.values())).type != "month" or not table.consecutive:
            words = (
                "A ROLLFORWARD step must be computed for each row of a table of consecutive months."
            )
            raise BadFormula(span, words)
        if key := self._figures.clashes.get(self._number):
            words = f"The account adds a column “{key}”, and that key is taken. "
            raise BadFormula(span, f"{words}Enter another key for its interest.")
        for argument in tree.arguments:
            yield from self._of(argument)

    def _of(self, node: Node) -> Iterator[Reference]:
        if isinstance(node, Name):
            yield self._figure(node)
        elif isinstance(node, Negation):
            yield from self._of(node.operand)
        elif isinstance(node, Chain):
            for operand in (node.first, *(operand for _, operand in node.rest)):
                yield from self._of(operand)
        elif isinstance(node, Call):
            yield from self._of_call(node)

    def _of_call(self, call: Call) -> Iterator[Reference]:
        first, *others = call.arguments
        aggregate = FUNCTIONS[call.name].aggregate
        if call.name == "ROLLFORWARD":
            raise BadFormula(call.span, "ROLLFORWARD must be the whole formula of its step.")
        if call.name == "ROUND":
            places = written_number(others[0])
            if places is None or places % 1 or abs(places) > MOST_STEP_PLACES:
                words = f"from -{MOST_STEP_PLACES} to {MOST_STEP_PLACES}"
                raise BadFormula(others[0].span, f"Write the places as a whole number {words}.")
        if call.name == "PREVIOUS":
            yield self._previous(first)
            yield from self._of(others[0])
        elif call.name in ("COUNT", "FIRST", "LAST"):
            yield self._column(first, call)
        elif aggregate and not others and isinstance(first, Name) and first.key in self._row:
            # SUM(sales) would be this row's sales alone, which nobody means.
            yield self._column(first, call)
        else:
            for each in call.arguments:
                if aggregate and isinstance(each, Name) and each.table:
                    yield self._column(each, call)
                else:
                    yield from self._of(each)

    def _figure(self, name: Name) -> Reference:
        singles = self._figures.steps[""]
        if name.table:
            self._in_table(name, name.table)
            own = f"For this row's figure, write {name.key} alone."
            other = f"To use it row by row, add a step computed for each row of “{name.table}”."
            advice = own if name.table == self._step.each else other
            raise BadFormula(
                name.span,
                "This is a whole column, which must stand alone as an argument of SUM, AVERAGE, "
                f"MIN, MAX, COUNT, FIRST or LAST. {advice}",
            )
        if name.key in self._row:
            if singles.get(name.key, self._number) < self._number:
                words = "Both a column and a single figure have this key. Rename one of them."
                raise BadFormula(name.span, words)
            return Reference(name.span, self._in_table(name, self._step.each), "figure")
        if name.key in singles:
            return Reference(name.span, self._in_table(name, ""), "figure")
        raise BadFormula(name.span, self._unknown(name.key))

    def _unknown(self, key: str) -> str:
        tables = {table: keys for table, keys in self._figures.steps.items() if table}
        if key in tables:
            return f"This is a table. Name one of its columns, as in SUM({key}.column)."
        if table := next((table for table, keys in tables.items() if key in keys), ""):
            return (
                f"This is a column of the table “{table}”. Write SUM({table}.{key}) for its total "
                f"or LAST({table}.{key}) for its last row, or compute this step for each row."
            )
        columns = (f"{table}.{each}" for table, keys in tables.items() for each in keys)
        hint = suggestion(key, [*self._figures.steps[""], *self._row]) or suggestion(key, columns)
        return f"No input or step has this key.{hint}"

    def _column(self, node: Node, call: Call) -> Reference:
        if not isinstance(node, Name) or not node.table:
            key, steps = node.key if isinstance(node, Name) else "", self._figures.steps
            table = next((t for t in (self._step.each, *steps) if t and key in steps[t]), "")
            example = f"{call.name}({f'{table}.{key}' if table else 'table.column'})"
            raise BadFormula(node.span, f"Name a column with its table, as in {example}.")
        step = self._in_table(node, node.table, any_type=call.name == "COUNT")
        return Reference(node.span, step, "column")

    def _previous(self, node: Node) -> Reference:
        if not self._step.each:
            words = "PREVIOUS can be used only in a step that is computed for each row of a table."
            raise BadFormula(node.span, words)
        if not isinstance(node, Name) or node.table not in ("", self._step.each):
            raise BadFormula(node.span, "PREVIOUS takes the key of a column of this step's table.")
        return Reference(node.span, self._in_table(node, self._step.each), "previous")

    def _in_table(self, name: Name, table: str, *, any_type: bool = False) -> int:
        if (keys := self._figures.steps.get(table)) is None:
            hint = suggestion(table, self._figures.definition.tables)
            raise BadFormula(name.span, f"There is no table {quoted(table)}.{hint}")
        if name.key not in keys:
            words = f"The table “{table}” has no column {quoted(name.key)}."
            raise BadFormula(name.span, words + suggestion(name.key, keys))
        spec = self._figures.given[table].get(name.key)
        if spec and spec.type != "number" and not any_type:
            words = f"Its type is “{spec.type}”, and a formula calculates only with numbers."
            raise BadFormula(name.span, words)
        return keys[name.key]
