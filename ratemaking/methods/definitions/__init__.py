"""Rate methods that are written as TOML with spreadsheet formulas. See docs/formulas.md."""

from ratemaking.methods.definitions.examples import ExampleOutcome, check_examples
from ratemaking.methods.definitions.faults import BadDefinition, Fault, StepFailed
from ratemaking.methods.definitions.functions import FUNCTIONS
from ratemaking.methods.definitions.reading import LARGEST_DEFINITION, read_definition
from ratemaking.methods.definitions.running import (
    defined_method,
    method_from_toml,
    parse_definition,
)
from ratemaking.methods.definitions.structure import (
    Definition,
    Example,
    ExhibitSpec,
    InputSpec,
    StepSpec,
    TableSpec,
)
from ratemaking.methods.definitions.unit_checks import definition_warnings
from ratemaking.methods.definitions.writing import definition_as_toml

__all__ = [
    "FUNCTIONS",
    "LARGEST_DEFINITION",
    "BadDefinition",
    "Definition",
    "Example",
    "ExampleOutcome",
    "ExhibitSpec",
    "Fault",
    "InputSpec",
    "StepFailed",
    "StepSpec",
    "TableSpec",
    "check_examples",
    "defined_method",
    "definition_as_toml",
    "definition_warnings",
    "method_from_toml",
    "parse_definition",
    "read_definition",
]
