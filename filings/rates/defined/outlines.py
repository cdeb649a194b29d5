"""A definition as the editor holds it: text in every field, whether or not it can be used yet."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, Self

from msgspec import Struct, field
from msgspec.structs import asdict

from common.record.packing import pack
from common.refusals import Refused
from common.spreadsheets.text import quoted
from ratemaking.methods.definitions import (
    LARGEST_DEFINITION,
    Definition,
    Example,
    ExhibitSpec,
    InputSpec,
    StepSpec,
    TableSpec,
)

# The editor is one form, and a request may carry only so many fields.
MOST_FIELDS = 4000
# The blank rows that follow those of an example's table.
SPARE_ROWS = 3


class InputRow(Struct):
    """A single input, or a column of a table."""

    label: str = ""
    key: str = ""
    unit: str = ""
    type: str = "number"
    range: str = "any"
    help: str = ""
    default: str = ""
    usual: str = ""
    standing: bool = False
    # One on each line.
    aliases: str = ""

    @classmethod
    def of(cls, key: str, spec: InputSpec) -> Self:
        settings: dict[str, Any] = {**asdict(spec), "aliases": "\n".join(spec.aliases)}
        return cls(key=key, **settings)

    @property
    def spec(self) -> InputSpec:
        settings = asdict(self)
        settings["aliases"] = tuple(filter(None, self.aliases.split("\n")))
        del settings["key"]
        return InputSpec(**settings)


class TableRow(Struct):
    label: str = ""
    key: str = ""
    help: str = ""
    required: bool = True
    standing: bool = False
    consecutive: bool = True
    exhibit_title: str = ""
    # One on each line, as `key = heading`.
    exhibit_columns: str = ""
    columns: list[InputRow] = field(default_factory=list)

    @classmethod
    def of(cls, key: str, spec: TableSpec) -> Self:
        shown = spec.exhibit.columns.items() if spec.exhibit else ()
        return cls(
            *(spec.label, key, spec.help, spec.required, spec.standing, spec.consecutive),
            spec.exhibit.title if spec.exhibit else "",
            "\n".join(f"{name} = {heading}" for name, heading in shown),
            [InputRow.of(*column) for column in spec.columns.items()],
        )

    @property
    def spec(self) -> TableSpec:
        pairs = (line.partition("=") for line in self.exhibit_columns.split("\n") if line)
        headings = {name.strip(): heading.strip() for name, _, heading in pairs}
        has_exhibit = self.exhibit_title or headings
        return TableSpec(
            self.label,
            {column.key: column.spec for column in self.columns if column.key},
            *(self.help, self.required, self.standing, self.consecutive),
            ExhibitSpec(self.exhibit_title or self.label, headings) if has_exhibit else None,
        )


class StepRow(Struct):
    label: str = ""
    key: str = ""
    unit: str = ""
    formula: str = ""
    places: str = ""
    each: str = ""
    output: bool = False
    output_key: str = ""
    note: str = ""
    show_places: str = ""
    interest: str = ""
    compounding: str = "monthly"

    @classmethod
    def of(cls, spec: StepSpec) -> Self:
        typed: dict[str, Any] = {
            "places": "" if spec.places is None else str(spec.places),
            "show_places": str(spec.show_places or ""),
            "output": bool(spec.output),
            "output_key": spec.output if isinstance(spec.output, str) else "",
        }
        return cls(**asdict(spec) | typed)

    @property
    def spec(self) -> StepSpec:
        settings = asdict(self)
        name = settings.pop("output_key")
        settings["output"] = self.output and (name or True)
        settings["places"] = _whole(self.places) if self.places else None
        settings["show_places"] = _whole(self.show_places or "0")
        return StepSpec(**settings)


class ExampleRow(Struct):
    """Its figures are held by position, so that they follow an input that is renamed."""

    title: str = ""
    figures: list[str] = field(default_factory=list)
    # For each table, its rows of cells.
    tables: list[list[list[str]]] = field(default_factory=list)
    expected: dict[str, str] = field(default_factory=dict)


class Outline(Struct):
    """A row that has no key is one that was added and never filled in."""

    title: str = ""
    key: str = ""
    summary: str = ""
    industries: list[str] = field(default_factory=list)
    inputs: list[InputRow] = field(default_factory=list)
    tables: list[TableRow] = field(default_factory=list)
    steps: list[StepRow] = field(default_factory=list)
    examples: list[ExampleRow] = field(default_factory=list)

    @classmethod
    def blank(cls) -> Self:
        example = ExampleRow("Example 1", ["", ""])
        return cls(inputs=[InputRow(), InputRow()], steps=[StepRow()], examples=[example])

    @classmethod
    def of(cls, definition: Definition) -> Self:
        """Outline a definition. A copy is the commission's own, and not one of our examples."""
        return cls(
            *(definition.title, definition.key, definition.summary, list(definition.industries)),
            [InputRow.of(*each) for each in definition.inputs.items()],
            [TableRow.of(*each) for each in definition.tables.items()],
            [StepRow.of(each) for each in definition.steps],
            [_example_row(definition, each) for each in definition.examples],
        )

    @property
    def definition(self) -> Definition:
        """The definition that it states, which has not been checked."""
        return Definition(
            *(self.key, self.title, self.summary, tuple(self.industries)),
            inputs={row.key: row.spec for row in self.inputs if row.key},
            tables={row.key: row.spec for row in self.tables if row.key},
            steps=tuple(row.spec for row in self.steps if row.key),
            examples=tuple(map(self._example, self.examples)),
        )

    def require_within_limits(self) -> None:
        rows = [*self.inputs, *self.tables, *self.steps]
        rows += [column for table in self.tables for column in table.columns]
        fields = sum(len(row.__struct_fields__) for row in rows)
        for example in self.examples:
            grids = zip(example.tables, self.tables, strict=True)
            cells = sum((len(grid) + SPARE_ROWS) * len(table.columns) for grid, table in grids)
            fields += len(example.figures) + 2 * len(example.expected) + cells
        if fields > MOST_FIELDS or len(pack(self)) > LARGEST_DEFINITION:
            raise Refused(
                f"A method in the editor is limited to {MOST_FIELDS:,} fields and "
                f"{LARGEST_DEFINITION:,} characters. Use fewer examples, or shorter ones."
            )

    def _example(self, example: ExampleRow) -> Example:
        inputs: dict[str, Any] = dict(_keyed(self.inputs, example.figures))
        for table, grid in zip(self.tables, example.tables, strict=True):
            if table.key and grid:
                inputs[table.key] = [dict(_keyed(table.columns, cells)) for cells in grid]
        return Example(example.title, inputs, example.expected)


def _keyed(rows: list[InputRow], values: list[str]) -> Iterator[tuple[str, str]]:
    return ((row.key, text) for row, text in zip(rows, values, strict=True) if row.key and text)


def _whole(text: str) -> Any:
    """Text that is not a whole number is passed on, for the definition's reader to refuse."""
    return int(text) if re.fullmatch(r"[0-9]{1,4}", text) else text


def _example_row(definition: Definition, example: Example) -> ExampleRow:
    def require_known(given: Iterable[str], known: Iterable[str]) -> None:
        for key in set(given) - set(known):
            raise Refused(
                f"The example {quoted(example.title)} gives {quoted(key)}, which the method does "
                "not have as an input of that kind."
            )

    singles = {key: text for key, text in example.inputs.items() if isinstance(text, str)}
    tables = {key: rows for key, rows in example.inputs.items() if isinstance(rows, list)}
    require_known(singles, definition.inputs)
    require_known(tables, definition.tables)
    grids = []
    for key, table in definition.tables.items():
        rows = tables.get(key, [])
        require_known((name for row in rows for name in row), table.columns)
        grids.append([[row.get(name, "") for name in table.columns] for row in rows])
    figures = [singles.get(key, "") for key in definition.inputs]
    return ExampleRow(example.title, figures, grids, dict(example.expected))
