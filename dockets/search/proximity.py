"""Credit for words that stand together, as in Metzler and Croft's sequential dependence model."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from dockets.search.bm25 import saturated
from dockets.search.query import Choices, Subject

# The model's published weights, beside 0.85 for the words one by one, and its window.
_IN_ORDER, _NEAR = 0.10 / 0.85, 0.05 / 0.85
_WINDOW = 8
# Terms that are this many characters apart are not within the window, so no one need count them.
_FAR = 300


def places_of(choices: Choices, padded_terms: str, most: int | None = None) -> list[int]:
    """Return where any choice begins, counted in terms. The terms have a space at each end."""
    places, place, last = [], 0, 0
    for offset in _offsets_of(choices, padded_terms)[:most]:
        place, last = place + padded_terms.count(" ", last, offset), offset
        places.append(place)
    return places


def togetherness(
    terms: str, subjects: Sequence[Subject], rarities: Mapping[Choices, float], damping: float
) -> float:
    """Score each pair of neighbors in the query as a term of its own, as rare as both together."""
    padded, score = f" {terms} ", 0.0
    offsets = {choices: _offsets_of(choices, padded) for choices in rarities}
    for first, second in pairwise(subjects):
        if offsets[second.choices] and (
            gaps := list(_gaps(offsets[first.choices], offsets[second.choices], padded))
        ):
            in_order = sum(0 < gap <= second.place - first.place for gap in gaps)
            credit = _IN_ORDER * saturated(in_order, damping) + _NEAR * saturated(
                len(gaps), damping
            )
            score += (rarities[first.choices] + rarities[second.choices]) * credit
    return score


def _offsets_of(choices: Choices, padded_terms: str) -> list[int]:
    offsets = []
    for phrase in choices:
        sought = f" {' '.join(phrase)} "
        offset = padded_terms.find(sought)
        while offset >= 0:
            offsets.append(offset)
            offset = padded_terms.find(sought, offset + 1)
    return sorted(offsets)


def _gaps(firsts: list[int], seconds: list[int], padded_terms: str) -> Iterator[int]:
    """Yield the distance from each first word to a second within the window, ahead if it can be."""
    for offset in firsts:
        at = bisect_right(seconds, offset)
        if at < len(seconds) and (gap := _gap(offset, seconds[at], padded_terms)):
            yield gap
        elif at and (gap := _gap(seconds[at - 1], offset, padded_terms)):
            yield -gap


def _gap(start: int, end: int, padded_terms: str) -> int:
    """Count the terms from one offset to a later one, or return 0 if they are too far apart."""
    gap = padded_terms.count(" ", start, end) if end - start < _FAR else 0
    return gap if gap < _WINDOW else 0
