"""The balances and totals that a remark beside a table may repeat without moving the account."""

from collections.abc import Iterator
from decimal import Decimal

from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.tables.reader.reading import Reading
from ratemaking.aca.tables.reader.runs import Entry
from ratemaking.aca.tables.reader.terms import INTEREST, signs_of

_NOTHING = Decimal(0)
_LONGEST_WORKING = 5


def repeatable(
    readings: list[Reading], working: list[Entry], definition: Definition
) -> set[Decimal]:
    """Collect those figures without their signs, both exact and rounded.

    `working` are the loose lines just above the remark. A balance after them is no new entry, since
    each of them is accounted for in its own turn.
    """
    endings = [
        reading.run.entries[-1].figures.get(use.series.key, _NOTHING)
        for reading in readings
        for use in reading["ending"]
    ]
    known = {sum(endings, _NOTHING), *endings}
    for line in working[:_LONGEST_WORKING]:
        if len(amounts := list(line.figures.values())) == 1:
            known |= {balance + sign * amounts[0] for balance in known for sign in (1, -1)}
    known |= {figure for reading in readings for figure in _figures(reading, definition)}
    return {
        each for figure in map(abs, known) for each in (figure, round(figure, 0), round(figure, 2))
    }


def _figures(reading: Reading, definition: Definition) -> Iterator[Decimal]:
    balances = [use.series for use in (*reading["beginning"], *reading["ending"])]
    for series in reading.run.series:
        values = [value for value in series.values if value is not None]
        yield sum(values, _NOTHING)
        yield from values if series in balances else values[:1] + values[-1:]
    signs = signs_of(definition)
    totals = {line: Decimal(reading.vector(line).sum()) for line in signs}
    moved = sum((totals[line] * sign for line, sign in signs.items()), _NOTHING)
    opening = Decimal(reading.vector("beginning")[0])
    if reading.opening:
        line, key = reading.opening
        opening = line.figures[key] * reading.orientation
    yield from (*totals.values(), totals[COST] - totals[RECOVERED], opening)
    for change in (moved, moved - totals[INTEREST]):
        yield from (change, opening + change)
