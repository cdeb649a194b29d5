"""Finds the columns of which another is the total."""

from collections.abc import Iterator

import numpy as np

from ratemaking.aca.tables.reader.hints import ENTRIES, Hint
from ratemaking.aca.tables.reader.reading import Use
from ratemaking.aca.tables.reader.runs import Series
from ratemaking.aca.tables.reader.sums import Signs, Sums, is_most

_MOST_COLUMNS = 60


def parts_of(total: Series, others: list[Series], tolerance: float, *hints: Hint) -> list[Use]:
    """Find two or more of `others` that add up to `total` in most months, if there are any.

    The parts are amounts of money, unless `hints` say what else they are.
    """
    opposite = {Hint.COST: Hint.RECOVERED, Hint.RECOVERED: Hint.COST}.get(total.hint)
    pool = [
        each
        for each in others
        if each is not total and each.active and each.hint is not opposite
        if each.hint in (hints or ENTRIES) or each.hint is Hint.NONE
    ][:_MOST_COLUMNS]
    if len(pool) < 2 or total.active < 2:
        return []
    sums = Sums(np.array([each.vector for each in pool]).T, total.vector, tolerance)
    occasional = np.array([not each.is_dense for each in pool])
    found = []
    for signs in (*_neighbours(pool, sums), *sums.near((0,) * len(pool), 4)):
        signs = sums.completed(signs, occasional)
        fits = sums.fits(signs)
        if sum(map(abs, signs)) > 1 and is_most(fits) and not sums.cancels(signs):
            found.append((-int(fits.sum()), sum(map(abs, signs)), signs))
    best = min(found)[2] if found else ()
    return [Use(each, sign) for each, sign in zip(pool, best, strict=False) if sign]


def _neighbours(pool: list[Series], sums: Sums) -> Iterator[Signs]:
    """Runs of adjacent columns, which is how a long list of parts is kept."""
    running = np.hstack([np.zeros((len(sums.target), 1)), np.cumsum(sums.columns, axis=1)])
    for sign in (1, -1):
        spans = sign * (running[:, None, :] - running[:, :, None])
        fitting = (np.abs(spans - sums.target[:, None, None]) <= sums.tolerance).sum(axis=0)
        for first, last in zip(*np.nonzero(2 * np.triu(fitting) > len(sums.target)), strict=True):
            yield tuple(sign * int(first <= n < last) for n in range(len(pool)))
