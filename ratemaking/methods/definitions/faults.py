"""The errors and warnings of a definition, each with its place."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from common.spreadsheets import MAX_PROBLEMS
from common.spreadsheets.text import one_line, quoted
from ratemaking.errors import CannotCalculate
from ratemaking.methods.definitions.structure import StepSpec
from ratemaking.methods.results import Result


class Span(NamedTuple):
    """A stretch of a formula, as the bounds of a slice."""

    start: int
    end: int

    def of(self, formula: str) -> str:
        return formula[self.start : self.end]


@dataclass(frozen=True)
class Fault:
    """An error or a warning."""

    message: str
    # The key of the step, or else another place, such as `input “cap”`.
    step: str = ""
    where: str = ""
    formula: str = ""
    # The character of the formula at which it begins, counted from 1.
    position: int = 0
    length: int = 0
    row: str = ""

    @classmethod
    def in_formula(cls, step: StepSpec, span: Span, message: str, row: str = "") -> "Fault":
        return cls(message, step.key, "", step.formula, span.start + 1, span.end - span.start, row)

    @property
    def marked(self) -> tuple[str, str, str]:
        """The formula in three pieces: before the fault, at it, and after it."""
        start = max(self.position - 1, 0)
        end = start + self.length
        return self.formula[:start], self.formula[start:end], self.formula[end:]

    def __str__(self) -> str:
        places = [f"step {quoted(self.step)}" if self.step else self.where]
        places.append(self.row and f"for {self.row}")
        if self.position:
            at = one_line(self.marked[1])
            places.append(f"character {self.position}" + (at and f" ({quoted(at)})"))
        place = ", ".join(filter(None, places))
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


class BadDefinition(CannotCalculate):
    def __init__(self, *faults: Fault) -> None:
        self.faults = faults[:MAX_PROBLEMS]
        super().__init__("\n".join(map(str, self.faults)))


class StepFailed(CannotCalculate):
    """A sound formula cannot be computed on these inputs. `result` has the steps before it."""

    def __init__(self, fault: Fault, result: Result) -> None:
        super().__init__(str(fault))
        self.fault, self.result = fault, result


class BadFormula(Exception):
    """A fault within a formula, raised where its step is not known."""

    def __init__(self, span: Span, message: str) -> None:
        super().__init__(message)
        self.span, self.message = span, message


def suggestion(name: str, known: Iterable[str]) -> str:
    """Give a sentence that offers the nearest name, with a space before it, or nothing."""
    names = {each.casefold(): each for each in known}
    near = get_close_matches(name[:60].casefold(), names, 1)
    return f" Did you mean “{names[near[0]]}”?" if near else ""
