"""Schedules of rates as one table for each group of classes, with riders and without."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from accounts.profile.mechanisms import Mechanisms, ScheduleColumn, ScheduleGroup
from filings.rates.bills.customers import Customer, charges_of, customers_of
from filings.rates.bills.monthly import as_charged
from filings.rates.workpapers import Cell, Grid
from ratemaking.methods.measures import PRICE
from tariffs.models import Basis, Rate

_NONE = "N/A"
_SECTIONS = {
    Basis.MONTHLY: "Basic monthly charge",
    Basis.DEMAND: "Demand charge",
    Basis.VOLUMETRIC: "Volumetric charge",
}


@dataclass(frozen=True)
class RateSchedule:
    group: str
    with_riders: bool
    grid: Grid
    notes: tuple[str, ...]


def rate_schedules(
    rates: Sequence[Rate], rules: Mechanisms, division_id: int | None = None
) -> list[RateSchedule]:
    """Tabulate each group's rates, first as base rates only and then with riders."""
    return [
        RateSchedule(group.title, riders, grid, group.notes)
        for riders in (False, True)
        for group in rules.schedules.groups
        if (grid := _grid(group, riders, rates, rules, division_id)).rows
    ]


def _grid(
    group: ScheduleGroup,
    riders: bool,
    rates: Sequence[Rate],
    rules: Mechanisms,
    division_id: int | None,
) -> Grid:
    shown = [rate for rate in rates if riders or not rate.rider]
    paid = {
        (each.customer_class, each.service): charges_of(
            Customer(each.customer_class, each.service, division_id), shown, rules.bills
        ).values()
        for each in customers_of(rates, rules.bills)
    }
    columns, rows = rules.schedules.columns, list[tuple[str, list[Cell]]]()
    for basis, section in _SECTIONS.items():
        lines = [
            (
                name,
                [_cell(column, basis, paid.get((name, column.service), ())) for column in columns],
            )
            for name in group.classes
        ]
        if lines := [(name, cells) for name, cells in lines if any(c.text != _NONE for c in cells)]:
            per = next(rate.per for rate in shown if rate.basis == basis)
            rows += [(f"{section}, {per}", []), *lines]
    title = f"{group.title}: {'base rates plus riders' if riders else 'base rates only'}"
    return Grid(title, ["Class", *(column.heading for column in columns)], rows)


def _cell(column: ScheduleColumn, basis: Basis, rates: Iterable[Rate]) -> Cell:
    parts = [as_charged(r) for r in rates if r.basis == basis and r.component in column.components]
    return Cell(PRICE.written(sum(parts[1:], parts[0])) if parts else _NONE)
