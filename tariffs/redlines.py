"""The difference between two revisions of a sheet, word by word and rate by rate."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from tariffs.layout import row_label
from tariffs.models import Rate, Revision
from tariffs.pricing import same_terms
from tariffs.prose import paragraphs, plain

_GONE = '<del><span class="unseen">[removed: </span>{}<span class="unseen">]</span></del>'
_COME = '<ins><span class="unseen">[added: </span>{}<span class="unseen">]</span></ins>'
# Comparing words takes time that grows with the square of their number.
_MOST_WORDS = 1_500


@dataclass(frozen=True)
class RateChange:
    heading: str
    label: str
    old: Rate | None
    new: Rate | None

    @property
    def is_same(self) -> bool:
        old, new = self.old, self.new
        return bool(old and new and old.value == new.value and same_terms(old, new))


def text_redline(old: Revision, new: Revision) -> list[SafeString]:
    """Mark up the text's changes, with a passage for each unchanged paragraph or changed run."""
    before, after = paragraphs(plain(old.text)), paragraphs(plain(new.text))
    passages = []
    for action, a, b, c, d in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if action == "equal":
            passages += [format_html("{}", paragraph) for paragraph in before[a:b]]
        else:
            passages.append(_by_word("\n\n".join(before[a:b]), "\n\n".join(after[c:d])))
    return passages


def rate_redline(old: Revision, new: Revision) -> list[RateChange]:
    """Pair each rate of two revisions with its counterpart, whether or not it changed."""
    return _compared(old.rates, new.rates)


def changed_rates(revisions: Sequence[Revision], standing: Iterable[Rate]) -> list[RateChange]:
    """List the rates that a filing's sheets change, other than months that roll off a table.

    `standing` are the tariff's rates, some of which may have been on no sheet until now.
    """
    after = [rate for each in revisions for rate in each.rates]
    keys = {rate.key for rate in after}
    replacing = [rate for rate in after if rate.replaces or rate.scope]
    before = [
        r
        for r in standing
        if r.key in keys or any(new.succeeds(r) for new in (after if r.scope else replacing))
    ]
    before += [rate for each in revisions if each.based_on for rate in each.based_on.rates]
    return [
        change
        for change in _compared(before, after)
        if not change.is_same and (change.new or not (change.old and change.old.flow_month))
    ]


def _compared(old: Iterable[Rate], new: Iterable[Rate]) -> list[RateChange]:
    before, after = ({rate.key: rate for rate in rates} for rates in (old, new))
    changes = [
        _change(rate, before.get(key), after.get(key)) for key, rate in (before | after).items()
    ]
    headings = list(dict.fromkeys(change.heading for change in changes))
    return sorted(changes, key=lambda change: headings.index(change.heading))


def _change(rate: Rate, old: Rate | None, new: Rate | None) -> RateChange:
    heading, label = row_label(rate)
    if old and new and not same_terms(old, new):
        was = old.conditions or ("with no such term" if new.conditions else "")
        label += f" (formerly {', '.join(filter(None, (old.per, was)))})"
    return RateChange(heading, label, old, new)


def _by_word(old: str, new: str) -> SafeString:
    before, after = re.findall(r"\s*\S+", old), re.findall(r"\s*\S+", new)
    if max(len(before), len(after)) > _MOST_WORDS:
        before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    pieces = []
    matcher = SequenceMatcher(None, before, after, autojunk=False)
    for action, a, b, c, d in matcher.get_opcodes():
        gone, come = "".join(before[a:b]), "".join(after[c:d])
        if action == "equal":
            pieces.append(format_html("{}", gone))
        else:
            marked = ((_GONE, gone), (_COME, come))
            pieces += [format_html(tag, words) for tag, words in marked if words]
    return format_html_join("", "{}", ((piece,) for piece in pieces))
