"""A sheet's rates as one table, with a row for each class and a column for each kind of charge.

    {grid}
    Distribution, sales service = Sales: Basic monthly charge; Distribution
    Supplemental gas¹ = Sales: Supplemental gas
    ² = Large General Service, Sales: Distribution

A line gives a column's heading, its service and its components, or puts a footnote's mark on a
rate. A rate for which the grid has no cell is left to the sheet's other tables, so none is lost.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from enum import Enum, auto

from tariffs.models import Basis, Rate

# No more fit across a page.
MAX_COLUMNS = 7

_LINE = re.compile(r"(?P<heading>[^=]+)=(?:(?P<whose>[^:]*):)?(?P<components>.*\S)")
_FOOTNOTE_MARK = re.compile(r"[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_BASES = (Basis.MONTHLY, Basis.DAILY, Basis.DEMAND, Basis.VOLUMETRIC)


class Riders(Enum):
    """How a printing of a sheet shows riders."""

    ITEMIZED = auto()
    LEFT_OUT = auto()
    INCLUDED = auto()


@dataclass(frozen=True)
class Column:
    heading: str
    service: str
    components: frozenset[str]

    def holds(self, rate: Rate) -> bool:
        return rate.series.component in self.components and rate.series.service in (
            "",
            self.service,
        )


@dataclass(frozen=True)
class Plan:
    """The layout that a `{grid}` paragraph requests. By default each component has a column."""

    columns: tuple[Column, ...]
    # Each mark, by whom its rate applies to and the rate's component.
    footnotes: Mapping[tuple[str, str], str]

    def footnote_on(self, rate: Rate) -> str:
        names = (rate.component, f"{rate.component}, {rate.per}")
        places = ((rate.applies_to.casefold(), name.casefold()) for name in names)
        return "".join(self.footnotes.get(place, "") for place in places)


@dataclass(frozen=True)
class Cell:
    text: str = ""
    # The tariff's own rate, unless the cell shows a sum.
    rate: Rate | None = None
    footnote: str = ""


@dataclass(frozen=True)
class Line:
    label: str
    cells: list[Cell]
    mark: str = ""
    is_rider: bool = False
    is_total: bool = False


@dataclass(frozen=True)
class Grid:
    headings: list[str]
    sections: list[tuple[str, list[Line]]]
    # The rates that need no other place on the sheet.
    placed: list[Rate]


@dataclass(frozen=True)
class _Entry:
    """What one class pays under one column."""

    base: Rate | None = None
    rider: Rate | None = None
    # Rates that one figure cannot stand for, such as blocks.
    elsewhere: Sequence[Rate] = ()

    @property
    def rates(self) -> list[Rate]:
        return [rate for rate in (self.base, self.rider) if rate]


def plan_in(paragraph: str) -> Plan | None:
    """Read a `{grid}` paragraph. One with a line that makes no sense is text, and is printed."""
    first, *lines = (line.strip() for line in paragraph.splitlines())
    if first.casefold() != "{grid}":
        return None
    columns, footnotes = [], dict[tuple[str, str], str]()
    for line in lines:
        if not (match := _LINE.fullmatch(line)):
            return None
        heading, whose = match["heading"].strip(), (match["whose"] or "").strip().casefold()
        components = frozenset(name.strip().casefold() for name in match["components"].split(";"))
        if _FOOTNOTE_MARK.fullmatch(heading):
            footnotes |= {(whose, component): heading for component in components}
        else:
            columns.append(Column(heading, whose, components))
    return Plan(tuple(columns), footnotes)


def grid_of(plan: Plan, rates: Sequence[Rate], marks: Mapping[str, str], riders: Riders) -> Grid:
    """Set `rates` out as `plan` asks. `marks` are the revision's margin symbols."""
    simple = [rate for rate in rates if _is_one_figure(rate)]
    wanted = plan.columns or _a_column_each(simple)
    columns = [column for column in wanted if any(map(column.holds, simple))][:MAX_COLUMNS]
    classes = {rate.series.customer_class: rate.customer_class for rate in rates}
    classes = {key: name for key, name in classes.items() if key} or {"": "All customers"}
    sections, entries = [], list[_Entry]()
    for basis, terms in sorted({(_BASES.index(Basis(r.basis)), r.terms) for r in simple}):
        lines = list[Line]()
        for key, name in classes.items():
            paid = [rate for rate in _paid_by(key, rates) if rate.basis == _BASES[basis]]
            row = [_entry(column, paid, terms, key, rates) for column in columns]
            if any(entry.rates for entry in row):
                lines += _lines(name, row, plan, marks, riders)
                entries += row
        sections += [(f"Charges {terms}", lines)] * bool(lines)
    shown = {rate for entry in entries for rate in entry.rates}
    shown -= {rate for entry in entries for rate in entry.elsewhere}
    return Grid([each.heading for each in columns], sections, [r for r in rates if r in shown])


def _is_one_figure(rate: Rate) -> bool:
    limits = (rate.flow_month, rate.division_id, rate.scope, rate.conditions)
    return rate.basis in _BASES and not any(limits)


def _a_column_each(rates: Sequence[Rate]) -> list[Column]:
    firsts = {(rate.series.service, rate.series.component): rate for rate in rates}
    return [
        Column(", ".join(filter(None, (rate.component, rate.service))), service, frozenset([name]))
        for (service, name), rate in firsts.items()
    ]


def _paid_by(customer_class: str, rates: Sequence[Rate]) -> list[Rate]:
    return [rate for rate in rates if rate.series.customer_class in ("", customer_class)]


def _entry(
    column: Column, paid: Sequence[Rate], terms: str, customer_class: str, rates: Sequence[Rate]
) -> _Entry:
    taken = {rate.series.service for rate in rates if rate.series.customer_class == customer_class}
    if column.service and taken - {""} and column.service not in taken:
        return _Entry()
    held = [rate for rate in paid if column.holds(rate)]
    # A rate for the class or the service takes the place of one for all.
    held.sort(key=lambda rate: (bool(rate.customer_class), bool(rate.service)))
    narrowest = list({(rate.series.component, rate.rider): rate for rate in held}.values())
    bases, riders = ([r for r in narrowest if r.rider == is_rider] for is_rider in (False, True))
    fits = all(_is_one_figure(rate) and rate.terms == terms for rate in held)
    if not fits or len(bases) > 1 or len(riders) > len(bases):
        return _Entry(elsewhere=held)
    return _Entry(next(iter(bases), None), next(iter(riders), None))


def _lines(
    name: str, row: Sequence[_Entry], plan: Plan, marks: Mapping[str, str], riders: Riders
) -> Iterator[Line]:
    def cell(rate: Rate | None, otherwise: str = "") -> Cell:
        if not rate:
            return Cell(otherwise)
        return Cell(rate.written, rate, "" if rate.rider else plan.footnote_on(rate))

    def billed(entry: _Entry) -> Cell:
        if not (entry.base and entry.rider):
            return cell(entry.base, _no_figure(entry))
        total = with_rider(entry.base, entry.rider)
        return Cell(total.written, footnote=plan.footnote_on(entry.base))

    def line(label: str, cells: list[Cell], *, is_rider: bool = False) -> Line:
        symbols = (marks.get(f"r{each.rate.pk}") for each in cells if each.rate)
        return Line(label, cells, " ".join(dict.fromkeys(filter(None, symbols))), is_rider)

    if riders == Riders.INCLUDED:
        yield line(name, [billed(entry) for entry in row])
        return
    yield line(name, [cell(entry.base, _no_figure(entry)) for entry in row])
    if any(entry.rider for entry in row):
        yield line("Rider", [cell(entry.rider) for entry in row], is_rider=True)
        totals = [Cell(billed(entry).text if entry.rider else "") for entry in row]
        yield Line("With rider", totals, is_total=True)


def with_rider(base: Rate, rider: Rate) -> Rate:
    """Give an unsaved copy of `base` whose value is what the two come to on a bill."""
    billed = copy(base)
    billed.value, billed.places = base.value + rider.value, max(base.places, rider.places)
    return billed


def _no_figure(entry: _Entry) -> str:
    return "See below" if entry.elsewhere else "N/A"
