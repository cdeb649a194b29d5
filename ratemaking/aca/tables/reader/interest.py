"""Finds the rate at which a reading's interest was computed, and how the file writes it."""

from decimal import Decimal

import numpy as np

from common.spreadsheets import Question
from common.spreadsheets.figures import places, to_places
from common.spreadsheets.text import quoted
from ratemaking.aca.definitions import Definition
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.hints import Hint, says
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Series
from ratemaking.aca.tables.reader.sums import Flags, Floats, is_most
from ratemaking.aca.tables.reader.terms import INTEREST, signs_of

# What each way of writing the rate must be multiplied by to give percent a year.
WAYS = {
    "percent a year": 1,
    "a yearly fraction": 100,
    "percent a month": 12,
    "a monthly fraction": 1200,
}
_HIGHEST = 30
# An interest rate below this is more likely a fraction that lost its percent format.
_SMALLEST_PLAIN_PERCENT = 0.25


def implied_rates(reading: Reading, definition: Definition) -> Floats:
    """Compute the annual rate that each month's interest implies on its average balance."""
    interest = reading.vector(INTEREST)
    signs = signs_of(definition)
    moved = sum((reading.vector(line) * sign for line, sign in signs.items()), np.zeros(1))
    beginning = reading.vector("beginning")
    if reading["ending"] and reading["ending"][0].series.is_dense:
        beginning = reading.vector("ending") - moved
    elif not (reading["beginning"] and reading["beginning"][0].series.is_dense):
        beginning = beginning[0] + np.cumsum(moved) - moved
    average = beginning + (moved - interest) / 2
    known = (interest != 0) & (np.abs(average) > 1)
    return np.where(known, 1200 * interest / np.where(known, average, 1), np.nan)


def find_interest_rate(reading: Reading, definition: Definition, asker: Asker) -> None:
    implied = implied_rates(reading, definition)
    unused = [each for each in reading.unused if each.filled]
    named = [each for each in reading.run.named("interest_rate") if each in unused]
    free = [each for each in unused if not each.heading.given_role and each not in named]
    others = [
        s for s in free if s.hint in (Hint.INTEREST_RATE, Hint.RATE, Hint.NONE) and s.is_small
    ]
    is_given = any(each.heading.given_role for each in named)
    earning = [
        (-int(_close(series, way, implied, 0.01).sum()), series not in named, scale, n, series, way)
        for n, series in enumerate(named if is_given else named + others)
        for way, scale in _ways(series).items()
        if is_most(
            _close(series, way, implied, 0.02 if series.hint is not Hint.INTEREST_RATE else 0.5)
        )
    ]
    if earning and not asker.as_headed:
        *_, series, way = min(earning)
    elif named and definition.interest.accrues:
        series, way = named[0], _as_stated(named[0], implied, asker)
    else:
        return
    reading.add("interest_rate", Use(series, 1, Decimal(WAYS[way]), way * (WAYS[way] > 1)))


def _ways(series: Series) -> dict[str, int]:
    if (given := series.heading.given_unit) in WAYS:
        return {given: WAYS[given]}
    usual = np.median(np.abs(series.vector[series.vector != 0])) if series.active else 0
    return {
        way: scale
        for way, scale in WAYS.items()
        if usual * scale <= _HIGHEST and not (series.heading.is_percent and "fraction" in way)
    }


def _close(series: Series, way: str, implied: Floats, share: float) -> Flags:
    known = np.isfinite(implied) & np.array([value is not None for value in series.values])
    is_close = np.abs(series.vector * WAYS[way] - implied) <= share * np.abs(implied)
    where_known: Flags = is_close[known]
    return where_known


def _as_stated(series: Series, implied: Floats, asker: Asker) -> str:
    if series.heading.given_unit in WAYS:
        return series.heading.given_unit
    if proven := [way for way in _ways(series) if is_most(_close(series, way, implied, 0.5))]:
        return proven[0]
    period = "month" if says("monthly|per month", series.heading.text) else "year"
    example = next((value for value in series.values if value), Decimal(0))
    if series.heading.is_percent or not 0 < abs(example) < _SMALLEST_PLAIN_PERCENT:
        return f"percent a {period}"
    scaled = example.scaleb(2)
    question = Question(
        "ledger:small percents:interest_rate",
        f"Does {quoted(example)} mean {scaled:f}% or {example}%?",
        [("fraction", f"{scaled:f}%"), ("percent", f"{example}%")],
    )
    answer = asker.review.ask(question, "Write it with a percent sign.", series.place)
    return f"a {period}ly fraction" if answer == "fraction" else f"percent a {period}"


def annual_rate(use: Use, written: Decimal, implied: float) -> Decimal:
    """Convert to percent a year. A monthly rate is shown rounded, so its interest completes it."""
    rate = written * use.scale
    if use.scale in (12, 1200):
        shown = min(max(use.series.decimals, places(written)), 8)
        doubt = Decimal(1).scaleb(-shown) * use.scale / 2
        nearby = [to_places(rate, count) for count in (2, 3, 4)]
        if np.isfinite(implied) and doubt >= Decimal("0.005"):
            nearby.insert(0, to_places(Decimal(implied), 2))
        rate = next((each for each in nearby if abs(each - rate) <= doubt), rate)
    padded = to_places(rate, 2)
    return padded if padded == rate else rate.normalize()
