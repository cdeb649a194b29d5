"""The text that copies of a letter share, and how each one departs from it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby

from dockets.comments.likeness import Letter
from dockets.comments.positions import affects_position

_RUN = 3
_CONTEXT = 4
_GAP = "…"


@dataclass(frozen=True)
class Difference:
    # The few common words that come just before it.
    after: str
    removed: str
    added: str


class CommonText:
    """The words that most of some texts have, in the order of the most typical one."""

    def __init__(self, texts: Sequence[str]) -> None:
        copies = Counter(tuple(text.split()) for text in texts)
        runs = {words: _runs(words) for words in copies}
        counts: Counter[tuple[str, ...]] = Counter()
        for words, number in copies.items():
            counts.update(dict.fromkeys(runs[words], number))
        usual = {run for run, count in counts.items() if 2 * count > len(texts)}

        def likeness(words: tuple[str, ...]) -> tuple[int, bool]:
            return len(usual.intersection(runs[words])), not " ".join(words).isupper()

        typical = max(copies, key=likeness, default=())
        starts = [at for at, run in enumerate(runs.get(typical, ())) if run in usual]
        shared = {at + n for at in starts for n in range(_RUN)} & {*range(len(typical))}
        self._places = sorted({*shared, *_needed_for_sense(typical, shared)})
        self._words = [typical[at] for at in self._places]
        self._matcher = SequenceMatcher(b=_folded(self._words))

    def __str__(self) -> str:
        """An ellipsis stands where the copies have words of their own, such as a town's name."""
        kept = set(self._places)
        return " ".join(
            word if at - 1 in kept or at == self._places[0] else f"{_GAP} {word}"
            for at, word in zip(self._places, self._words, strict=True)
        )

    def differences_of(self, text: str) -> list[Difference]:
        """List all that a text adds, changes or leaves out, apart from capitals and spacing."""
        words = text.split()
        self._matcher.set_seq1(_folded(words))
        return [
            Difference(
                " ".join(words[max(start - _CONTEXT, 0) : start]),
                " ".join(self._words[first:last]),
                " ".join(words[start:end]),
            )
            for change, start, end, first, last in self._matcher.get_opcodes()
            if change != "equal"
        ]


def _needed_for_sense(words: Sequence[str], shared: set[int]) -> Iterator[int]:
    """Find the unshared words without which a shared sentence could be misread.

    Copies that say "do not support" and "don't support" must not be quoted as "I … support".
    """
    ends = [at + 1 for at, word in enumerate(words) if word.rstrip('"”)').endswith((".", "!", "?"))]
    for start, end in zip([0, *ends], [*ends, len(words)], strict=True):
        if shared.isdisjoint(sentence := range(start, end)):
            continue
        for is_shared, group in groupby(sentence, shared.__contains__):
            gap = [] if is_shared else list(group)
            if gap and affects_position(Letter.of(" ".join(words[at] for at in gap)).words):
                yield from gap


def _folded(words: Sequence[str]) -> list[str]:
    return [word.casefold().replace("’", "'") for word in words]


def _runs(words: Sequence[str]) -> list[tuple[str, ...]]:
    folded = _folded(words)
    return [tuple(folded[at : at + _RUN]) for at in range(max(len(folded) - _RUN + 1, 1))]
