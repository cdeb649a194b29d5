"""Finding and merging conflicts between two filings that revise the same sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from common.months import month_name
from tariffs.drafts import rewrite
from tariffs.lineage import Lineage
from tariffs.merging import Content, Keep, gist, merge
from tariffs.models import Rate, Revision
from tariffs.pricing import same_price
from tariffs.prose import paragraphs
from tariffs.tenures import governing, precedence


@dataclass(frozen=True)
class Loss:
    """The changes to one sheet that one filing would undo in another."""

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
        return f"This filing would undo the changes that {other} made to {self.revision.sheet}."


def losses(revisions: Sequence[Revision], day: date, docket_id: int | None) -> list[Loss]:
    """List the changes that would be undone if these revisions took effect on `day`."""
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
        base = footing_of(revision)
        if before and (
            changes := _undone(base, _apart_from(before, docket_id), Content.of(revision))
        ):
            found.append(Loss(revision, before, False, changes))
        after = min(later, key=precedence, default=None)
        unaware = after and not _descends(after, revision, rivals)
        if (
            after
            and unaware
            and (changes := _undone(base, Content.of(revision), Content.of(after)))
        ):
            found.append(Loss(revision, after, True, changes))
    return found


def carry_over(draft: Revision, other: Revision, docket_id: int | None = None) -> None:
    """Rebase a draft on `other`, keeping both sets of changes.

    Where both changed the same words, both paragraphs stay for the filer to choose between. Where
    both changed a rate, the draft's stays. A supplement gives its docket, and so does not get back
    what `other` repeats of the letter that it supplements.
    """
    base, theirs = Content.of(draft.based_on), _apart_from(other, docket_id)
    content = merge(base, Content.of(draft), theirs, Keep.BOTH)
    draft.based_on, draft.marks = other, {}
    draft.save()
    rewrite(draft, content.text, content.rates)


def footing_of(revision: Revision) -> Revision | None:
    """Find the sheet that a revision changes: its base, unless that has since failed."""
    base = revision.based_on
    if not base or (base.effective_on and not base.void_on):
        return base
    return Lineage.of(revision.sheet_id).footing(revision)


def _apart_from(revision: Revision, docket_id: int | None) -> Content:
    if not (docket_id and revision.based_on_id):
        return Content.of(revision)
    return Lineage.of(revision.sheet_id).content(revision, without_docket=docket_id)


def _descends(revision: Revision, ancestor: Revision, family: Sequence[Revision]) -> bool:
    parents = {each.pk: each.based_on_id for each in family}
    parent = revision.based_on_id
    while parent and parent != ancestor.pk:
        parent = parents.get(parent)
    return parent is not None


def _undone(base: Revision | None, first: Content, second: Content) -> list[str]:
    """The changes from `base` to `first` that `second` lacks."""
    old = paragraphs(base.text if base else "")
    made, kept = paragraphs(first.text), paragraphs(second.text)
    changes = [f"Lost: “{gist(each)}”" for each in made if each not in old and each not in kept]
    changes += [f"Reinstated: “{gist(e)}”" for e in old if e not in made and e in kept]
    before = base.rates if base else []
    for rate in first.rates:
        if not any(same_price(rate, each) for each in (*before, *second.rates)):
            changes.append(f"Lost: {_priced(rate)}")
    dropped = {rate.key for rate in before} - {rate.key for rate in first.rates}
    return changes + [f"Reinstated: {_priced(r)}" for r in second.rates if r.key in dropped]


def _priced(rate: Rate) -> str:
    month = f", {month_name(rate.flow_month)}" if rate.flow_month else ""
    return f"{rate}{month}, {rate.written} {rate.per}"
