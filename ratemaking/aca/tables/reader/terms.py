"""Gives each term of a footing its line of the account, and its sign."""

from collections.abc import Iterator

import numpy as np

from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.tables.reader.balances import Balance
from ratemaking.aca.tables.reader.hints import ADJUSTMENTS, ENTRIES, Hint, says
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Run, Series
from ratemaking.aca.tables.reader.sums import is_most

INTEREST = "interest"
# Interest is from a tenth of a percent to thirty percent a year.
_LEAST_RATE, _MOST_RATE = 0.001, 0.30


def signs_of(definition: Definition) -> dict[str, int]:
    """List every role that moves the balance, and the way in which a positive amount moves it."""
    return {line.key: line.sign for line in definition.lines} | {INTEREST: 1}


def spare_line(definition: Definition) -> str:
    """Choose the line for an amount that moves the balance, and that nothing else accounts for."""
    return ADJUSTMENTS if ADJUSTMENTS in signs_of(definition) else COST


def suggested_line(series: Series, definition: Definition) -> str:
    """Return the line that a column's heading suggests, or "" if it suggests none."""
    lines = signs_of(definition)
    if series.named in lines:
        return series.named
    line = ENTRIES.get(series.hint, "")
    return line if not line or line in lines else spare_line(definition)


def usual_sign(series: Series, line: str, definition: Definition) -> int:
    """Return the sign to assume for a column on a line, when the arithmetic does not prove it."""
    if series.heading.given_sign:
        return series.heading.given_sign
    if line == INTEREST:
        return 1
    if line in (COST, RECOVERED) or signs_of(definition)[line] < 0:
        return -1 if series.vector.max() <= 0 and series.active else 1
    is_deducted = says("less|minus|deduct", series.heading.text) and series.vector.min() >= 0
    return -1 if is_deducted else 1


def readings_of(
    run: Run, balance: Balance, terms: list[Use], definition: Definition
) -> Iterator[Reading]:
    """List a footing's readings. There are two if cost and recoveries cannot be told apart."""
    lines = {term.series: suggested_line(term.series, definition) for term in terms}
    if INTEREST not in lines.values() and definition.interest.accrues:
        unknown = (term for term in terms if not lines[term.series] or term.series.is_small)
        if interest := next((term for term in unknown if _earns(term, terms, balance)), None):
            lines[interest.series] = INTEREST
    signs = signs_of(definition)
    for orientation in _orientations(terms, lines):
        reading = Reading(run, is_proven=True)
        if balance.beginning:
            reading.add("beginning", Use(balance.beginning, orientation))
        for each in balance.ending:
            reading.add("ending", Use(each, orientation))
        for term in terms:
            effect = term.sign * orientation
            line = lines[term.series] or _by_effect(term.series, effect, definition)
            reading.add(line, Use(term.series, effect * signs[line]))
        if all(reading[line] and reading.vector(line).sum() >= 0 for line in (COST, RECOVERED)):
            yield reading


def _earns(term: Use, terms: list[Use], balance: Balance) -> bool:
    """Whether a term keeps about the same small proportion to the balance, as interest does."""
    half = sum(other.vector for other in terms if other is not term) / 2
    average = balance.series[-1].vector + half
    if balance.ending:
        average = sum(each.vector for each in balance.ending) - term.vector - half
    rates = (12 * term.vector / np.where(average, average, np.nan))[average != 0]
    usual = float(np.median(rates)) if len(rates) else 0.0
    if not _LEAST_RATE <= usual <= _MOST_RATE or len(set(term.vector)) == 1 < len(term.vector):
        return False
    return is_most((rates > usual / 1.5) & (rates < usual * 1.5))


def _orientations(terms: list[Use], lines: dict[Series, str]) -> tuple[int, ...]:
    """Cost raises a balance that is owed to the utility, and recoveries lower it."""
    sizes = {term.series: float(np.abs(term.vector).sum()) for term in terms}
    telling = [term for term in terms if lines[term.series] in (COST, RECOVERED)]
    largest = max(telling, key=lambda term: sizes[term.series], default=None)
    if not largest or sizes[largest.series] < max(sizes.values()) / 4:
        return 1, -1
    raises = largest.vector.sum() >= 0
    return (1,) if raises == (lines[largest.series] == COST) else (-1,)


def _by_effect(series: Series, effect: int, definition: Definition) -> str:
    goes_both_ways = series.vector.min() < 0 < series.vector.max()
    is_net = series.hint is Hint.NET and not says("costs?", series.heading.text)
    if not series.is_dense or goes_both_ways or is_net:
        return spare_line(definition)
    return COST if effect * series.vector.sum() > 0 else RECOVERED
