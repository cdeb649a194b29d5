"""The parts of a definition, as its TOML states them."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from ratemaking.rollforward import Compounding

MOST_STEPS = 100
MOST_INPUTS = 60
MOST_TABLES = 10
MOST_COLUMNS = 20
MOST_EXAMPLES = 10
MOST_STEP_PLACES = 10

Label = Annotated[str, Meta(min_length=1, max_length=200)]
Short = Annotated[str, Meta(max_length=60)]
Passage = Annotated[str, Meta(max_length=2000)]
Places = Annotated[int, Meta(ge=0, le=MOST_STEP_PLACES)]


class Spec(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """One table of the TOML."""


class InputSpec(Spec, frozen=True):
    """A single input, or a column of a table."""

    label: Label
    unit: Short = ""
    type: Literal["number", "month", "date", "quarter", "text"] = "number"
    range: Literal["any", "not_negative", "positive", "share"] = "any"
    help: Passage = ""
    default: Short = ""
    usual: Short = ""
    standing: bool = False
    aliases: Annotated[tuple[Label, ...], Meta(max_length=20)] = ()


class ExhibitSpec(Spec, frozen=True):
    """How the workpaper sets out a table, where it should not simply show every column."""

    title: Label
    # The heading of each column, row step or single figure that it shows.
    columns: Annotated[dict[str, Label], Meta(max_length=MOST_COLUMNS)] = {}


class TableSpec(Spec, frozen=True):
    """A table of inputs. Its first column names its rows."""

    label: Label
    columns: Annotated[dict[str, InputSpec], Meta(min_length=1, max_length=MOST_COLUMNS)]
    help: Passage = ""
    required: bool = True
    standing: bool = False
    # If its rows are months, none may be skipped.
    consecutive: bool = True
    exhibit: ExhibitSpec | None = None


class StepSpec(Spec, frozen=True):
    key: str
    label: Label
    formula: str
    unit: Short = ""
    # Without it, the figure is carried on unrounded.
    places: Places | None = None
    # The table for each of whose rows it is computed.
    each: str = ""
    # A name makes it an output under that name, in place of its key.
    output: bool | str = False
    note: Passage = ""
    # The fewest decimals with which an unrounded figure is shown.
    show_places: Places = 0
    # For ROLLFORWARD: the key of the column of interest that it adds, and when that earns interest.
    interest: str = ""
    compounding: Compounding = "monthly"

    @property
    def output_key(self) -> str:
        return self.key if self.output is True else self.output or ""

    @property
    def interest_key(self) -> str:
        return self.interest or f"{self.key}_interest"


class Example(Spec, frozen=True):
    """Inputs as a case file has them, and the figures that they must give."""

    title: Label
    inputs: dict[str, str | list[dict[str, str]]]
    # By the key of an output or of a step.
    expected: dict[str, str]


class Definition(Spec, frozen=True):
    key: str
    title: Label
    summary: Passage = ""
    industries: Annotated[tuple[Short, ...], Meta(max_length=20)] = ()
    # It is our own example, and follows no commission's rule.
    illustrative: bool = False
    inputs: Annotated[dict[str, InputSpec], Meta(max_length=MOST_INPUTS)] = {}
    tables: Annotated[dict[str, TableSpec], Meta(max_length=MOST_TABLES)] = {}
    steps: Annotated[tuple[StepSpec, ...], Meta(max_length=MOST_STEPS)] = ()
    examples: Annotated[tuple[Example, ...], Meta(max_length=MOST_EXAMPLES)] = ()
