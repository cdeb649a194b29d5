"""What a person typed: words, "phrases", OR between choices, and -words to leave out."""

import re
from dataclasses import dataclass
from functools import cached_property

from dockets.search.terms import terms_of

Phrase = tuple[str, ...]

_MOST_PARTS = 20
_PART = re.compile(r'(-?)(?:["“”]([^"“”]*)["“”]?|([^\s"“”]+))')


@dataclass(frozen=True)
class Query:
    # A match has one choice from each of these.
    wanted: tuple[tuple[Phrase, ...], ...]
    unwanted: tuple[Phrase, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.wanted)

    @cached_property
    def phrases(self) -> list[Phrase]:
        return [phrase for choices in self.wanted for phrase in choices]


def parse(text: str) -> Query:
    wanted: list[tuple[Phrase, ...]] = []
    unwanted: list[Phrase] = []
    is_choice = False
    for minus, quoted, word in _PART.findall(text)[:_MOST_PARTS]:
        if word in ("OR", "AND") and wanted:
            is_choice = word == "OR"
        elif phrase := tuple(terms_of(quoted or word)):
            # Before a figure, a minus is its sign.
            if minus and not re.match(r"[$.\d]", word):
                unwanted.append(phrase)
            elif is_choice:
                wanted[-1] += (phrase,)
            else:
                wanted.append((phrase,))
            is_choice = False
    return Query(tuple(wanted), tuple(unwanted))
