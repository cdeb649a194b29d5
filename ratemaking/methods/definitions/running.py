"""Makes an ordinary `Method` of a definition, and computes its steps."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial

from ratemaking import rollforward
from ratemaking.errors import CannotCalculate
from ratemaking.methods.accounts import INTEREST_RULE
from ratemaking.methods.definitions.declarations import declared_inputs
from ratemaking.methods.definitions.evaluation import Budget, Evaluator, bounded
from ratemaking.methods.definitions.faults import BadFormula, Fault, StepFailed
from ratemaking.methods.definitions.plan import Block, plan_of, row_keys
from ratemaking.methods.definitions.reading import read_definition
from ratemaking.methods.definitions.references import account_keys, is_account
from ratemaking.methods.definitions.structure import Definition, StepSpec
from ratemaking.methods.definitions.syntax import Call, Node, written_number
from ratemaking.methods.definitions.units import measure_of
from ratemaking.methods.inputs import Figure
from ratemaking.methods.method import Method
from ratemaking.methods.working import Entries, Working
from ratemaking.steps import Unit
from ratemaking.terms import Term, in_percent, percent

_ACCOUNT_LABELS = {
    "before_interest": "Balance before interest",
    "idle_interest": "Interest not yet compounded",
    "interest": "Interest",
}


def parse_definition(text: str) -> Definition:
    """Read a definition and check all of it. `BadDefinition` lists what is wrong."""
    definition = read_definition(text)
    plan_of(definition)
    return definition


def defined_method(definition: Definition) -> Method:
    """Make the method that a definition states. Later filings recall its single outputs."""
    blocks = plan_of(definition)
    outputs = tuple(
        Figure(step.output_key + (step.each and ".*"), step.label, measure_of(step.unit))
        for step in definition.steps
        if step.output
    )
    return Method(
        definition.key,
        definition.title,
        definition.summary,
        declared_inputs(definition),
        partial(_calculate, definition, blocks),
        recalled=tuple(item for item in outputs if not item.key.endswith("*")),
        outputs=outputs,
    )


@lru_cache(maxsize=128)
def method_from_toml(text: str) -> Method:
    """Make the method that a definition's text states."""
    return defined_method(read_definition(text))


@dataclass
class _Place:
    """A row of a table, or the method as a whole: the `Scope` in which a formula is evaluated."""

    entries: Entries
    whole: "_Place | None" = None
    above: "_Place | None" = None
    tables: "dict[str, list[_Place]]" = field(default_factory=dict)
    computed: dict[str, Term] = field(default_factory=dict)
    # The balance with which each of a row's accounts opens.
    openings: list[Term] = field(default_factory=list)

    def figure(self, key: str) -> Term:
        """A percentage is worth what it is in a spreadsheet: 5% is 0.05."""
        if key in self.computed:
            term = self.computed[key]
        elif self.whole and all(item.key != key for item in self.entries.declared):
            return self.whole.figure(key)
        else:
            term = self.entries[key]
        return percent(term) if term.step.unit is Unit.PERCENT else term

    def previous(self, key: str) -> Term | None:
        return self.above.figure(key) if self.above else None

    def rows(self, table: str) -> "Sequence[_Place]":
        return (self.whole or self).tables[table]

    def write(self, step: StepSpec, term: Term) -> Term:
        measure = measure_of(step.unit)
        self.computed[step.key] = self.entries.step(
            step.key,
            step.label,
            in_percent(term) if measure.unit is Unit.PERCENT else term,
            measure,
            step.places,
            at_least=step.show_places,
            note=step.note,
        )
        return self.computed[step.key]


def _calculate(definition: Definition, blocks: list[Block], work: Working) -> None:
    whole, budget = _Place(work), Budget()
    for key in definition.tables:
        rows = whole.tables[key] = []
        for entries in work.rows(key):
            rows.append(_Place(entries, whole, rows[-1] if rows else None))
    for block in blocks:
        accounts = {step.key: rollforward.RollForward(step.compounding) for step, _ in block.steps}
        for place in whole.tables[block.table] if block.table else [whole]:
            for step, tree in block.steps:
                _compute(place, step, tree, Evaluator(place, budget), accounts[step.key])
        for step in (step for step, _ in block.steps if step.output):
            _report(work, whole, step)
    for key in definition.tables:
        _set_out(work, definition, key, whole.tables[key], list(row_keys(blocks, key)))


def _compute(
    place: _Place,
    step: StepSpec,
    tree: Node,
    evaluator: Evaluator,
    account: rollforward.RollForward,
) -> None:
    result, row = place.entries.result, place.entries.name
    try:
        if is_account(tree):
            _roll(place, step, tree, evaluator, account)
        else:
            place.write(step, evaluator.figure(tree))
    except BadFormula as error:
        raise StepFailed(Fault.in_formula(step, error.span, error.message, row), result) from None
    except CannotCalculate as error:
        # The step that was refused is on the workpaper, but has no measure to be shown in.
        for key in result.paper.steps.keys() - result.measures.keys():
            del result.paper.steps[key]
        raise StepFailed(Fault(str(error), step.key, row=row), result) from None


def _roll(
    place: _Place,
    step: StepSpec,
    call: Call,
    evaluator: Evaluator,
    account: rollforward.RollForward,
) -> None:
    def keep(figure: rollforward.Figure, term: Term) -> Term:
        evaluator.budget.spend(call.span, len(term.steps))
        term = replace(term, value=bounded(term.value, call.span))
        if figure == "ending":
            return place.write(step, term)
        is_interest = figure == "interest"
        own = StepSpec(
            account_keys(step)[figure],
            _ACCOUNT_LABELS[figure] + whose,
            step.formula,
            step.unit,
            places=2 if is_interest else None,
            note=rollforward.INTEREST_NOTE if is_interest else "",
        )
        return place.write(own, term)

    def entries(node: Node) -> list[Term]:
        return [] if written_number(node) == 0 else [evaluator.figure(node)]

    opening, plus, minus, *rate = call.arguments
    # A table's first account goes by plain labels, and any other names its step.
    whose = f" ({step.label})" if place.openings else ""
    beginning = place.previous(step.key) or evaluator.figure(opening)
    if beginning.formula != "{0}":
        named = StepSpec(f"{step.key}-opening", f"Opening balance{whose}", "", step.unit)
        beginning = place.write(named, beginning)
    place.openings.append(beginning)
    account.month(
        place.entries.day(place.entries.declared[0].key),
        beginning,
        entries(plus),
        entries(minus),
        rate=in_percent(evaluator.figure(rate[0])) if rate else None,
        keep=keep,
    )


def _report(work: Working, whole: _Place, step: StepSpec) -> None:
    if not step.each:
        work.report(whole.computed[step.key], step.output_key)
        return
    first = work.table(step.each).columns[0]
    for row in whole.tables[step.each]:
        name = first.plain(row.entries.record.values[first.key])
        work.report(row.computed[step.key], step.output_key, name)


def _set_out(
    work: Working, definition: Definition, key: str, rows: list[_Place], computed: list[str]
) -> None:
    if not rows:
        return
    table, (first, *_) = definition.tables[key], work.table(key).columns
    headings = dict(table.exhibit.columns) if table.exhibit else {}
    if not headings:
        headings = {k: spec.label for k, spec in table.columns.items() if spec.type == "number"}
        suffix = f", {rows[0].entries.name}"
        headings |= {k: rows[0].computed[k].step.label.removesuffix(suffix) for k in computed}
    heading = headings.pop(first.key, first.label)
    by_name = table.columns[first.key].type == "text"
    is_account_table = len(rows[0].openings) == 1
    bears_interest = len(computed) > sum(step.each == key for step in definition.steps)
    work.exhibit(
        table.exhibit.title if table.exhibit else table.label,
        [heading, *(["Opening"] if is_account_table else []), *headings.values()],
        [
            (
                row.entries.text(first.key) if by_name else row.entries.name,
                [*(row.openings if is_account_table else []), *map(row.figure, headings)],
            )
            for row in rows
        ],
        INTEREST_RULE if is_account_table and bears_interest else "",
    )
