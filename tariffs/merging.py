"""A three-way merge of two filings' changes to the text and rates of one sheet."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import SequenceMatcher
from enum import Enum, auto

from django.utils.text import Truncator

from tariffs.models import Rate, Revision
from tariffs.models.rates import Series
from tariffs.prose import paragraphs, plain

# A paragraph of a changed text, with the place of the base's paragraph that it keeps or rewords.
_Traced = tuple[int | None, str]
# The words that take the place of the base's, from one index up to another.
_Edit = tuple[int, int, list[str]]


@dataclass(frozen=True)
class Content:
    """The text and rates of a sheet."""

    text: str = ""
    rates: Sequence[Rate] = ()
    discontinues: bool = False
    # Sentences on changes that a merge could not keep apart. A person should read them.
    doubts: Sequence[str] = field(default=(), compare=False)

    @classmethod
    def of(cls, revision: Revision | None) -> "Content":
        if not revision:
            return cls()
        text = "\n\n".join(paragraphs(revision.text))
        return cls(text, tuple(revision.rates), revision.discontinues)


class Keep(Enum):
    """The side whose wording is kept when both changed the same words."""

    OURS = auto()
    THEIRS = auto()
    BOTH = auto()


def merge(base: Content, ours: Content, theirs: Content, keep: Keep) -> Content:
    """Apply to `theirs` the changes that lead from `base` to `ours`.

    Where both changed a rate, ours prevails.
    """
    if theirs == base or ours.discontinues:
        return ours
    doubts: list[str] = []
    text = "\n\n".join(_merged_text(base.text, ours.text, theirs.text, keep, doubts))
    rates = _merged_rates(base.rates, ours.rates, theirs.rates, doubts)
    for charge, name in _reshaped(base.rates, ours.rates, theirs.rates).items():
        whole = theirs.rates if keep is Keep.THEIRS else ours.rates
        rates = [rate for rate in rates if _charge_of(rate) != charge]
        rates += [rate for rate in whole if _charge_of(rate) == charge]
        doubts.append(
            f"The change to “{name}” is omitted, together with the blocks or periods on which it "
            "depended."
        )
    return Content(text, tuple(rates), not (text or rates), doubts)


def gist(paragraph: str) -> str:
    """Shorten a paragraph to its first thirty words, for quoting in a message."""
    return Truncator(plain(paragraph)).words(30)


def _merged_rates(
    base: Sequence[Rate], ours: Sequence[Rate], theirs: Sequence[Rate], doubts: list[str]
) -> list[Rate]:
    own = [rate for rate in ours if rate not in base]
    before, after = {rate.key for rate in base}, {rate.key for rate in ours}
    rolled = {rate.series for rate in own if rate.flow_month and rate.key not in before}
    rates = {
        rate.key: rate
        for rate in theirs
        if rate.key in after or rate.key not in before or _rolled_off(rate, ours, rolled)
        if not any(new.succeeds(rate) and new.series != rate.series for new in own)
    }
    reshaped = _reshaped(base, ours, theirs)
    for rate in (rate for rate in own if _charge_of(rate) not in reshaped):
        if rate.key in before and rate.key not in rates and not rate.flow_month:
            doubts.append(
                f"“{rate}” remains at {rate.written}, although the other filing created it."
            )
    merged = list((rates | {rate.key: rate for rate in own}).values())
    for series in rolled:
        start = next(n for n, rate in enumerate(merged) if rate.series == series)
        months = sorted((r for r in merged if r.series == series), key=lambda r: str(r.flow_month))
        merged = [rate for rate in merged if rate.series != series]
        merged[start:start] = months[-sum(rate.series == series for rate in ours) :]
    return merged


def _reshaped(
    base: Sequence[Rate], ours: Sequence[Rate], theirs: Sequence[Rate]
) -> dict[object, str]:
    """Name each charge that we changed in part, and whose other blocks or periods they lack.

    To mix the two would leave some usage unpriced. A charge is also named if we gave new terms
    to one of the base's prices, and they lack that price.
    """
    keys, billed = {rate.key for rate in theirs}, [rate for rate in ours if not rate.flow_month]
    lacking = {_charge_of(rate) for rate in billed if rate in base and rate.key not in keys}
    recast = _prices(base) & _prices(r for r in billed if r.key not in {b.key for b in base})
    lacking |= {charge for charge, _ in recast - _prices(theirs)}
    return {_charge_of(r): r.name for r in billed if r not in base and _charge_of(r) in lacking}


def _prices(rates: Iterable[Rate]) -> set[tuple[object, Decimal]]:
    return {(_charge_of(rate), rate.dollars) for rate in rates if not rate.flow_month}


def _charge_of(rate: Rate) -> object:
    return rate.series[:3], rate.family, rate.rider


def _rolled_off(rate: Rate, ours: Sequence[Rate], rolled: set[Series]) -> bool:
    """A month that only made room for a later one comes back, if there is room for it again."""
    months = (each.flow_month for each in ours if each.series == rate.series)
    month = rate.flow_month
    return bool(month and rate.series in rolled and all(month < m for m in months if m))


def _merged_text(base: str, ours: str, theirs: str, keep: Keep, doubts: list[str]) -> Iterator[str]:
    old = paragraphs(base)
    mine, other = _traced(old, paragraphs(ours)), _traced(old, paragraphs(theirs))
    my_wording, their_wording = dict(mine), dict(other)
    for place, paragraph in _in_one_order(mine, other):
        if place is None:
            yield paragraph
            continue
        was, my, their = old[place], my_wording.get(place), their_wording.get(place)
        if my is None or my == was or their in (was, my):
            yield from filter(None, [their if my == was else my])
        elif their and (joined := _merged_words(was, my, their, keep)):
            yield joined
        else:
            doubts.append(
                f"The change to “{gist(my)}” is omitted, together with the text that it revised."
            )
            if their and keep is not Keep.OURS:
                yield their
            if keep is not Keep.THEIRS:
                yield my


def _traced(old: list[str], new: list[str]) -> list[_Traced]:
    """Trace each paragraph to the one that it keeps, moves or rewords, if there is one."""
    runs = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    places = {c + n: a + n for tag, a, b, c, _ in runs if tag == "equal" for n in range(b - a)}
    free = set(range(len(old))) - set(places.values())
    for n, paragraph in enumerate(new):
        if n not in places and (same := [m for m in sorted(free) if old[m] == paragraph]):
            places[n] = same[0]
            free.remove(same[0])
    for _, a, b, c, d in runs:
        pairs = [(m, n) for m in range(a, b) if m in free for n in range(c, d) if n not in places]
        for likeness, m, n in sorted(((_likeness(old[m], new[n]), m, n) for m, n in pairs))[::-1]:
            # One paragraph in the place of one other revises it, however little is left.
            if m in free and n not in places and (likeness >= 0.5 or len(pairs) == 1):
                places[n] = m
                free.remove(m)
    return [(places.get(n), paragraph) for n, paragraph in enumerate(new)]


def _likeness(old: str, new: str) -> float:
    return SequenceMatcher(None, old.split(), new.split(), autojunk=False).quick_ratio()


def _in_one_order(mine: list[_Traced], other: list[_Traced]) -> list[_Traced]:
    """Follow their order unless we moved something, with the rest after what it followed."""
    places = [place for place, _ in mine if place is not None]
    first, second = (other, mine) if places == sorted(places) else (mine, other)
    shared = {place for place, _ in mine} & {place for place, _ in other}
    order, names, at = list(first), list(_names(first, shared)), 0
    known = set(names)
    for each, name in zip(second, _names(second, shared), strict=True):
        if name in known:
            at = names.index(name) + 1
            continue
        # Where both added something in one place, theirs was there first.
        while second is mine and each[0] is None and at < len(order) and order[at][0] is None:
            at += 1
        order.insert(at, each)
        names.insert(at, name)
        at += 1
    return order


def _names(traced: list[_Traced], shared: set[int | None]) -> Iterator[object]:
    """Tell paragraphs apart. A leaf may repeat one, so a new one is known by what it follows."""
    after, seen = None, Counter[object]()
    for place, paragraph in traced:
        if place is None:
            seen[after, paragraph] += 1
            yield after, paragraph, seen[after, paragraph]
        else:
            after = place if place in shared else after
            yield place


def _merged_words(base: str, ours: str, theirs: str, keep: Keep) -> str | None:
    """Return None where the two sets of edits cannot be kept apart."""
    old = _words(base)
    mine = _edits(old, _words(ours))
    edits = list(mine)
    for edit in _edits(old, _words(theirs)):
        start, end, _ = edit
        if edit in mine:
            continue
        if not (met := [(a, b) for a, b, _ in mine if a < end and start < b]):
            edits.append(edit)
        elif keep is Keep.BOTH or not any(a <= start and end <= b for a, b in met):
            return None
    for start, end, words in sorted(edits, key=lambda edit: edit[:2], reverse=True):
        old[start:end] = words
    return "".join(old).strip()


def _words(paragraph: str) -> list[str]:
    """Split into words and signs, each with the space before it. A figure stays whole."""
    return re.findall(r"\s*(?:[-($]*\d(?:[\d.,]*\d)?[%¢]?|\w+|\S)", f" {paragraph}")


def _edits(old: list[str], new: list[str]) -> list[_Edit]:
    runs = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return [(a, b, new[c:d]) for tag, a, b, c, d in runs if tag != "equal"]
