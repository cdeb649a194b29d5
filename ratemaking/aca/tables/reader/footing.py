"""Searches for the readings under which a run's months foot."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import comb

import numpy as np

from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.tables.reader.balances import Balance, Months, tolerance_of
from ratemaking.aca.tables.reader.hints import ENTRIES, Hint, is_total, says
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Run, Series
from ratemaking.aca.tables.reader.sums import Flags, Floats, Signs, Sums, is_most, is_nearly_all
from ratemaking.aca.tables.reader.terms import (
    INTEREST,
    readings_of,
    signs_of,
    suggested_line,
    usual_sign,
)

MAX_TERMS = 60
MAX_BALANCES = 6
# Combinations of columns that one file's longer searches may form. It comes to a second or two.
MAX_COMBINATIONS = 2_000_000


@dataclass
class Budget:
    left: int = MAX_COMBINATIONS

    def allows(self, columns: int, changes: int) -> bool:
        half = changes - changes // 2
        cost = 2000 + (comb(columns, half) << half)
        if cost > self.left:
            return False
        self.left -= cost
        return True


@dataclass(eq=False)
class Footing:
    """A reading, and how well the months foot under it."""

    reading: Reading
    balance: Balance
    months: Months
    # For each month whose change is known, whether it foots.
    fits: Flags
    definition: Definition

    @cached_property
    def terms(self) -> list[Use]:
        return [use for line in signs_of(self.definition) for use in self.reading[line]]

    @cached_property
    def movement(self) -> Floats:
        signs = signs_of(self.definition)
        return sum((s * self.reading.vector(line) for line, s in signs.items()), np.zeros(1))

    @cached_property
    def doubts(self) -> int:
        """How far it goes against the headings."""
        hints = [use.series.hint for use in self.terms]
        against = sum(hint not in ENTRIES and hint is not Hint.NONE for hint in hints)
        return 2 * against + (Hint.INVOICED in hints)

    @cached_property
    def standing(self) -> tuple[int, ...]:
        """What sets one reading above another, however well either foots. Lower is better."""
        balance = self.balance
        is_named = any(says(r"bal\w*", each.heading.text) for each in balance.series)
        lacks_interest = not self.reading[INTEREST]
        return (
            not is_most(self.fits),
            lacks_interest,
            not balance.is_chained,
            not is_named,
            self.doubts,
        )

    @cached_property
    def rank(self) -> tuple[float, ...]:
        unknown = sum(use.series.hint is Hint.NONE for use in self.terms)
        gross = round(sum(float(abs(self.reading.vector(k).sum())) for k in (COST, RECOVERED)))
        named = sum(bool(use.series.named) for use in self.terms)
        return (
            *self.standing,
            -len(self.reading.footed),
            -self.reading.orientation,
            unknown,
            -len(self.reading.uses),
            -gross,
            len(self.terms),
            -named,
        )


def footings(run: Run, definition: Definition, budget: Budget) -> list[Footing]:
    """List the readings that fit, best first. The search widens only until one is sound."""
    views = [Months(run), *([Months(run, together=True)] if run.by_class else [])]
    likely = [
        _Search(months, balance, definition)
        for months in views
        for balance in months.likely_balances()[:MAX_BALANCES]
    ]
    found = [footing for search in likely for footing in search.quick()]

    def is_settled() -> bool:
        return any(each.doubts <= 1 and is_most(each.fits) for each in found)

    if not is_settled():
        found += [footing for search in likely for footing in search.long(budget)]
    if not is_settled() and not any(search.balance.is_chained for search in likely):
        others = [
            _Search(months, each, definition)
            for months in views
            for each in months.other_balances()
        ]
        found += [f for each in others if budget.allows(len(each.columns), 4) for f in each.quick()]
        for each in [] if is_settled() else others[:MAX_BALANCES]:
            found += each.long(budget)
    return sorted(found, key=lambda footing: footing.rank)


def may_move_balance(series: Series, definition: Definition) -> bool:
    """Tell whether a column could hold entries, as opposed to rates or checks."""
    given = series.heading.given_role
    if given or not series.active or series.heading.is_percent:
        return given in signs_of(definition)
    if series.hint in (Hint.CHECK, Hint.RATE, Hint.INTEREST_RATE):
        return False
    is_rate = series.is_small and series.decimals > 2 and series.scale == 1
    # A difference that appears in one month only may be the very error that the audit should find.
    return series.hint in ENTRIES or (not is_rate and (series.is_dense or series.hint is Hint.NONE))


class _Search:
    """For the terms that add up to the changes in one balance."""

    def __init__(self, months: Months, balance: Balance, definition: Definition) -> None:
        self.months, self.balance, self.definition = months, balance, definition
        free = (each for each in months.run.series if each not in balance.series)
        able = [each for each in free if may_move_balance(each, definition)]
        self.columns = sorted(able, key=lambda each: each.hint not in ENTRIES)[:MAX_TERMS]
        self.change = months.change(balance)
        matrix = np.array([months.of(each) for each in self.columns]).reshape(-1, len(self.change))
        self.sums = Sums(matrix.T, self.change, tolerance_of(balance.series[-1]))
        self.nothing: Signs = (0,) * len(self.columns)
        self.seen: set[Signs] = set()

    def quick(self) -> Iterator[Footing]:
        if not (self.columns and len(self.sums.target)):
            return
        for number, guess in enumerate(self.guesses):
            yield from self._tried(guess, is_guess=True, is_as_headed=number < 2)
        for start, changes in (*((guess, 2) for guess in self.guesses), (self.nothing, 4)):
            yield from self._near(start, changes)

    def long(self, budget: Budget) -> Iterator[Footing]:
        if not (self.columns and len(self.sums.target)):
            return
        if budget.allows(len(self.columns), 6) and (signs := self.sums.by_regression()):
            yield from self._tried(signs)
        for start, changes in (*((guess, 4) for guess in self.guesses), (self.nothing, 6)):
            if budget.allows(len(self.columns), changes):
                yield from self._near(start, changes)

    @cached_property
    def guesses(self) -> list[Signs]:
        """What the headings suggest: totals, then parts, then parts with all that is unknown."""
        lines: dict[str, list[Series]] = {}
        for each in self.columns:
            lines.setdefault(suggested_line(each, self.definition), []).append(each)
        unknown = [each for each in lines.pop("", []) if each.hint is Hint.NONE and each.is_dense]
        if others := [each for each in lines.get(COST, []) if each.hint is not Hint.INVOICED]:
            lines[COST] = others

        def totals(columns: list[Series]) -> list[Series]:
            given = [each for each in columns if each.heading.given_role]
            named = sorted(
                (s for s in columns if s.named), key=lambda s: not is_total(s.heading.text)
            )
            return (
                given
                or named[:1]
                or [s for s in columns if is_total(s.heading.text)][-1:]
                or columns
            )

        parts = {k: [s for s in v if not is_total(s.heading.text)] or v for k, v in lines.items()}
        ways = [{line: totals(columns) for line, columns in lines.items()}, parts]
        ways.append(parts | {COST: parts.get(COST, []) + unknown})
        return list(dict.fromkeys(self._signs(way, side) for way in ways for side in (1, -1)))

    def _signs(self, lines: dict[str, list[Series]], orientation: int) -> Signs:
        signs, effects = dict.fromkeys(self.columns, 0), signs_of(self.definition)
        for line, columns in lines.items():
            together = 1 if sum(each.vector.sum() for each in columns) >= 0 else -1
            for each in columns:
                sign = usual_sign(each, line, self.definition)
                if line in (COST, RECOVERED):
                    sign = each.heading.given_sign or together
                signs[each] = sign * effects[line] * (1 if line == INTEREST else orientation)
        return tuple(signs.values())

    def _near(self, start: Signs, changes: int) -> Iterator[Footing]:
        for signs in self.sums.near(start, changes):
            yield from self._tried(signs)

    def _tried(
        self, signs: Signs, *, is_guess: bool = False, is_as_headed: bool = False
    ) -> Iterator[Footing]:
        if signs in self.seen:
            return
        self.seen.add(signs)
        occasional = [
            not (each.is_dense or each.hint is Hint.INVOICED or each.heading.given_sign)
            for each in self.columns
        ]
        unnamed = [is_so and not c.named for is_so, c in zip(occasional, self.columns, strict=True)]
        completed = self.sums.completed(
            self.sums.pruned(signs, np.array(unnamed)), np.array(occasional)
        )
        if completed != signs and completed in self.seen:
            return
        self.seen.add(completed)
        fits = self.sums.fits(completed)
        if not (is_nearly_all(fits) if is_as_headed else is_most(fits)):
            return
        if not is_as_headed and self.sums.cancels(completed) and not (is_guess and len(fits) < 3):
            return
        terms = [
            Use(each, sign) for each, sign in zip(self.columns, completed, strict=True) if sign
        ]
        footed = np.zeros(len(self.change), dtype=bool)
        footed[np.isfinite(self.change)] = fits
        for reading in readings_of(self.months.run, self.balance, terms, self.definition):
            reading.tolerance, reading.footed = self.sums.tolerance, self.months.entries(footed)
            if _obeys_the_filer(reading):
                yield Footing(reading, self.balance, self.months, fits, self.definition)


def _obeys_the_filer(reading: Reading) -> bool:
    for series in reading.run.series:
        given, found = series.heading, reading.role_of(series)
        if found and given.given_sign and found[1].sign != given.given_sign:
            return False
        if given.given_role in (COST, RECOVERED, INTEREST) and series.is_dense and not found:
            return False
    return True
