"""A letter's effect as tables and plots, for its page and its summary form alike."""

from base64 import b64encode
from dataclasses import dataclass
from decimal import Decimal

from common.plots.compared import compared_plot
from common.wording import long_date
from filings.rates.effects.shapes import ClassBills, ClassRevenue, Compared, Effect, added_up
from filings.rates.workpapers import Cell, Grid
from ratemaking.notation import written

_COMPARED = ["Present", "Proposed", "Change", "Percent"]


@dataclass(frozen=True)
class UsageExhibit:
    # Its place among the effect's classes, from 1.
    number: int
    of: ClassBills

    @property
    def grid(self) -> Grid:
        own = self.of
        demand = [f"Demand ({own.demand_units})"] if own.demand_units else []
        rows = [
            (_figure(bill.usage), [*(Cell(_figure(bill.demand)) for _ in demand), *_cells(bill)])
            for bill in own.bills
        ]
        headings = [f"Usage ({own.units})", *demand, *_COMPARED]
        return Grid(f"{own.name}: monthly bills by usage", headings, rows, own.note)

    @property
    def description(self) -> str:
        first, last = (
            f"{written(bill.present)} to {written(bill.proposed)} "
            f"at {_figure(bill.usage)} {self.of.units}"
            for bill in (self.of.bills[0], self.of.bills[-1])
        )
        return f"A chart of the bills of {self.of.name}, which go from {first}, and from {last}."

    def plot(self) -> bytes:
        points = [(bill.usage, bill.present, bill.proposed) for bill in self.of.bills]
        return compared_plot(points, f"Usage in a month ({self.of.units})")

    def encoded_plot(self) -> str:
        return b64encode(self.plot()).decode()


@dataclass(frozen=True)
class EffectExhibits:
    effect: Effect

    @property
    def by_usage(self) -> list[UsageExhibit]:
        return [UsageExhibit(n, own) for n, own in enumerate(self.effect.classes, 1) if own.bills]

    @property
    def by_class(self) -> Grid | None:
        rows = [
            (
                f"{own.name}, at {_figure(own.usual)} {own.units} ({own.basis})",
                _cells(own.usual_bill),
            )
            for own in self.effect.classes
            if own.bills
        ]
        note = (
            f"Each bill is for 30 days. Present rates are those of {long_date(self.effect.day)}, "
            "and only the rates in the tariff are included. A figure in parentheses is a decrease."
        )
        return Grid("Monthly bills by class", ["Class", *_COMPARED], rows, note) if rows else None

    @property
    def unpriced(self) -> list[ClassBills]:
        return [own for own in self.effect.classes if own.reason]

    @property
    def revenue(self) -> Grid | None:
        if not (priced := [own for own in self.effect.revenues if not own.reason]):
            return None
        rows = [(own.name, _cells(own.total)) for own in priced]
        whole = "Total of these classes only" if self.without_revenue else "Total"
        rows.append((whole, _cells(added_up([own.total for own in priced]))))
        notes = dict.fromkeys(own.note for own in priced if own.note)
        note = " ".join(["The quantities are the company's billing determinants.", *notes])
        return Grid("Annual revenue by class", ["Class", *_COMPARED], rows, note)

    @property
    def without_revenue(self) -> list[ClassRevenue]:
        return [own for own in self.effect.revenues if own.reason]

    @property
    def revenue_by_charge(self) -> list[Grid]:
        rates = ["Present rate", "Proposed rate"]
        headings = ["Charge", "Determinant", *rates, "Present revenue", "Proposed revenue"]
        return [
            Grid(f"{own.name}: revenue by charge", headings, _revenue_rows(own))
            for own in self.effect.revenues
            if own.lines
        ]


def _revenue_rows(own: ClassRevenue) -> list[tuple[str, list[Cell]]]:
    rows = [
        (
            line.name,
            [*map(Cell, (line.quantity, line.present_rate, line.proposed_rate)), *_cells(line)[:2]],
        )
        for line in own.lines
    ]
    return [*rows, ("Total", [Cell("")] * 3 + _cells(own.total)[:2])]


def _cells(of: Compared) -> list[Cell]:
    percent = "N/A"
    if of.percent is not None:
        percent = f"({-of.percent:,f}%)" if of.percent < 0 else f"{abs(of.percent):,f}%"
    return [*(Cell(written(each)) for each in (of.present, of.proposed, of.change)), Cell(percent)]


def _figure(figure: Decimal | None) -> str:
    return "" if figure is None else f"{figure.normalize():,f}"
