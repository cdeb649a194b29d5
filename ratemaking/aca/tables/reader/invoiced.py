"""Finds a reading's invoiced cost, and the system's usage by which two states share it."""

import numpy as np

from common.wording import listed
from ratemaking.aca.definitions import COST, Definition
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.hints import Hint
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Series
from ratemaking.aca.tables.reader.sums import Flags, is_most, is_nearly_all

_MOST_COLUMNS = 20


def find_invoiced(reading: Reading, definition: Definition, asker: Asker) -> None:
    """Add the invoiced cost and the system usage to a reading, before any unit is converted."""
    run, free = reading.run, [each for each in reading.unused if not each.heading.is_percent]
    invoiced = next((each for each in run.named("invoiced_cost") if each in free), None)
    system = next((each for each in run.named("system_usage") if each in free), None)
    if invoiced and reading.total_of(invoiced) and not invoiced.heading.given_role:
        invoiced = None
    free = [each for each in free if not each.heading.given_role and each.is_dense]
    costs = [s for s in free if s.hint in (Hint.INVOICED, Hint.COST, Hint.NONE) and not s.is_small]
    volumes = [s for s in free if s.hint in (Hint.QUANTITY, Hint.SALES, Hint.NONE)]

    def agrees(cost: Series, usage: Series | None) -> Flags:
        return _agrees(reading, definition, cost, usage)

    if not (invoiced and is_nearly_all(agrees(invoiced, system))):
        shared = (
            (cost, usage)
            for cost in ([invoiced] if invoiced else costs[:_MOST_COLUMNS])
            for usage in ([system] if system and system.active else volumes[:_MOST_COLUMNS])
            if cost is not usage
            and is_most(agrees(cost, usage))
            and not is_most(agrees(cost, None))
        )
        alone = (
            (cost, None)
            for cost in costs
            if not invoiced and cost.hint is Hint.INVOICED and is_most(agrees(cost, system))
        )
        if found := next(shared, None) or next(alone, None):
            invoiced, system = found[0], found[1] or system
        # In a one-state system, the audit itself lists such a difference as untested.
        elif invoiced and system and system.active and not _is_confirmed(invoiced, reading, asker):
            invoiced = None
    for role, series in (("invoiced_cost", invoiced), ("system_usage", system)):
        if series:
            sign = series.heading.given_sign or (-1 if series.vector.sum() < 0 else 1)
            reading.add(role, Use(series, 1 if role == "system_usage" else sign))


def _agrees(reading: Reading, definition: Definition, cost: Series, usage: Series | None) -> Flags:
    """For each month that has an invoiced cost, whether the ledger's cost follows from it."""
    booked = sum(
        (line.sign * reading.vector(line.key) for line in definition.lines if line.invoiced),
        np.zeros(len(cost.values)),
    )
    booked = booked if booked.any() else reading.vector(COST)
    sales = reading.vector("sales_volume")
    whole = usage.vector if usage else np.zeros(len(sales))
    due = np.abs(cost.vector) * np.where(whole > 0, sales / np.where(whole > 0, whole, 1), 1)
    stated = np.array([value is not None for value in cost.values])
    agrees = np.abs(due - np.abs(booked)) <= np.maximum(1, due / 1000)
    if reading.run.by_class:
        # The classes share these figures in several ways, so only their headings can tell.
        agrees[:] = bool(cost.named and (not usage or usage.named))
    where_stated: Flags = agrees[stated]
    return where_stated


def _is_confirmed(invoiced: Series, reading: Reading, asker: Asker) -> bool:
    cost = listed(use.series for use in reading[COST])
    return asker.confirm(
        "ledger:invoiced cost",
        f"In most months, {cost} is not this state's share of {invoiced}. Should it be?",
        yes="Yes. The audit should report each difference.",
        no="No. The cost includes storage or other amounts.",
        fix="If not, show the difference in a column of its own.",
        at=invoiced.place,
    )
