"""The trial run of an outline: its errors, its warnings and the results of its examples."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from msgspec.structs import replace

from common.spreadsheets.text import quoted
from filings.rates.defined.outlines import InputRow, Outline, TableRow
from ratemaking.errors import CannotCalculate
from ratemaking.methods.definitions import (
    BadDefinition,
    Definition,
    ExampleOutcome,
    Fault,
    StepFailed,
    check_examples,
    defined_method,
    definition_as_toml,
    definition_warnings,
    read_definition,
)
from ratemaking.methods.method import Method
from ratemaking.methods.results import Result

# The place of what concerns the method as a whole.
WHOLE = "method"
# A filing's forms and its letter use these names, beside the keys of the inputs and the results.
_RESERVED = {
    *("effective_on", "version", "figures", "more", "citation", "csrfmiddlewaretoken"),
    *("errors", "non_field_errors", "fields", "sections", "heading_fields", "figure_entries"),
    *("company", "division", "effective"),
}


@dataclass(frozen=True)
class Note:
    """An error or a warning, and the row of the editor that it concerns, such as `steps-2`."""

    place: str
    fault: Fault

    @property
    def words(self) -> str:
        return str(self.fault)


@dataclass
class Trial:
    errors: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    # None while there are errors in the definition itself.
    method: Method | None = None
    outcomes: list[ExampleOutcome] = field(default_factory=list)
    # As many steps as could be computed on the first example's figures.
    sample: Result | None = None


def try_out(outline: Outline) -> Trial:
    """Check an outline as the text that would be approved, and run whatever of it is sound."""
    trial, definition = Trial(errors=list(_omissions(outline))), outline.definition
    if trial.errors:
        _run_sound_steps(trial, outline, definition)
        return trial
    try:
        definition = read_definition(definition_as_toml(definition))
        trial.method = defined_method(definition)
        trial.outcomes = check_examples(definition)
    except BadDefinition as error:
        trial.errors = _placed(error.faults, outline)
    _run_sound_steps(trial, outline, definition)
    return trial


def _omissions(outline: Outline) -> Iterator[Note]:
    """Find what a definition could not even state, and what the editor words in its own way."""
    if not outline.title:
        yield Note(WHOLE, Fault("The method needs a title."))
    for place, keys in {
        "inputs": [row.key for row in outline.inputs],
        "tables": [row.key for row in outline.tables],
        "steps": [(row.output_key or row.key) * row.output for row in outline.steps],
    }.items():
        for number, key in enumerate(keys):
            if key in _RESERVED:
                words = f"The key {quoted(key)} is reserved for the filing form. Choose another."
                yield Note(f"{place}-{number}", Fault(words))
    yield from _repeats(outline.inputs, "inputs", "input")
    yield from _repeats(outline.tables, "tables", "table")
    for number, table in enumerate(outline.tables):
        yield from _repeats(table.columns, f"tables-{number}-columns", "column")
    for number, step in enumerate(outline.steps):
        for text in (step.places, step.show_places):
            if not re.fullmatch("[0-9]?|10", text):
                words = "The number of decimals must be a whole number from 0 to 10."
                yield Note(f"steps-{number}", Fault(words, step.key, f"step {number + 1}"))
    if not any(step.key and step.output for step in outline.steps):
        yield Note("steps", Fault("Mark at least one step as a result of the method."))


def _repeats(rows: Sequence[InputRow | TableRow], place: str, noun: str) -> Iterator[Note]:
    for number, row in enumerate(rows):
        if row.key and any(other.key == row.key for other in rows[:number]):
            fault = Fault(f"Another {noun} has this key.", where=f"{noun} {quoted(row.key)}")
            yield Note(f"{place}-{number}", fault)


def _run_sound_steps(trial: Trial, outline: Outline, definition: Definition) -> None:
    """Drop the steps from the first faulty one on, so that those above it still show results."""
    numbers = [number for number, step in enumerate(outline.steps) if step.key]
    steps = list(definition.steps)
    while steps:
        faulty = {note.place for note in trial.errors}
        sound = next((n for n, at in enumerate(numbers) if f"steps-{at}" in faulty), len(steps))
        if not (steps := steps[: min(sound, len(steps))]):
            return
        last = replace(steps[-1], output=steps[-1].output or "shown_in_the_editor")
        tables = {key: replace(table, exhibit=None) for key, table in definition.tables.items()}
        part = replace(
            definition,
            key="draft",
            title="Draft",
            tables=tables,
            steps=(*steps[:-1], last),
            examples=(),
        )
        try:
            part = part if trial.method else read_definition(definition_as_toml(part))
            method = trial.method or defined_method(part)
        except BadDefinition as error:
            found = _placed(error.faults, outline)
            trial.errors += [note for note in found if note not in trial.errors]
            if not {note.place for note in found} & {f"steps-{n}" for n in numbers[: len(steps)]}:
                return
            continue
        trial.warnings = _placed(definition_warnings(part), outline)
        if definition.examples:
            _run_sample(trial, outline, method, definition.examples[0].inputs)
        return


def _run_sample(trial: Trial, outline: Outline, method: Method, inputs: object) -> None:
    with suppress(CannotCalculate):  # The example's own outcome says which figure is at fault.
        try:
            trial.sample = method.calculate(inputs)
        except StepFailed as failure:
            trial.sample = failure.result
            trial.errors += _placed([failure.fault], outline)


def _placed(faults: Sequence[Fault], outline: Outline) -> list[Note]:
    steps = [(f"steps-{n}", step) for n, step in enumerate(outline.steps) if step.key]
    places = {f"step {number}": place for number, (place, _) in enumerate(steps, 1)}
    places |= {f"input {quoted(row.key)}": f"inputs-{n}" for n, row in enumerate(outline.inputs)}
    places |= {f"example {n + 1}": f"examples-{n}" for n in range(len(outline.examples))}
    for number, table in enumerate(outline.tables):
        where, place = f"table {quoted(table.key)}", f"tables-{number}"
        places |= {where: place, f"the exhibit of {where}": place}
        for n, column in enumerate(table.columns):
            places[f"{where}, column {quoted(column.key)}"] = f"{place}-columns-{n}"

    def place_of(fault: Fault) -> str:
        own = (p for p, s in steps if s.key == fault.step and fault.formula in ("", s.formula))
        return places.get(fault.where) or next(own, WHOLE)

    return [Note(place_of(fault), fault) for fault in faults]
