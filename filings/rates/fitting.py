"""The checks that a mechanism agrees with its method, in its figures and their units."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from accounts.profile.mechanisms import Mechanism, Sets
from common.fields import fields_in
from common.spreadsheets.text import words as words_in
from ratemaking.billing.charges import DAY, HORSEPOWER, KVA, KW, MONTH, YEAR, Basis
from ratemaking.methods.inputs import Day, Figure, Input, Rows
from ratemaking.methods.measures import Measure
from ratemaking.methods.method import Method
from ratemaking.steps import Unit
from ratemaking.units import UNITS
from tariffs.models import Rate

# What a rate is charged on: its basis, and its unit as a tariff's rate has it.
Charged = tuple[Basis, str]

# The letter's text may use these, beside the method's single inputs and its outputs.
LETTER_FIELDS = ("company", "division", "effective", "flow_month")
CHARGED: dict[Charged, str] = {
    **{(Basis.VOLUMETRIC, unit): f"per {unit}" for unit in UNITS},
    (Basis.MONTHLY, ""): "per month",
    (Basis.MONTHLY, YEAR): "per year",
    (Basis.DAILY, ""): "per day",
    **{(Basis.DEMAND, unit): f"per {unit} of demand" for unit in (KW, KVA, HORSEPOWER)},
    (Basis.PERCENT, ""): "as a percentage of the bill",
}
_BY_WORDS: dict[str, Charged] = {
    **{unit.casefold(): (basis, unit) for basis, unit in CHARGED if unit not in ("", *UNITS)},
    **dict.fromkeys((MONTH, "bill", "customer month"), (Basis.MONTHLY, "")),
    **{f"{unit.casefold()} {MONTH}": (Basis.DEMAND, unit) for unit in (KW, KVA, HORSEPOWER)},
    DAY: (Basis.DAILY, ""),
}


@dataclass(frozen=True)
class Misfit:
    # The mechanism's setting that is at fault, and the row of it if it is a list.
    setting: str
    words: str
    row: int | None = None


def charged_as(measure: Measure) -> list[Charged]:
    """List the ways in which a figure of this unit can be a rate. There may be none."""
    if measure.unit is Unit.PERCENT:
        return [] if measure.words else [(Basis.PERCENT, "")]
    if measure.unit not in (Unit.MONEY, Unit.RATE):
        return []
    per = " ".join(word for word in words_in(measure.words) if word not in ("a", "per"))
    if measure.unit is Unit.RATE and per in ("", "billing unit"):
        return [each for each in CHARGED if each[0] is Basis.VOLUMETRIC]
    if per in _BY_WORDS:
        return [_BY_WORDS[per]]
    return [(Basis.VOLUMETRIC, u.name) for u in UNITS.values() if re.fullmatch(u.spelling, per)]


def charged_by(sets: Sets, volume_unit: str) -> Charged:
    """Tell what a mechanism's rate is charged on. `volume_unit` is the commission's own."""
    if sets.basis in (Basis.VOLUMETRIC, Basis.DEMAND):
        return sets.basis, sets.unit or volume_unit
    return sets.basis, "" if sets.unit in (MONTH, DAY) else sets.unit


def is_in_unit_of(rate: Rate, measure: Measure) -> bool:
    """Tell whether a tariff's rate can stand for a figure, as far as the figure's unit says."""
    ways = charged_as(measure)
    return len(ways) != 1 or ways[0] == (rate.basis, rate.unit)


def misfits(mechanism: Mechanism, method: Method, volume_unit: str) -> list[Misfit]:
    """List whatever the mechanism asks of the method that the method cannot give."""
    found = [
        Misfit("", f"The method has no input “{key}” of the kind that the mechanism needs.")
        for key in mechanism.inputs_missing_from(method)
    ]
    if len({item.key for item in method.inputs}) < len(method.inputs):
        words = "Typical customers need the key “customers”, which the method already uses."
        found.append(Misfit("class_impacts", words))
    if found:
        return found
    found += _in_rates(mechanism, method.outputs, volume_unit)
    found += _in_checks(mechanism, method)
    return found + list(_in_words(mechanism, method))


def _named(key: str, figures: Sequence[Input | Rows]) -> Input | Rows | None:
    """`rates.*` stands for each row's output, and so also for `rates.Residential`."""
    keys = (key, f"{key.rpartition('.')[0]}.*")
    return next((each for each in figures if each.key in keys), None)


def _in_rates(mechanism: Mechanism, outputs: Sequence[Input], unit: str) -> Iterator[Misfit]:
    seen: Counter[object] = Counter()
    for row, sets in enumerate(mechanism.sets):
        names = (sets.component, sets.customer_class, sets.service)
        rate = (*(name.casefold() for name in names), sets.basis, sets.rider)
        seen.update((sets.output, rate))
        if seen[sets.output] > 1:
            words = f"The result “{sets.output}” sets two rates. Each rate needs its own result."
        elif seen[rate] > 1:
            words = f"Two results set the rate “{sets.component}” for the same customers."
        elif fields_in(sets.customer_class) != (["name"] if sets.output.endswith("*") else []):
            words = (
                "The class must contain {name} if the result is computed for each row of a "
                "table, and no field otherwise."
            )
        else:
            words = _unit_fault(sets, _named(sets.output, outputs), unit)
        if words:
            yield Misfit("sets", words, row)


def _unit_fault(sets: Sets, output: Input | Rows | None, volume_unit: str) -> str:
    if not isinstance(output, Figure):
        return f"The method has no result “{sets.output}” to set the rate “{sets.component}”."
    ways, charged = charged_as(output.measure), charged_by(sets, volume_unit)
    stated = f"The result “{output.label}” is in {str(output.measure) or 'no unit'}"
    if not ways:
        return (
            f"{stated}, so it cannot be a rate. A rate comes from a result in dollars for each "
            "unit, such as $/kWh or $/month, or in percent. A sheet can still show it in cents."
        )
    if charged not in ways:
        per = CHARGED.get(charged, f"as a {charged[0]} charge")
        return f"{stated}, but the rate “{sets.component}” is charged {per}."
    return ""


def _in_checks(mechanism: Mechanism, method: Method) -> Iterator[Misfit]:
    for row, approved in enumerate(mechanism.approved):
        item = method[approved.input]
        if isinstance(item, Figure) and item.measure.unit in (Unit.NUMBER, Unit.VOLUME):
            words = f"“{item.label}” is not in dollars or percent, so it cannot be a tariff's rate."
            yield Misfit("approved", words, row)
    for row, carried in enumerate(mechanism.carried):
        item, figure = method[carried.input], _named(carried.figure, figures_of(method))
        if not isinstance(figure, Figure):
            yield Misfit("carried", f"The method has no figure “{carried.figure}”.", row)
        elif isinstance(item, Figure) and item.measure != figure.measure:
            words = f"“{item.label}” and “{figure.label}” are not in the same unit."
            yield Misfit("carried", words, row)
    for row, interest in enumerate(mechanism.interest):
        table = method[interest.table]
        column = _named(interest.column, table.columns) if isinstance(table, Rows) else None
        if not (isinstance(column, Figure) and column.measure.unit is Unit.PERCENT):
            words = f"The table “{table.label}” has no column “{interest.column}” in percent."
            yield Misfit("interest", words, row)
    for key, value in mechanism.fixed.items():
        if not value.is_finite():
            yield Misfit("fixed", f"The value of “{key}” is not a number.")
    posting = mechanism.posting
    if posting and not isinstance(_named(posting.after, method.outputs), Day):
        yield Misfit("posting", f"The method has no result “{posting.after}” that is a date.")


def _in_words(mechanism: Mechanism, method: Method) -> Iterator[Misfit]:
    texts = {
        "subject": mechanism.subject,
        "purpose": mechanism.purpose,
        "text": mechanism.schedule.text,
    }
    for setting, text in texts.items():
        for name in fields_in(text):
            known = name in LETTER_FIELDS or _named(name, figures_of(method))
            if not known or name.endswith("*"):
                yield Misfit(setting, f"The method has no single input or result {{{name}}}.")


def figures_of(method: Method) -> list[Input]:
    """List a method's outputs, and its inputs outside any table."""
    return [*method.outputs, *(item for item in method.inputs if isinstance(item, Input))]
