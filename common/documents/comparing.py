"""The comparison of a confidential file with its public version."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise

from common.documents.text import extract_text

_CONTEXT = 8
_ANCHOR = 5
# The words of two passages, multiplied, that may be compared one by one.
_MOST_PAIRS = 4_000_000
_WORD = re.compile(r"\w+(?:[.,'’-]\w+)*")


@dataclass(frozen=True)
class Removal:
    """A passage that the public version omits, with the words around it."""

    before: str
    words: str
    after: str
    # True if the same words can still be read elsewhere in the public version.
    remains: bool
    # True if the public version still holds them, as hidden text or among its properties.
    is_hidden: bool = False


@dataclass(frozen=True)
class Comparison:
    removals: list[Removal]
    words_removed: int
    words_in_all: int
    # True if part of either file could not be read, such as a scan without a text layer.
    partial: bool = False

    @property
    def hidden(self) -> list[Removal]:
        return [each for each in self.removals if each.is_hidden]


def compare_versions(
    confidential: tuple[bytes, str], public: tuple[bytes, str], *, seconds: int
) -> Comparison:
    """Compare the visible text of two files, each given with its media type."""
    whole, redacted = (extract_text(*each, seconds=seconds) for each in (confidential, public))
    partial = whole.partial or redacted.partial
    return compare_texts(whole.text, redacted.text, partial=partial, unseen=redacted.unseen)


def compare_texts(
    whole: str, redacted: str, *, partial: bool = False, unseen: str = ""
) -> Comparison:
    """Find the passages of `whole` that `redacted` lacks. Punctuation and layout are ignored."""
    places = list(_WORD.finditer(whole))
    old, new = [each[0] for each in places], _WORD.findall(redacted)
    gaps, public = list(_gaps(old, new)), f" {' '.join(new)} "
    removals, hidden = [], _phrases_of(_WORD.findall(unseen))
    for first, last in gaps:
        start, end = places[first].start(), places[last - 1].end()
        before = places[max(first - _CONTEXT, 0)].start()
        after = places[min(last + _CONTEXT, len(old)) - 1].end()
        words = " ".join(old[first:last])
        remains = len(words) > 3 and f" {words} " in public
        held = _is_held(old[first:last], hidden)
        texts = (whole[before:start], whole[start:end], whole[end:after])
        removals.append(Removal(*texts, remains, held))
    return Comparison(removals, sum(last - first for first, last in gaps), len(old), partial)


def _phrases_of(words: list[str], sizes: Sequence[int] = (1, 2, 3)) -> set[str]:
    return {
        " ".join(words[at : at + size]).casefold()
        for size in sizes
        for at in range(len(words) - size + 1)
    }


def _is_held(words: list[str], hidden: set[str]) -> bool:
    """Three words in a row, or the whole of a shorter passage, are no coincidence."""
    phrases = _phrases_of(words, [min(len(words), 3)])
    return any(len(phrase) > 2 and phrase in hidden for phrase in phrases)


def _gaps(old: list[str], new: list[str]) -> Iterator[tuple[int, int]]:
    """Comparing word by word takes quadratic time, so it is done only between anchors."""
    for (a, b), (a_end, b_end) in pairwise([(0, 0), *_anchors(old, new), (len(old), len(new))]):
        ours, theirs = old[a:a_end], new[b:b_end]
        if ours == theirs:
            continue
        if len(ours) * len(theirs) > _MOST_PAIRS:
            yield a, a_end
            continue
        for change, first, last, _, _ in SequenceMatcher(None, ours, theirs, False).get_opcodes():
            if change in ("delete", "replace"):
                yield a + first, a + last


def _anchors(old: list[str], new: list[str]) -> list[tuple[int, int]]:
    """Find the longest chain, in order, of phrases that occur just once in each text."""
    ours, theirs = _unique_phrases(old), _unique_phrases(new)
    ends: list[int] = []
    previous: dict[int, int | None] = {}
    own = {theirs[phrase]: at for phrase, at in ours.items() if phrase in theirs}
    for at in own:
        length = bisect_left(ends, at)
        previous[at] = ends[length - 1] if length else None
        ends[length : length + 1] = [at]
    chain, link = [], ends[-1] if ends else None
    while link is not None:
        chain.append((own[link], link))
        link = previous[link]
    return chain[::-1]


def _unique_phrases(words: list[str]) -> dict[str, int]:
    phrases = [" ".join(words[at : at + _ANCHOR]) for at in range(len(words) - _ANCHOR + 1)]
    counts = Counter(phrases)
    return {phrase: at for at, phrase in enumerate(phrases) if counts[phrase] == 1}
