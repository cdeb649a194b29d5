"""Finds which columns, added or subtracted, come to a target in most rows.

Every search here is bounded: by the number of terms that it may change, by the rows that it
starts from, and by the matches that it will examine.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# For each column, 1 to add it, -1 to subtract it, or 0 to leave it out.
Signs = tuple[int, ...]

_ANCHORS = 3
_MOST_MATCHES = 400_000
_BEST_KEPT = 12


def is_most(flags: Flags) -> bool:
    """Tell whether more than half of the flags are true."""
    return 2 * int(flags.sum()) > len(flags)


def is_nearly_all(flags: Flags) -> bool:
    """Most, or all but one or two. A reading that the headings give needs no more than this."""
    return is_most(flags) or int((~flags).sum()) <= 2


class Sums:
    """A target with a row for each month, and the columns that may add up to it."""

    def __init__(self, columns: Floats, target: Floats, tolerance: float) -> None:
        known = np.isfinite(target)
        self.columns, self.target, self.tolerance = columns[known], target[known], tolerance

    def fits(self, signs: Signs) -> Flags:
        return np.abs(self._left_over(signs)) <= self.tolerance

    def near(self, start: Signs, changes: int) -> list[Signs]:
        """The signs that fit best among those that differ from `start` in `changes` columns."""
        found: dict[Signs, int] = {}
        count = len(self.target)
        # With at most two months in error, one of three rows is sound.
        for anchor in dict.fromkeys(n * count // _ANCHORS for n in range(_ANCHORS if count else 0)):
            found |= self._meet(start, changes, anchor)
            if count in found.values():
                break
        return sorted(found, key=lambda signs: -found[signs])[:_BEST_KEPT]

    def completed(self, signs: Signs, allowed: Flags) -> Signs:
        """Add the columns, filled in a few months only, that make more months fit."""
        current = np.array(signs)
        while not (fits := self.fits(tuple(current))).all():
            free = np.flatnonzero(allowed & (current == 0))
            moves = self._moves(np.repeat(free, 2), np.tile([1, -1], len(free)))
            pairs = _combinations(len(free), 2)
            left = self._left_over(tuple(current)) - moves[pairs].sum(axis=1)
            counts = (np.abs(left) <= self.tolerance).sum(axis=1)
            if counts.max() <= fits.sum():
                break
            for move in pairs[counts.argmax()]:
                if move < 2 * len(free):
                    current[free[move // 2]] = -1 if move % 2 else 1
        return tuple(map(int, current))

    def pruned(self, signs: Signs, allowed: Flags) -> Signs:
        """Remove the columns that have no amount in any month that fits."""
        is_borne_out = (np.abs(self.columns[self.fits(signs)]) > self.tolerance).any(axis=0)
        return tuple(map(int, np.where(allowed & ~is_borne_out, 0, signs)))

    def cancels(self, signs: Signs) -> bool:
        """Whether a few of the terms undo one another, as a total does its parts."""
        used = np.flatnonzero(signs)
        fitting = self.fits(signs)
        terms = self._moves(np.repeat(used, 2), np.repeat(np.array(signs)[used], 2))[:, fitting]
        groups = _combinations(len(used), 3)
        groups = groups[(groups % 2 == 0).all(axis=1) & ((groups < 2 * len(used)).sum(axis=1) > 1)]
        parts = terms[groups]
        active = (np.abs(parts) > self.tolerance).any(axis=1)
        undone = active & (np.abs(parts.sum(axis=1)) <= self.tolerance)
        return bool((2 * undone.sum(axis=1) > np.maximum(active.sum(axis=1), 2)).any())

    def by_regression(self) -> Signs | None:
        """Signs from least squares, for a sum of many terms that has more months than columns."""
        basis: list[int] = []
        for column in range(self.columns.shape[1]):
            values = self.columns[:, column]
            fitted = self.columns[:, basis] @ np.linalg.lstsq(self.columns[:, basis], values)[0]
            if np.abs(values - fitted).max(initial=0) > 3 * self.tolerance:
                basis.append(column)
        rows = list(range(len(self.target)))
        while basis and len(rows) > max(len(basis) + 1, len(self.target) // 2):
            known = self.columns[np.ix_(rows, basis)]
            weights = np.linalg.lstsq(known, self.target[rows])[0]
            signs = np.zeros(self.columns.shape[1], dtype=int)
            signs[basis] = np.clip(np.rint(weights), -1, 1)
            if is_most(self.fits(tuple(signs))):
                return tuple(map(int, signs))
            leverage = np.einsum("ij,ji->i", known, np.linalg.pinv(known))
            misses = np.abs(self.target[rows] - known @ weights)
            rows.pop(int((misses / np.sqrt(np.maximum(1 - leverage, 1e-6))).argmax()))
        return None

    def _left_over(self, signs: Signs) -> Floats:
        explained: Floats = self.columns @ np.array(signs, dtype=float)
        return self.target - explained

    def _moves(self, columns: NDArray[np.intp], steps: NDArray[np.intp]) -> Floats:
        """What each move adds to each row. The last move adds nothing, and pads a short list."""
        return np.vstack([(self.columns[:, columns] * steps).T, np.zeros(len(self.target))])

    def _meet(self, start: Signs, changes: int, anchor: int) -> dict[Signs, int]:
        """Match half of the changes against the other half in one row, then try the other rows."""
        movable = np.flatnonzero(np.abs(self.columns[anchor]) > self.tolerance)
        columns = np.repeat(movable, 2)
        to = np.array([s for c in movable for s in (-1, 0, 1) if s != start[c]], dtype=np.intp)
        moves = self._moves(columns, to - np.array(start, dtype=np.intp)[columns])
        wanted, padding = self._left_over(start), len(columns)

        left = _combinations(len(movable), changes // 2)
        right = _combinations(len(movable), changes - changes // 2)
        sums = moves[right, anchor].sum(axis=1)
        order = np.argsort(sums)
        needed = wanted[anchor] - moves[left, anchor].sum(axis=1)
        low = np.searchsorted(sums[order], needed - self.tolerance)
        counts = np.searchsorted(sums[order], needed + self.tolerance, side="right") - low
        counts[np.cumsum(counts) > _MOST_MATCHES] = 0
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        firsts, seconds = (
            np.repeat(left, counts, axis=0),
            right[order[np.repeat(low, counts) + within]],
        )
        last_of_first = np.where(firsts < padding, firsts // 2, -1).max(axis=1, initial=-1)
        chosen = np.hstack([firsts, seconds])[last_of_first < seconds[:, 0] // 2]

        fitting = np.zeros(len(chosen), dtype=int)
        for row, amount in enumerate(wanted):
            fitting += np.abs(moves[chosen, row].sum(axis=1) - amount) <= self.tolerance
        found: dict[Signs, int] = {}
        for at in np.lexsort(((chosen < padding).sum(axis=1), -fitting))[: 8 * _BEST_KEPT]:
            if fitting[at] >= min(2, len(wanted)):
                signs = list(start)
                for move in chosen[at][chosen[at] < padding]:
                    signs[columns[move]] = int(to[move])
                found[tuple(signs)] = int(fitting[at])
        return found


@lru_cache(maxsize=32)
def _combinations(columns: int, most: int) -> NDArray[np.intp]:
    """Each way to make up to `most` moves in different columns, which have two moves each."""
    moves = np.arange(2 * columns)
    level = np.zeros((1, 0), dtype=np.intp)
    levels = []
    for size in range(most + 1):
        levels.append(np.pad(level, ((0, 0), (0, most - size)), constant_values=2 * columns))
        if size < most:
            last = level[:, -1] // 2 if size else np.array([-1])
            rows, added = np.nonzero(last[:, None] < moves // 2)
            level = np.column_stack([level[rows], added])
    return np.vstack(levels)
