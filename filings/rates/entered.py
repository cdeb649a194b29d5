"""A filing's inputs as they were entered, which may not be usable yet, and where each came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from common.refusals import Refused
from common.spreadsheets.text import one_line, quoted
from ratemaking.methods.inputs import LONGEST_NAME, MOST_ROWS, Figure, Input, Rows
from ratemaking.methods.reading import Declared, flattened
from ratemaking.methods.tables import Imported
from ratemaking.steps import Source

Plain = dict[str, str | list[dict[str, str]]]


@dataclass(frozen=True)
class Entered:
    """A filing's inputs as text, with the source of each and the notes on each upload."""

    inputs: Plain = field(default_factory=dict)
    # By path. A value that has none was typed.
    sources: dict[str, Source] = field(default_factory=dict)
    # What the reader passed over or interpreted, by the table that was uploaded.
    notes: dict[str, list[str]] = field(default_factory=dict)

    def text(self, key: str) -> str:
        value = self.inputs.get(key)
        return value if isinstance(value, str) else ""

    def rows(self, key: str) -> list[dict[str, str]]:
        value = self.inputs.get(key)
        return value if isinstance(value, list) else []

    def retyped(self, declared: Declared, data: Mapping[str, object]) -> "Entered":
        """Apply `data` over the inputs. An unchanged value keeps its source, in any row."""
        inputs = self.inputs | plain_inputs(declared, data)
        was = {what: self.sources.get(path) for path, what in _values(declared, self.inputs)}
        sources = {
            path: kept for path, what in _values(declared, inputs) if (kept := was.get(what))
        }
        return Entered({key: value for key, value in inputs.items() if value}, sources, self.notes)

    def carried_over(self, old: Declared, new: Declared) -> "Entered":
        """Keep what means the same under another version of the method.

        A figure whose unit has changed is left out, so that it is entered again.
        """
        alike = _meanings(old) & _meanings(new)
        keys = {meaning[0] for meaning in alike}
        inputs: Plain = {}
        for key, value in self.inputs.items():
            if key in keys and isinstance(value, str):
                inputs[key] = value
            elif key in keys and isinstance(value, list):
                rows = (
                    {c: text for c, text in row.items() if f"{key}.{c}" in keys} for row in value
                )
                inputs[key] = [row for row in rows if row]
        kept = {path for path, _ in _values(new, inputs)} | inputs.keys()
        sources = {path: source for path, source in self.sources.items() if path in kept}
        return Entered(inputs, sources, self.notes)

    def with_upload(self, key: str, imported: Imported, link: str) -> "Entered":
        """Replace inputs with those read from an uploaded file, and record their cells."""
        kept = {p: s for p, s in self.sources.items() if p.partition("[")[0] not in imported.inputs}
        cells = {path: replace(source, link=link) for path, source in imported.sources.items()}
        notes = self.notes | {key: list(imported.notes)}
        return Entered(self.inputs | imported.inputs, kept | cells, notes)


def plain_inputs(declared: Declared, data: Mapping[str, object]) -> Plain:
    """Convert inputs to text in the declared shape. The method validates the values."""
    items, plain = {item.key: item for item in declared}, Plain()
    for key, value in flattened(data).items():
        if (item := items.get(key)) is None:
            raise Refused(f"{quoted(key)} is not an input of this filing.")
        plain[key] = _rows(item, value) if isinstance(item, Rows) else _text(item, value)
    return plain


def _meanings(declared: Declared, prefix: str = "") -> set[tuple[str, type, object]]:
    """Each input's and each column's key, kind and unit."""
    found: set[tuple[str, type, object]] = set()
    for item in declared:
        found.add((prefix + item.key, type(item), isinstance(item, Figure) and item.measure))
        if isinstance(item, Rows):
            found |= _meanings(item.columns, f"{item.key}.")
    return found


def _rows(table: Rows, value: object) -> list[dict[str, str]]:
    keys = {column.key for column in table.columns}
    if not isinstance(value, Sequence) or len(value) > MOST_ROWS:
        raise Refused(f"“{table.label}” must be a list of at most {MOST_ROWS:,} rows.")
    if not all(isinstance(row, Mapping) and row.keys() <= keys for row in value):
        raise Refused(f"A row of “{table.label}” has only these: {', '.join(sorted(keys))}.")
    rows = ({key: _text(table[key], cell) for key, cell in row.items()} for row in value)
    return [filled for row in rows if (filled := {key: text for key, text in row.items() if text})]


def _text(item: Input, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal | None):
        raise Refused(f"{item.label} must be one number or one piece of text.", field=item.key)
    text = "" if value is None else str(value)
    if len(text) > LONGEST_NAME:
        raise Refused(f"{item.label} is longer than {LONGEST_NAME} characters.", field=item.key)
    return one_line(text)


def _values(declared: Declared, inputs: Plain) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each value's path, and what it is: its input, its row's name and its text."""
    for item in declared:
        value = inputs.get(item.key, "")
        if isinstance(value, str):
            yield item.key, (item.key, value)
        elif isinstance(item, Rows):
            for number, row in enumerate(value):
                name = [row.get(column.key, "") for column in item.naming]
                for key, text in row.items():
                    yield f"{item.key}[{number}].{key}", (item.key, *name, key, text)
