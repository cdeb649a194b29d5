"""Telling whether two comments are copies of one letter."""

import re
import unicodedata
from functools import cached_property
from hashlib import blake2b

from dockets.comments.positions import contradict, positions_in

# A longer text is effectively a brief, and is grouped only with an exact copy.
MOST_WORDS = 3_000
_RUN = 3
_KEYS = 16
# The runs of words that two copies share: a count, and shares of the shorter and longer one's.
_FEWEST_SHARED, _OF_SHORTER, _OF_LONGER = 5, 0.55, 0.35

_GREETING = re.compile(r"\A\s*(?:dear|hello|hi|greetings|to (?:the|whom))\b[^\n,:]{0,60}[,:\n]")
_CLOSING = re.compile(
    r"(?:^|(?<=[.!?] ))(?:sincerely|respectfully|(?:best |kind )?regards|yours|thank you|thanks)"
    r"[a-z ]{0,12}[,\n][\s\S]{0,80}\Z",
    re.MULTILINE,
)
_SENTENCE_END = re.compile(r"[.!?]+(?:\s|\Z)")
_CONTRACTION = re.compile(r"\b(?:can ?not|can'?t|won'?t)\b|n't\b")


class Letter:
    """A comment's words, without their capitals, punctuation, greeting and signature."""

    def __init__(self, sentences: list[str]) -> None:
        self.sentences = sentences
        self.words = " ".join(sentences).split()

    @classmethod
    def of(cls, text: str) -> "Letter":
        plain = unicodedata.normalize("NFKC", text).casefold().replace("’", "'").strip()
        plain = _CONTRACTION.sub(" not", plain)
        body = _CLOSING.sub(_unless_it_takes_sides, _GREETING.sub(_unless_it_takes_sides, plain))
        parts = _SENTENCE_END.split(body if body.strip() else plain)
        return cls([words for part in parts if (words := " ".join(re.findall(r"\w+", part)))])

    @cached_property
    def runs(self) -> set[str]:
        if len(self.words) > MOST_WORDS:
            return set()
        return {" ".join(self.words[n : n + _RUN]) for n in range(len(self.words) - _RUN + 1)}

    @property
    def keys(self) -> list[int]:
        """Give a few numbers, of which copies of one letter will very likely share some.

        They are the hash of the whole, and the smallest hashes of its runs of words.
        """
        return list({_hash(" ".join(self.words)), *sorted(map(_hash, self.runs))[:_KEYS]})

    def is_copy_of(self, other: "Letter") -> bool:
        """Say whether the two have most of their words in common and take the same position."""
        if self.words == other.words:
            return bool(self.words)
        shorter, longer = sorted((len(self.runs), len(other.runs)))
        needed = max(_FEWEST_SHARED, _OF_SHORTER * shorter, _OF_LONGER * longer)
        if len(self.runs & other.runs) < needed:
            return False
        return not contradict(self.sentences, other.sentences)


def _unless_it_takes_sides(courtesy: re.Match[str]) -> str:
    return courtesy[0] if positions_in(re.findall(r"\w+", courtesy[0])) else ""


def _hash(words: str) -> int:
    return int.from_bytes(blake2b(words.encode(), digest_size=7).digest())
