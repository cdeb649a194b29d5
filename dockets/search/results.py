"""From scored passages to results: their order, and their counts by utility, type and year."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockets.search.engines import Facts
from dockets.search.idsets import Ids, are_in
from dockets.search.ranking import Scored


@dataclass(frozen=True)
class Counts:
    utilities: dict[int, int] = field(default_factory=dict)
    kinds: dict[str, int] = field(default_factory=dict)
    years: dict[int, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Results:
    # The best passage of each result, in order.
    ids: list[int]
    # There are matches beyond these.
    more: bool
    # How many results have every word.
    complete: int = 0
    counts: Counts = field(default_factory=Counts)

    @property
    def closest(self) -> int:
        """How many results lack some of the words."""
        return len(self.ids) - self.complete


def results_of(
    scored: Scored,
    complete: Ids,
    *,
    newest_first: bool,
    complete_first: bool,
    pinned: list[int] | None = None,
) -> Results:
    """Order the results. Each scores as its best passage, and shows the best one of its files."""
    facts, scores = scored.facts, scored.scores
    if not len(facts.ids):
        return Results([], scored.more)
    is_complete = are_in(complete, facts.ids)
    tier = is_complete & complete_first

    # Within a result, the passage to show comes first.
    order = np.lexsort((facts.ids, -scores, facts.is_heading, ~tier, facts.results))
    starts = np.flatnonzero(np.diff(facts.results[order], prepend=facts.results.min() - 1))
    shown, best = order[starts], np.maximum.reduceat(scores[order], starts)

    by_date = (facts.results[shown], facts.days[shown])
    is_pinned = np.isin(facts.ids[shown], pinned or [])
    keys = (*by_date, *(() if newest_first else (best,)), tier[shown], is_pinned)
    ids = facts.ids[shown[np.lexsort(keys)[::-1]]].tolist()
    having_all = int(np.maximum.reduceat(is_complete[order], starts).sum())
    return Results(ids, scored.more, having_all, _counts(facts, shown))


def _counts(facts: Facts, shown: NDArray[np.intp]) -> Counts:
    years = facts.days[shown].astype("datetime64[D]").astype("datetime64[Y]").astype(int) + 1970
    utilities = facts.utilities[shown]
    kinds = Counter(map(facts.kinds.__getitem__, shown.tolist()))
    return Counts(_counted(utilities[utilities > 0]), dict(kinds), _counted(years))


def _counted(values: NDArray[Any]) -> dict[int, int]:
    each, counts = np.unique(values, return_counts=True)
    return dict(zip(each.tolist(), counts.tolist(), strict=True))
