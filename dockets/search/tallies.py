"""How often a passage has a term, kept in the text index as a bit-sliced count.

A term that occurs six times is indexed with the markers for one more and four more. Either database
lists the passages that have a marker many times faster than it ranks them, so ranking adds up such
lists and reads no passage. The same code then ranks on both.
"""

from collections.abc import Iterator, Mapping

_AMOUNTS = (1, 2, 4, 8, 16, 32)
# BM25 has all but leveled off by this count.
_MOST = 1 + sum(_AMOUNTS)
_PREFIXES = [
    [f"q{amount}x" for amount in _AMOUNTS if count and (count - 1) & amount]
    for count in range(_MOST + 1)
]


def tally_terms(counts: Mapping[str, int]) -> list[str]:
    """Return the markers that record these counts."""
    return [
        prefix + term
        for term, count in counts.items()
        if count > 1
        for prefix in _PREFIXES[count if count < _MOST else _MOST]
    ]


def markers_of(term: str) -> Iterator[tuple[str, int]]:
    """Yield each marker that a term may have, with what it adds to a count of one."""
    return ((f"q{amount}x{term}", amount) for amount in _AMOUNTS)


def in_heading(term: str) -> str:
    """Return the marker by which a term's headings are counted apart from its files."""
    return f"q0x{term}"
