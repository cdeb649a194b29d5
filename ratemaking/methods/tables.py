"""A method's inputs as spreadsheets: each declared table, and one list of its single figures."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from common.spreadsheets import Column, Kind, Review, Row, TableSpec, read_table, write_csv
from common.spreadsheets.text import quoted, words
from ratemaking.methods.inputs import MOST_ROWS, Day, Figure, Input, Month, Rows, Unusable
from ratemaking.methods.method import Method
from ratemaking.methods.stated_units import StatedUnits, is_another_unit
from ratemaking.steps import Source, Unit

_KINDS = {Unit.MONEY: Kind.MONEY, Unit.RATE: Kind.RATE, Unit.PERCENT: Kind.PERCENT}


class _ListOfFigures(TableSpec):
    """It has no totals to pass over: “Total sales” is one of its rows."""

    has_figures = False


_FIGURES = _ListOfFigures(
    "list of figures",
    (
        Column("name", "Input", Kind.TEXT, aliases=("Item", "Name", "Description", "Term")),
        Column("value", "Value", Kind.NUMBER, aliases=("Amount", "Figure"), gaps=("",)),
        Column("unit", "Unit", Kind.TEXT, required=False),
    ),
)


@dataclass(frozen=True)
class Imported:
    """Plain inputs to lay over those already given, with the cell of each value."""

    inputs: dict[str, str | list[dict[str, str]]]
    sources: dict[str, Source]
    notes: tuple[str, ...]


def read_rows(table: Rows, data: bytes, filename: str) -> Imported:
    """Read an uploaded file as the rows of a declared table, with the cell of each value."""
    by_month = isinstance(table.columns[0], Month)
    spec = TableSpec(f"table “{table.label}”", tuple(map(_column, table.columns)), by_month)
    read, review = read_table(data, filename, spec), Review(filename)
    if len(read.rows) > MOST_ROWS:
        review.refuse(f"The table has over {MOST_ROWS:,} rows. Keep those that the filing needs.")
    units = StatedUnits(read, review)
    rows, sources, notes = [], {}, dict.fromkeys(read.notes)
    for number, row in enumerate(read.rows[:MOST_ROWS]):
        values = {}
        for column in (column for column in table.columns if column.key in row):
            key, source = column.key, _source(read.file, row, column.key)
            if isinstance(column, Figure) and (stated := units.of(column, row)):
                source = replace(source, citation=stated.citation(row.number(key)))
                row = replace(row, values=row.values | {key: stated.converted(row.number(key))})
                notes[stated.note(column)] = None
            values[key] = _plain(column, row, key, review)
            sources[f"{table.key}[{number}].{key}"] = source
        rows.append(values)
    review.stop_if_refused()
    return Imported({table.key: rows}, sources, tuple(notes))


def read_figures(method: Method, data: bytes, filename: str) -> Imported:
    """Read an uploaded list of single figures, each named by its label, key or symbol (`DACA`)."""
    read, review = read_table(data, filename, _FIGURES), Review(filename)
    imported = Imported({}, {}, read.notes)
    for row in read.rows:
        name = quoted(row.text("name"))
        found = [
            item for item in figures_of(method) if words(row.text("name")) in _names(method, item)
        ]
        if len(found) != 1:
            fault = "could be more than one input" if found else "is not an input of this filing"
            review.refuse(f"{name} {fault}. Use the template's names.", row.place("name"))
        elif (item := found[0]).key in imported.inputs:
            review.refuse(f"{name} appears twice. Keep one.", row.place("name"))
        elif is_another_unit(row.text("unit"), item):
            review.refuse(
                f"{name} must be given in {quoted(item.measure)}. Convert it.", row.place("unit")
            )
        elif "value" in row:
            imported.inputs[item.key] = _plain(item, row, "value", review)
            imported.sources[item.key] = _source(read.file, row, "value")
    review.stop_if_refused()
    return imported


def figures_of(method: Method) -> list[Figure]:
    return [item for item in method.inputs if isinstance(item, Figure)]


def rows_csv(table: Rows, rows: Sequence[Mapping[str, str]]) -> bytes:
    """Write a table as CSV that `read_rows` accepts. With no rows, it is the template."""
    lines = ([_cell(column, row.get(column.key, "")) for column in table.columns] for row in rows)
    return write_csv([column.label for column in table.columns], lines)


def figures_csv(method: Method, inputs: Mapping[str, object]) -> bytes:
    """Write a method's single figures as CSV that `read_figures` accepts."""
    lines = (
        (method.full_label(item), _cell(item, str(inputs.get(item.key, ""))), str(item.measure))
        for item in figures_of(method)
    )
    return write_csv(_FIGURES.headings, lines)


def _column(item: Input) -> Column:
    kind = Kind.MONTH if isinstance(item, Month) else Kind.DATE if isinstance(item, Day) else None
    if isinstance(item, Figure):
        kind = _KINDS.get(item.measure.unit, Kind.NUMBER)
    # A figure that may be blank on some rows still needs its column, or a misspelled heading
    # would pass for a column of blanks.
    gaps = () if item.required else ("", "-", "n/a", "N/A", "NA")
    aliases = (*item.aliases, *_with_unit(item))
    column = Column(item.key, item.label, kind or Kind.TEXT, not item.default, aliases, gaps)
    return replace(column, may_be_in_cents=kind is Kind.RATE)


def _with_unit(item: Input) -> list[str]:
    """The reader passes over the common units in a heading, but a definition may have any."""
    if not isinstance(item, Figure) or item.measure.unit not in (Unit.VOLUME, Unit.NUMBER):
        return []
    unit = item.measure.words
    short = unit.replace(" per ", "/")
    spellings = dict.fromkeys(filter(None, (unit, short, short.replace("cents", "¢"))))
    return [f"{item.label} ({each})" for each in spellings]


def _plain(item: Input, row: Row, key: str, review: Review) -> str:
    text = item.plain(row[key])
    try:
        item.read(text)
    except Unusable as fault:
        review.refuse(f"{item.label} {fault}", row.place(key))
    return text


def _source(file: str, row: Row, key: str) -> Source:
    place = row.place(key)
    return Source(file, place.sheet, place.cell)


def _names(method: Method, item: Figure) -> list[list[str]]:
    label, symbol = re.findall(r"(.+?)(?: \((\w+)\))?$", item.label)[0]
    names = (method.full_label(item), item.label, label, symbol, item.key, item.key.split(".")[-1])
    return [words(name) for name in names if name]


def _cell(item: Input, text: str) -> str | Decimal:
    if isinstance(item, Figure):
        with suppress(Unusable):
            return item.read(text)
    return text
