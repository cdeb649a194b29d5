"""Finds the columns that could be a ledger's running balance, and each month's change in it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby

import numpy as np

from common.months import add_months
from ratemaking.aca.tables.reader.hints import Hint
from ratemaking.aca.tables.reader.runs import Entry, Run, Series
from ratemaking.aca.tables.reader.sums import Flags, Floats, is_most, is_nearly_all


@dataclass(frozen=True)
class Balance:
    beginning: Series | None
    # One column, or a balance before interest and the interest that the next month adds to it.
    ending: tuple[Series, ...]
    # Whether most months begin where the last ended, which only a true pair of balances does.
    is_chained: bool = False

    @property
    def series(self) -> tuple[Series, ...]:
        return (self.beginning, *self.ending[:1]) if self.beginning else self.ending[:1]


class Months:
    """A run's rows as the steps of its balance: each row alone, or a month's classes together."""

    def __init__(self, run: Run, *, together: bool = False) -> None:
        self.run = run
        rows = list(range(len(run.entries)))
        self.steps = [[n] for n in rows]
        if together:
            self.steps = [list(g) for _, g in groupby(sorted(rows, key=self._month), self._month)]
        names = [run.entries[step[0]].row.text("class") * (not together) for step in self.steps]
        at = {(names[n], self._month(step[0])): n for n, step in enumerate(self.steps)}
        earlier = ((names[n], add_months(self._month(s[0]), -1)) for n, s in enumerate(self.steps))
        self.previous = np.array([at.get(key, -1) for key in earlier])

    def _month(self, row: int) -> date:
        return self.run.entries[row].row.day("month")

    def entries(self, steps: Flags) -> set[Entry]:
        return {self.run.entries[n] for at in np.flatnonzero(steps) for n in self.steps[at]}

    def of(self, series: Series) -> Floats:
        """A column's figure in each step. One that every class repeats counts once."""
        if len(self.steps) == len(series.values):
            return series.vector[[step[0] for step in self.steps]]
        parts = (series.vector[step] for step in self.steps)
        return np.array([each[0] if len(set(each)) == 1 else each.sum() for each in parts])

    def stated(self, series: Series) -> Floats:
        """The same, but not a number where the column is blank."""
        filled = [any(series.values[n] is not None for n in step) for step in self.steps]
        return np.where(filled, self.of(series), np.nan)

    def before(self, values: Floats) -> Floats:
        return np.where(self.previous >= 0, values[self.previous], np.nan)

    def change(self, balance: Balance) -> Floats:
        """How far the balance moves in each step, where the sheet shows both ends of it."""
        beginning = np.full(len(self.steps), np.nan)
        if balance.beginning:
            beginning = self.stated(balance.beginning)
        if balance.ending:
            ending = self.stated(balance.ending[0]) + sum(map(self.of, balance.ending[1:]))
            last = self.before(ending)
            if (forward := self.run.before.get(balance.ending[0].key)) and not self.run.by_class:
                last[0] = float(forward) * balance.ending[0].scale
            return ending - np.where(np.isnan(beginning), last, beginning)
        change = np.full(len(self.steps), np.nan)
        linked = self.previous >= 0
        change[self.previous[linked]] = (beginning - self.before(beginning))[linked]
        return change

    def is_filled(self, series: Series) -> bool:
        return is_most(np.isfinite(self.stated(series)))

    def links(self, beginning: Series, *ending: Series) -> Flags:
        """For each step that follows another, whether it begins where that one ended."""
        gaps = self.stated(beginning) - self.before(
            sum(map(self.of, ending[1:]), self.of(ending[0]))
        )
        return np.abs(gaps[self.previous >= 0]) <= tolerance_of(beginning)

    @cached_property
    def _filled(self) -> list[Series]:
        return [
            each for each in self.run.series if not each.heading.is_percent and self.is_filled(each)
        ]

    def _may_be(self, role: str) -> list[Series]:
        given = [each for each in self.run.series if each.heading.given_role == role]
        free = (each for each in self._filled if not each.heading.given_role)
        return given or [each for each in free if each.hint not in (Hint.RATE, Hint.INTEREST_RATE)]

    def likely_balances(self) -> list[Balance]:
        """The pairs that chain, and the columns whose headings say that they are balances."""
        chains = list(self._chains())
        chained = {series for balance in chains for series in balance.series}
        beginnings = self.run.named("beginning") or self.run.hinted(Hint.BEGINNING)
        beginnings = [each for each in beginnings if each not in chained and each.filled]
        endings = [s for s in self._may_be("ending") if s.hint is Hint.ENDING and s not in chained]
        beginning = beginnings[0] if len(beginnings) == 1 else None
        if not (beginning and beginning in self._filled):
            return chains + self._opened(endings)
        interim = [s for s in self._may_be("ending") if s.hint is Hint.INTERIM]
        late = [
            Balance(beginning, (ending, interest), is_chained=True)
            for ending in endings + interim
            for interest in self.run.hinted(Hint.INTEREST, Hint.NONE)
            if not chains and interest.active and is_most(self.links(beginning, ending, interest))
        ]
        pairs = [
            Balance(beginning, (ending,))
            for ending in endings
            if self.run.by_class or is_nearly_all(self.links(beginning, ending))
        ]
        return chains + late + pairs + ([] if endings or late else [Balance(beginning, ())])

    def other_balances(self) -> list[Balance]:
        """Any other column could be a running balance, even one headed “Unrecovered cost”."""
        others = (s for s in self._may_be("ending") if s.hint is not Hint.ENDING and not s.named)
        unlikely = (Hint.SALES, Hint.QUANTITY, Hint.BEGINNING)
        able = [
            each
            for each in others
            if each.is_dense and not each.is_small and each.hint not in unlikely
        ]
        # A balance most often stands at the end of its line.
        return self._opened(able[::-1])

    def _opened(self, endings: list[Series]) -> list[Balance]:
        """Running balances, each with any column that gives the first month's beginning alone."""
        named = self.run.named("beginning") or self.run.hinted(Hint.BEGINNING)
        named = [each for each in named if each.filled and each not in self._filled][:1]
        once = (s for s in self.run.hinted(Hint.NONE, Hint.NET, Hint.ENDING) if s.filled == 1)
        openings: list[Series | None] = [*named] or [
            None,
            *[each for each in once if each.values[0] is not None and len(each.values) > 2][:1],
        ]
        return [Balance(opening, (ending,)) for ending in endings for opening in openings]

    def _chains(self) -> Iterator[Balance]:
        linked = self.previous >= 0
        beginnings, endings = self._may_be("beginning"), self._may_be("ending")
        if not (linked.any() and beginnings and endings):
            return
        last = np.array([self.before(self.stated(each))[linked] for each in endings])
        for beginning in beginnings:
            values = self.stated(beginning)[linked]
            matches = (np.abs(last - values) <= tolerance_of(beginning)).sum(axis=1)
            for at in np.flatnonzero(2 * matches > len(values)):
                ending = endings[at]
                is_named = (beginning.hint, ending.hint) == (Hint.BEGINNING, Hint.ENDING)
                # Any steady column begins where it last ended, so steadiness proves nothing.
                moves = np.abs(self.of(beginning) - self.of(ending)) > tolerance_of(beginning)
                if is_named or (is_most(moves) and not beginning.is_small):
                    yield Balance(beginning, (ending,), is_chained=True)


def tolerance_of(balance: Series) -> float:
    """Return the largest difference that rounding can explain, given the column's decimals."""
    in_whole_dollars = balance.active > 2 and balance.decimals <= (3 if balance.scale > 1 else 0)
    return 2.5 if in_whole_dollars else 0.025
