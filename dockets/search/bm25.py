"""BM25, with its usual parameters, and the statistics of the index that it needs."""

from math import log
from typing import NamedTuple, TypeVar

import numpy as np
from django.core.cache import cache
from django.db.models import Avg, Count, Q
from numpy.typing import NDArray

from dockets.search.models import Passage

Scores = NDArray[np.float64]
Amount = TypeVar("Amount", float, Scores)

K1, B = 1.2, 0.75
# Beyond this many passages, counting them takes time and a few more change no score.
_STEADY_FROM = 2_000
_KEPT_SECONDS = 300


class Collection(NamedTuple):
    """The index's passage counts and mean length.

    Files and headings are counted apart, since a title repeats the words of its file.
    """

    files: int
    headings: int
    mean_length: float

    @classmethod
    def now(cls) -> "Collection":
        if kept := cache.get("search:collection"):
            return cls(*kept)
        counted = Passage.objects.aggregate(
            files=Count("pk", filter=Q(is_heading=False)),
            headings=Count("pk", filter=Q(is_heading=True)),
            mean_length=Avg("length", filter=Q(is_heading=False)),
        )
        collection = cls(counted["files"], counted["headings"], counted["mean_length"] or 100.0)
        if collection.files + collection.headings > _STEADY_FROM:
            cache.set("search:collection", tuple(collection), _KEPT_SECONDS)
        return collection

    def rarity(self, in_files: int, in_headings: int) -> float:
        """Return a term's inverse document frequency."""
        having, of = (in_files, self.files) if in_files else (in_headings, self.headings)
        return log((max(of, having) + 1) / (having + 0.5))

    def damping(self, lengths: NDArray[np.int64]) -> Scores:
        """Return the count at which a term earns half its most. An unknown length is the mean."""
        relative = np.where(lengths > 0, lengths / self.mean_length, 1.0)
        return K1 * (1 - B + B * relative)


def saturated(count: Amount, damping: Amount | float) -> Amount:
    """Return BM25's term-frequency factor, which levels off as the count grows."""
    return count * (K1 + 1) / (count + damping)
