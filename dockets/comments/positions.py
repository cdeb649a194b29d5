"""Detecting that two letters with nearly the same words take different positions.

This goes by lists of English words. When in doubt it says that they differ, which costs the clerk
one more decision and hides nothing.
"""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache

_SENSES = {
    "for": r"support(s|ed|ing|ive)?|favou?r(s|ed)?|approv\w+|grant(s|ed|ing)?|endors\w+|agree[sd]?"
    r"|accept(s|ed)?|welcome[sd]?|applaud\w*|adopt(s|ed)?|allow(s|ed)?|yes",
    "against": r"oppos\w+|against|den(y|ies|ied|ial)|reject\w*|disapprov\w+|disagree[sd]?|objects?"
    r"|refus\w+|protest\w*|condemn\w*|dismiss\w*|block|stop",
    "not": r"not|no|never|none|nothing|neither|nor|without|dont|doesnt|isnt|shouldnt|hardly",
    "up": r"high(er)?|more|rais\w+|increas\w+|hikes?|expensive",
    "down": r"low(er)?|less|fewer|cuts?|decreas\w+|reduc\w+|cheap",
    "good": r"good|better|right|helps?|benefits?|love|pleased|happy",
    "bad": r"bad|worse|wrong|hurts?|harms?|hate|angry|outraged",
}
_SENSE = re.compile("|".join(f"(?P<{name}_>{words})" for name, words in _SENSES.items()))
# "I support this" takes a position, and "I support my mother" does not.
_OBJECTS = {"the", "this", "these", "that", "it", "its", "any", "of", "to", "with"}
_NEGATING_PREFIXES = ("un", "in", "im", "ir", "il", "dis", "non")
# The share of their other words by which two sentences are versions of one.
_SAME_SENTENCE = 0.55
# Pairing sentences is quadratic, so letters with more that differ are simply kept apart.
_MOST_CHANGED = 60
_SMALL_CHANGE = 3


def contradict(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """Say whether two letters, given as sentences of plain words, may disagree.

    >>> contradict(["i oppose this plan"], ["i strongly oppose this plan", "i am retired"])
    False
    >>> contradict(["we can afford it"], ["we can not afford it"])
    True
    """
    if _positions(ours) != _positions(theirs):
        return True
    added = [each.split() for each in set(ours).difference(theirs)]
    dropped = [each.split() for each in set(theirs).difference(ours)]
    if max(len(added), len(dropped)) > _MOST_CHANGED:
        return True
    if any(_reverses(one, other) for one in added for other in dropped):
        return True
    return _swaps_a_word(" ".join(ours).split(), " ".join(theirs).split())


def positions_in(words: Sequence[str]) -> set[bool]:
    """Find whether a sentence speaks for something (True), against something, both or neither."""
    senses, found = [_sense(word) for word in words], set()
    for at, sense in enumerate(senses):
        has_object = _OBJECTS.issuperset(words[at + 1 : at + 2])
        if sense in ("for", "against") and has_object:
            found.add((sense == "for") != ("not" in senses[max(at - 3, 0) : at]))
    return found


def affects_position(words: Sequence[str]) -> bool:
    """Say whether leaving out these plain words could change the side that a sentence takes."""
    return any(map(_sense, words))


def _positions(sentences: Sequence[str]) -> set[bool]:
    return {each for sentence in sentences for each in positions_in(sentence.split())}


@lru_cache(maxsize=20_000)
def _sense(word: str) -> str:
    match = _SENSE.fullmatch(word)
    return str(match.lastgroup).removesuffix("_") if match else ""


def _reverses(one: list[str], other: list[str]) -> bool:
    ours, theirs = ({word for word in each if not _sense(word)} for each in (one, other))
    negated = {word for word in ours ^ theirs if _is_negated(word, ours ^ theirs)}
    if len(ours & theirs) + 2 * len(negated) < _SAME_SENTENCE * len(ours | theirs):
        return False
    return bool(negated) or _senses(one) != _senses(other)


def _swaps_a_word(ours: list[str], theirs: list[str]) -> bool:
    """Compare word by word too, since a letter with other punctuation has other sentences."""
    for _, start, end, first, last in SequenceMatcher(a=ours, b=theirs).get_opcodes()[1:-1]:
        one, other = ours[start:end], theirs[first:last]
        if max(len(one), len(other)) <= _SMALL_CHANGE and (
            _senses(one) != _senses(other)
            or any(_is_negated(w, {*one, *other}) for w in one + other)
        ):
            return True
    return False


def _senses(words: list[str]) -> list[str]:
    return [*filter(None, map(_sense, words))]


def _is_negated(word: str, others: set[str]) -> bool:
    return any(prefix + word in others for prefix in _NEGATING_PREFIXES)
