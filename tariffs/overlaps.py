"""Two filings that revise one sheet: what the later would undo, and how to carry both."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.utils.text import Truncator

from common.months import month_name
from tariffs.drafts import rewrite
from tariffs.models import Rate, Revision
from tariffs.pricing import same_price
from tariffs.prose import paragraphs, plain
from tariffs.tenures import governing, precedence


@dataclass(frozen=True)
class Loss:
    revision: Revision
    other: Revision
    # The other takes effect later, so it is this revision's change that would be undone.
    is_own: bool
    changes: list[str]

    def __str__(self) -> str:
        other = f"{self.other} ({self.other.amendment.name})"
        if self.is_own:
            return (
                f"{other} takes effect later, and would undo this change to {self.revision.sheet}."
            )
        return f"This would undo what {other} says on {self.revision.sheet}."


def losses(revisions: Sequence[Revision], day: date, docket_id: int | None) -> list[Loss]:
    """What would be undone if these took effect on `day`. A table of contents loses nothing."""
    ours = [each for each in revisions if not each.sheet.is_contents]
    others = Revision.objects.filter(sheet__in=[each.sheet_id for each in ours])
    if docket_id:
        others = others.exclude(amendment__docket=docket_id)
    dated = list(others.exclude(effective_on=None).filter(void_on=None).whole())
    found = []
    for revision in ours:
        place = (day, revision.amendment.sequence or float("inf"))
        rivals = [each for each in dated if each.sheet_id == revision.sheet_id]
        later = [r for r in rivals if precedence(r) > place]
        before = governing((each for each in rivals if each not in later), day)
        if before and (changes := _undone(revision.based_on, before, revision)):
            found.append(Loss(revision, before, False, changes))
        after = min(later, key=precedence, default=None)
        unaware = after and not _descends(after, revision, rivals)
        if after and unaware and (changes := _undone(revision.based_on, revision, after)):
            found.append(Loss(revision, after, True, changes))
    return found


def carry_over(draft: Revision, other: Revision) -> None:
    """Bases the draft on `other`, with both sets of changes.

    Where both reworded a paragraph, both wordings stay for the filer to choose between. Where both
    changed a rate, the draft's holds.
    """
    base = draft.based_on
    old, theirs = paragraphs(base.text if base else ""), paragraphs(other.text)
    text = [each for each in paragraphs(draft.text) if each in theirs or each not in old]
    for n, paragraph in enumerate(theirs):
        if paragraph not in old and paragraph not in text:
            after = next((each for each in reversed(theirs[:n]) if each in text), None)
            text.insert(text.index(after) + 1 if after else 0, paragraph)

    before, ours = base.rates if base else [], draft.rates
    dropped = {rate.key for rate in before} - {rate.key for rate in ours}
    rates = {rate.key: rate for rate in other.rates if rate.key not in dropped}
    rates |= {rate.key: rate for rate in ours if rate not in before}
    draft.based_on, draft.marks = other, {}
    draft.save()
    rewrite(draft, "\n\n".join(text), list(rates.values()))


def _descends(revision: Revision, ancestor: Revision, family: Sequence[Revision]) -> bool:
    parents = {each.pk: each.based_on_id for each in family}
    parent = revision.based_on_id
    while parent and parent != ancestor.pk:
        parent = parents.get(parent)
    return parent is not None


def _undone(base: Revision | None, first: Revision, second: Revision) -> list[str]:
    """The changes from `base` to `first` that `second` lacks."""
    old = paragraphs(base.text if base else "")
    made, kept = paragraphs(first.text), paragraphs(second.text)
    changes = [f"Lost: “{_gist(each)}”" for each in made if each not in old and each not in kept]
    changes += [f"Back again: “{_gist(e)}”" for e in old if e not in made and e in kept]
    before = base.rates if base else []
    for rate in first.rates:
        if not any(same_price(rate, each) for each in (*before, *second.rates)):
            changes.append(f"Lost: {_priced(rate)}")
    dropped = {rate.key for rate in before} - {rate.key for rate in first.rates}
    return changes + [f"Back again: {_priced(r)}" for r in second.rates if r.key in dropped]


def _gist(paragraph: str) -> str:
    return Truncator(plain(paragraph)).words(30)


def _priced(rate: Rate) -> str:
    month = f", {month_name(rate.flow_month)}" if rate.flow_month else ""
    return f"{rate}{month}, {rate.written} {rate.per}"
