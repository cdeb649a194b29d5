"""The trial run of an outline: its errors, its warnings and the results of its examples."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from common.spreadsheets.text import quoted
from filings.rates.defined.outlines import InputRow, Outline, TableRow
from filings.rates.defined.sound_parts import places_of, sound_part
from ratemaking.errors import CannotCalculate
from ratemaking.methods.definitions import (
    BadDefinition,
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
from ratemaking.methods.reading import BadInputs
from ratemaking.methods.results import Result

# The place of what concerns the method as a whole.
WHOLE = "method"
# An error in a table's exhibit does not affect any step.
_EXHIBIT = "the exhibit of"
# Each attempt at the sound steps may find only one more error.
_MOST_ATTEMPTS = 20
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
        _run_sound_steps(trial, outline)
        return trial
    try:
        definition = read_definition(definition_as_toml(definition))
        trial.method = defined_method(definition)
        trial.outcomes = check_examples(definition)
    except BadDefinition as error:
        trial.errors = _placed(error.faults, outline)
    _run_sound_steps(trial, outline)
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


def _run_sound_steps(trial: Trial, outline: Outline) -> None:
    """Run the first example through each step that depends on nothing faulty or missing."""
    faulty = {note.place for note in trial.errors if not note.fault.where.startswith(_EXHIBIT)}
    for _ in range(_MOST_ATTEMPTS):
        sound = sound_part(outline, faulty)
        if not any(step.key for step in sound.steps):
            return
        try:
            _run_sample(trial, sound, None if faulty else trial.method)
        except BadDefinition as error:
            notes = _placed(error.faults, sound)
            trial.errors += [note for note in notes if note not in trial.errors]
            found = {note.place for note in notes}
        except BadInputs as error:  # The example's own outcome says which figure is at fault.
            found = set(places_of(error.problems, sound))
        except CannotCalculate:
            return
        else:
            return
        if found <= faulty:
            return
        faulty |= found


def _run_sample(trial: Trial, outline: Outline, method: Method | None) -> None:
    definition = outline.definition
    *steps, last = definition.steps
    part = replace(
        definition,
        key="draft",
        title="Draft",
        tables={key: replace(table, exhibit=None) for key, table in definition.tables.items()},
        steps=(*steps, replace(last, output=last.output or "shown_in_the_editor")),
        examples=(),
    )
    if not method:
        part = read_definition(definition_as_toml(part))
        method = defined_method(part)
    trial.warnings = trial.warnings or _placed(definition_warnings(part), outline)
    try:
        if definition.examples:
            trial.sample = method.calculate(definition.examples[0].inputs)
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
        places |= {where: place, f"{_EXHIBIT} {where}": place}
        for n, column in enumerate(table.columns):
            places[f"{where}, column {quoted(column.key)}"] = f"{place}-columns-{n}"

    def place_of(fault: Fault) -> str:
        own = (p for p, s in steps if s.key == fault.step and fault.formula in ("", s.formula))
        return places.get(fault.where) or next(own, WHOLE)

    return [Note(place_of(fault), fault) for fault in faults]
