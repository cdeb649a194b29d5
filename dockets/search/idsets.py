"""Sets of passages, as sorted arrays of their ids."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from dockets.search.query import Choices, Phrase

Ids = NDArray[np.int64]


class Postings(dict[Phrase, Ids]):
    """The passages that have each phrase."""

    def with_any(self, phrases: Iterable[Phrase]) -> Ids:
        lists = [self[phrase] for phrase in phrases]
        if len(lists) == 1:
            return lists[0]
        ids = np.sort(np.concatenate([np.empty(0, np.int64), *lists]))
        return ids[np.diff(ids, prepend=-1) > 0]

    def with_all(self, wanted: Iterable[Choices]) -> Ids:
        lists = sorted(map(self.with_any, wanted), key=len)
        ids = lists[0] if lists else np.empty(0, np.int64)
        for other in lists[1:]:
            ids = other[places_in(other, ids)]
        return ids

    def without(self, ids: Ids, unwanted: Iterable[Phrase]) -> Ids:
        return np.delete(ids, places_in(ids, self.with_any(unwanted)))


def are_in(ids: Ids, sought: Ids) -> NDArray[np.bool_]:
    """Say of each of `sought` whether it is in `ids`."""
    return np.searchsorted(ids, sought, "right") > np.searchsorted(ids, sought)


def places_in(ids: Ids, sought: Ids) -> NDArray[np.intp]:
    """Return the place in `ids` of each of `sought` that is there."""
    places: NDArray[np.intp] = np.searchsorted(ids, sought)
    inside = places < len(ids)
    places = places[inside]
    return places[np.equal(ids[places], sought[inside])]
