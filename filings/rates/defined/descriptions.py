"""A method and a mechanism in words and tables, as the public and a reviewer read them."""

import calendar
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from accounts.models import Commission, Industry
from accounts.profile.mechanisms import Mechanism
from common.wording import counted, listed
from filings.rates.defined.choices import Choice, choice_key
from filings.rates.fitting import CHARGED, charged_by
from filings.rates.mechanisms import mechanisms_of
from filings.rates.workpapers import Paper, laid_out
from ratemaking.methods.definitions import Definition, ExampleOutcome, StepSpec, check_examples
from ratemaking.methods.inputs import Figure, Input, Name, Range, Rows, Unusable
from ratemaking.methods.method import Method

_RANGES = {
    Range.NOT_NEGATIVE: "It cannot be negative.",
    Range.POSITIVE: "It must be more than zero.",
    Range.SHARE: "It is from 0 to 1.",
}
_COMPOUNDING = {
    "monthly": "Any interest compounds monthly.",
    "quarterly": "Any interest compounds quarterly.",
    "simple": "Interest does not compound.",
    "none": "The account bears no interest.",
}
_FREQUENCIES = {0: "As needed", 1: "Monthly", 3: "Quarterly", 12: "Annually"}


@dataclass(frozen=True)
class Line:
    """An input, a column or a step."""

    label: str
    key: str
    unit: str
    remarks: str
    formula: str = ""
    is_output: bool = False


@dataclass(frozen=True)
class Described:
    method: Method
    # None for a method that is written in Python, whose steps are seen in its workpapers.
    definition: Definition | None

    @property
    def inputs(self) -> list[tuple[str, list[Line]]]:
        """The single inputs, and then each table's columns, under their captions."""
        method = self.method
        singles = [_line(i, method.full_label(i)) for i in method.inputs if isinstance(i, Input)]
        tables = [
            (f"Table: {table.label}", [_line(c, c.label, f"{table.key}.") for c in table.columns])
            for table in method.inputs
            if isinstance(table, Rows)
        ]
        return [("Single figures", singles)] * bool(singles) + tables

    @property
    def steps(self) -> list[Line]:
        return [
            Line(
                *(s.label, s.key, s.unit, " ".join(self._remarks(s))),
                formula=s.formula.lstrip("= "),
                is_output=bool(s.output),
            )
            for s in (self.definition.steps if self.definition else ())
        ]

    @cached_property
    def examples(self) -> list[tuple[ExampleOutcome, list[tuple[str, str, str]], Paper | None]]:
        """Each example's outcome, its expected and computed figures, and its workpaper."""
        return [
            (each, list(_compared(each)), _paper(each, n))
            for n, each in enumerate(check_examples(self.definition) if self.definition else (), 1)
        ]

    def _remarks(self, step: StepSpec) -> Iterator[str]:
        if step.each:
            yield f"Computed for each row of “{self.method[step.each].label}”."
        if step.places is not None:
            yield f"Rounded to {counted(step.places, 'decimal')}."
        if "ROLLFORWARD" in step.formula.upper():
            yield _COMPOUNDING[step.compounding]
        yield step.note


@dataclass(frozen=True)
class DescribedMechanism:
    mechanism: Mechanism
    choice: Choice
    open_to: str
    rates: list[str]
    timing: str


def described_mechanisms(
    commission: Commission, choices: dict[str, Choice]
) -> list[DescribedMechanism]:
    """Describe the mechanisms that use any of these methods, with the retired ones last."""
    names, found = dict(commission.utilities.values_list("slug", "short_name")), []
    for each in sorted(mechanisms_of(commission).filings, key=lambda each: each.retired):
        if choice := choices.get(choice_key(each.method, defined=each.defined)):
            industries = listed(Industry(name).label.lower() for name in each.industries)
            open_to = listed(names.get(slug, slug) for slug in each.utilities)
            rates = list(_rates(each, commission.profile.volume_unit))
            found.append(
                DescribedMechanism(
                    each, choice, open_to or f"All {industries} utilities", rates, _timing(each)
                )
            )
    return found


def _rates(mechanism: Mechanism, volume_unit: str) -> Iterator[str]:
    for sets in mechanism.sets:
        payers = "by class" if "{" in sets.customer_class else sets.customer_class
        per = CHARGED.get(charged_by(sets, volume_unit), "")
        yield ", ".join(
            filter(None, (sets.component + " rider" * sets.rider, payers, sets.service, per))
        )


def _timing(mechanism: Mechanism) -> str:
    often = _FREQUENCIES.get(mechanism.every, f"Every {mechanism.every} months")
    months = [calendar.month_name[month] for month in mechanism.months]
    return f"{often}, effective in {listed(months)}" if months else often


def _line(item: Input, label: str, prefix: str = "") -> Line:
    if isinstance(item, Figure):
        unit, allowed = str(item.measure), _RANGES.get(item.range, "")
    else:
        unit, allowed = "Text" if isinstance(item, Name) else type(item).__name__, ""
    default = item.default and f"If it is left blank, {item.default} is used."
    return Line(
        label, prefix + item.key, unit, " ".join(filter(None, (item.help, allowed, default)))
    )


def _paper(outcome: ExampleOutcome, number: int) -> Paper | None:
    return laid_out(outcome.result, f"example-{number}") if outcome.result else None


def _compared(outcome: ExampleOutcome) -> Iterator[tuple[str, str, str]]:
    if not (result := outcome.result):
        return
    steps = result.paper.steps | {each.key: result.paper[each.step] for each in result.outputs}
    for key, expected in outcome.example.expected.items():
        if step := steps.get(key):
            measure = result.measures[step.key]
            with suppress(Unusable):
                expected = measure.written(Figure(key, step.label, measure).read(expected))
            yield step.label, expected, result.shown(step)
