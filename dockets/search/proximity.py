"""Credit for words that stand together, as in Metzler and Croft's sequential dependence model."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from operator import itemgetter

from dockets.search.bm25 import saturated
from dockets.search.query import Choices, Subject

# The model's published weights, beside 0.85 for the words one by one, and its window.
_IN_ORDER, _NEAR = 0.10 / 0.85, 0.05 / 0.85
_WINDOW = 8


def places_of(choices: Choices, padded_terms: str) -> list[int]:
    """Return where any choice begins, counted in terms. The terms have a space at each end."""
    return places_of_each([choices], padded_terms)[choices]


def places_of_each(sought: Iterable[Choices], padded_terms: str) -> dict[Choices, list[int]]:
    """Return `places_of` for each, counting through the terms only once."""
    places: dict[Choices, list[int]] = {choices: [] for choices in sought}
    offsets = []
    for choices, found in places.items():
        for phrase in choices:
            padded = f" {' '.join(phrase)} "
            at = padded_terms.find(padded)
            while at >= 0:
                offsets.append((at, found))
                at = padded_terms.find(padded, at + 1)
    place = last = 0
    for at, found in sorted(offsets, key=itemgetter(0)):
        place, last = place + padded_terms.count(" ", last, at), at
        found.append(place)
    return places


def togetherness(
    terms: str, subjects: Sequence[Subject], rarities: Mapping[Choices, float], damping: float
) -> float:
    """Score each pair of neighbors in the query as a term of its own, as rare as both together."""
    places, score = places_of_each(rarities, f" {terms} "), 0.0
    for first, second in pairwise(subjects):
        if places[first.choices] and places[second.choices]:
            gaps = list(_gaps(places[first.choices], places[second.choices]))
            in_order = sum(0 < gap <= second.place - first.place for gap in gaps)
            credit = _IN_ORDER * saturated(in_order, damping) + _NEAR * saturated(
                len(gaps), damping
            )
            score += (rarities[first.choices] + rarities[second.choices]) * credit
    return score


def _gaps(firsts: list[int], seconds: list[int]) -> Iterator[int]:
    """Yield the distance from each first word to a second within the window, ahead if it can be."""
    for place in firsts:
        at = bisect_left(seconds, place + 1)
        if at < len(seconds) and seconds[at] - place < _WINDOW:
            yield seconds[at] - place
        elif at and 0 < place - seconds[at - 1] < _WINDOW:
            yield seconds[at - 1] - place
