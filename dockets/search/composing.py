"""Cutting a text into passages, and working out the terms under which each is indexed."""

from collections import Counter
from collections.abc import Iterator
from math import ceil

from dockets.search.labels import labels_of
from dockets.search.models import DOCKET, Passage
from dockets.search.tallies import in_heading, tally_terms
from dockets.search.terms import docket_terms, terms_of, variant_terms_of

# Raise this when terms are made differently. An upgrade then makes every passage's terms again.
VERSION = 2
# What `compose` sets.
COMPOSED = ("terms", "length", "strides", "version")

# About 3,000 words.
PASSAGE_CHARACTERS = 18_000
# Passages overlap, so that a phrase across their boundary is whole in one of them.
_OVERLAP = 300
_STRIDE = 200
# A word in a caption or a title counts as this many in the text, as in BM25F.
_TITLE_WEIGHT = 3
# No one can type this term, so no phrase runs from one field into the next.
_BREAK = "q0"


def passages_of(text: str) -> Iterator[tuple[str, int]]:
    """Yield stretches of about equal length, each with the page on which it begins."""
    text = "\f".join(" ".join(page.split()) for page in text.replace("\0", " ").split("\f"))
    size = ceil(len(text) / ceil(len(text) / PASSAGE_CHARACTERS)) if text else 1
    page, counted = 1, 0
    for cut in range(0, max(len(text), 1), size):
        start = _next_space(text, cut - _OVERLAP) if cut else 0
        page, counted = page + text.count("\f", counted, start), start
        yield text[start : _next_space(text, cut + size)].strip(" "), page


def compose(passage: Passage) -> Passage:
    """Set a passage's terms from its text, its titles and its docket."""
    text, strides, start = passage.text, [[0, 0]], 0
    terms: list[str] = []
    while start < len(text):
        end = text.find(" ", start + _STRIDE) + 1 or len(text)
        terms += terms_of(text[start:end])
        strides.append([end, len(terms)])
        start = end

    titles = dict.fromkeys([passage.entry.title if passage.entry else "", passage.title])
    setting = [str(passage.utility or "")]
    if docket := passage.docket:
        setting += [docket.number, docket.kind if passage.kind == DOCKET else ""]
    fields = [terms_of(each) for each in (*titles, *setting)]
    variants = variant_terms_of(" ".join([text, *titles, *setting]))

    counts = Counter(terms)
    counts.update(" ".join(variants).split())
    # A heading's text is its title, which has therefore been counted once already.
    weight = _TITLE_WEIGHT - passage.is_heading
    counts.update(dict.fromkeys(terms_of(" ".join(titles)), weight))
    counts.update(term for each in setting for term in terms_of(each))

    markers = [*tally_terms(counts), *labels_of(passage)]
    markers += docket_terms(docket.number) if docket else []
    markers += map(in_heading, counts) if passage.is_heading else []
    parts = [terms, *fields, *([term] for term in dict.fromkeys(variants)), markers]
    passage.terms = " ".join(" ".join([*part, _BREAK]) for part in parts)
    passage.length, passage.strides, passage.version = len(terms), strides, VERSION
    return passage


def _next_space(text: str, place: int) -> int:
    """Find the next space, or cut at `place` if there is none nearby."""
    space = text.find(" ", place, place + _OVERLAP // 3)
    return space if space >= 0 else place
