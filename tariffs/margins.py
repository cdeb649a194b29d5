"""Proposing margin symbols from the difference between a revision and the one that it revises.

A symbol's key is `p3` for the fourth paragraph, `d3` for the earlier revision's fourth where it is
gone, `r17` for the rate with that id, and `x17` for that rate where it is gone.
"""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from accounts.profile.tariffs import Symbols
from tariffs.models import Rate, Revision
from tariffs.pricing import same_terms
from tariffs.prose import paragraphs, rates_placed_by


def proposed_marks(
    revision: Revision, symbols: Symbols, moved: frozenset[str] = frozenset()
) -> dict[str, str]:
    """Propose a margin symbol for each paragraph or rate that a revision changes.

    `moved` contains the paragraphs that move from one sheet of the filing to another.
    """
    base = revision.based_on
    old, new = paragraphs(base.text if base else ""), paragraphs(revision.text)
    marks = _paragraph_marks(old, new, symbols, moved)
    if revision.sheet.is_contents:
        return {key: symbols.wording if key[0] == "p" else mark for key, mark in marks.items()}
    return marks | _rate_marks(base.rates if base else [], revision.rates, symbols)


def moved_between(revisions: Sequence[Revision]) -> frozenset[str]:
    """Find the paragraphs that are deleted from one of these sheets and added to another."""
    gone: set[str] = set()
    come: set[str] = set()
    for revision in revisions:
        old = set(paragraphs(revision.based_on.text if revision.based_on else ""))
        new = set(paragraphs(revision.text))
        gone |= old - new
        come |= new - old
    return frozenset(gone & come)


def _paragraph_marks(
    old: list[str], new: list[str], symbols: Symbols, moved: frozenset[str]
) -> dict[str, str]:
    marks = {}
    for action, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if action == "equal":
            continue
        gone = [n for n in range(a, b) if old[n] not in new and rates_placed_by(old[n]) is None]
        for n in range(c, d):
            if rates_placed_by(new[n]) is not None:
                continue
            # A caption that is used once more, such as "1. Applicability", has not moved.
            if new.count(new[n]) <= old.count(new[n]) or new[n] in moved:
                marks[f"p{n}"] = symbols.relocated
                continue
            was = next((m for m in gone if old[m] not in moved and _alike(old[m], new[n])), None)
            if was is None:
                marks[f"p{n}"] = symbols.new
            else:
                gone.remove(was)
                same_words = _words(old[was]) == _words(new[n])
                marks[f"p{n}"] = symbols.wording if same_words else symbols.changed
        for n in gone:
            marks[f"d{n}"] = symbols.relocated if old[n] in moved else symbols.discontinued
    return marks


def _rate_marks(old: Sequence[Rate], new: Sequence[Rate], symbols: Symbols) -> dict[str, str]:
    before, kept = {rate.key: rate for rate in old}, {rate.key for rate in new}
    # A set of blocks, seasons or periods that gives way to another has changed, and is not gone.
    recast = [(n, o) for n in new for o in old if n.series != o.series and _recasts(n, o)]
    gone = [r for r in old if r.key not in kept and all(r is not o for _, o in recast)]
    marks = {f"x{rate.pk}": symbols.discontinued for rate in gone}
    for rate in new:
        was = before.get(rate.key) or _month_before(rate, [*new, *old])
        if was is None:
            marks[f"r{rate.pk}"] = (
                symbols.changed if any(rate is n for n, _ in recast) else symbols.new
            )
        elif not same_terms(was, rate):
            marks[f"r{rate.pk}"] = symbols.changed
        elif was.value != rate.value:
            rises = rate.charged > was.charged
            marks[f"r{rate.pk}"] = symbols.increase if rises else symbols.reduction
        elif rate.key not in before:
            marks[f"r{rate.pk}"] = symbols.new
        elif was.scope and was.component != rate.component:
            marks[f"r{rate.pk}"] = symbols.wording
    return marks


def _recasts(new: Rate, old: Rate) -> bool:
    return bool(new.scope or old.scope) and new.succeeds(old)


def _month_before(rate: Rate, others: Sequence[Rate]) -> Rate | None:
    """In a rolling table, a new month is compared with the month before it."""
    if not (month := rate.flow_month):
        return None
    earlier = (o for o in others if o.series == rate.series and (o.flow_month or month) < month)
    return max(earlier, key=lambda other: other.flow_month or month, default=None)


def _words(paragraph: str) -> list[str]:
    # A figure stays whole, with its sign: 1.50 is not a rewording of 15.0 or of (1.50).
    return re.findall(r"[-($]*\d[\d.,]*\d[%¢]?|[-($]*\d[%¢]?|[^\W\d]+", paragraph.casefold())


def _alike(old: str, new: str) -> bool:
    return SequenceMatcher(None, _words(old), _words(new), autojunk=False).quick_ratio() >= 0.5
