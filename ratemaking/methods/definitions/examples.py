"""A definition's worked examples, and whether the method gives what they expect."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from common.spreadsheets.text import quoted
from ratemaking.errors import CannotCalculate
from ratemaking.methods.definitions.faults import suggestion
from ratemaking.methods.definitions.running import defined_method
from ratemaking.methods.definitions.structure import Definition, Example
from ratemaking.methods.inputs import Figure, Unusable
from ratemaking.methods.measures import RATIO
from ratemaking.methods.method import Method
from ratemaking.methods.reading import BadInputs
from ratemaking.methods.results import Result
from ratemaking.steps import Source


@dataclass(frozen=True)
class ExampleOutcome:
    example: Example
    # None where the example's inputs were refused.
    result: Result | None
    problems: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.problems


def check_examples(definition: Definition) -> list[ExampleOutcome]:
    """Run each worked example. It passes if it states every output, and each figure agrees."""
    method = defined_method(definition)
    return [_outcome(method, example) for example in definition.examples]


def _outcome(method: Method, example: Example) -> ExampleOutcome:
    try:
        result = method.calculate(example.inputs, origin=Source(citation=example.title))
    except BadInputs as error:
        return ExampleOutcome(example, None, tuple(each.message for each in error.problems))
    except CannotCalculate as error:
        return ExampleOutcome(example, None, tuple(str(error).splitlines()))
    return ExampleOutcome(example, result, tuple(_differences(example, result)))


def _differences(example: Example, result: Result) -> Iterator[str]:
    outputs = {output.key: result.paper[output.step] for output in result.outputs}
    if not example.expected and not outputs:
        yield "The example expects no figure."
    for key, step in outputs.items():
        if key not in example.expected and step.key not in example.expected:
            yield f"The example has no expected result for {step.label} ({quoted(key)})."
    for key, text in example.expected.items():
        if not (found := outputs.get(key) or result.paper.steps.get(key)):
            yield f"{quoted(key)} is not an output or a step.{suggestion(key, outputs)}"
            continue
        try:
            expected: Decimal = Figure(key, found.label, RATIO).read(text.strip())
        except Unusable as fault:
            yield f"The figure expected for {found.label} {fault}"
            continue
        if expected != found.value:
            yield f"{found.label} comes to {found.value:,f}, but the example expects {expected:,f}."
