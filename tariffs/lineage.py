"""The changes that a revision inherits from other filings, and its content without them.

A filing starts from the sheet in effect, so it repeats the changes of any filing that is in effect
pending disposition. Those inherited changes last only as long as the filing that made them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from tariffs.merging import Content, Keep, merge
from tariffs.models import Revision
from tariffs.tenures import precedence


class Lineage:
    """One sheet's filed revisions. A filing has several versions once it has been conformed."""

    def __init__(self, revisions: Iterable[Revision]) -> None:
        self._by_id: dict[int | None, Revision] = {}
        self._versions: dict[int, list[Revision]] = defaultdict(list)
        for revision in sorted(revisions, key=lambda each: each.pk):
            self.add(revision)

    @classmethod
    def of(cls, sheet_id: int) -> "Lineage":
        return cls(Revision.objects.public().filter(sheet=sheet_id).whole())

    def add(self, revision: Revision) -> None:
        self._by_id[revision.pk] = revision
        self._versions[revision.amendment.sequence].append(revision)

    def live(self) -> list[Revision]:
        """List those that are or may come to be in effect, earliest first."""
        live = (versions[-1] for versions in self._versions.values() if not versions[-1].void_on)
        return sorted(live, key=_place)

    def as_filed(self, revision: Revision) -> Revision:
        return self._versions.get(revision.amendment.sequence, [revision])[0]

    def content(self, heir: Revision, without_docket: int | None = None) -> Content:
        """Work out what `heir` says with only its own changes and those that hold on its day."""
        steps, root = self._descent(heir, without_docket)
        content = Content.of(root)
        for step in reversed(steps):
            content = merge(self._start_of(step), Content.of(step), content, Keep.THEIRS)
        return content

    def footing(self, heir: Revision) -> Revision | None:
        """Find the nearest revision that `heir` descends from and that still holds."""
        steps, root = self._descent(heir)
        return self._current(steps[1]) if steps[1:] else root

    def failed_sources(self, heir: Revision) -> list[Revision]:
        """List the filings whose changes this version of `heir` repeats, and that do not hold."""
        sources, revision = [], self._parent(heir)
        while revision:
            sources.append(self._current(revision))
            revision = self._parent(revision)
        return [each for each in sources if not _holds_for(each, heir)]

    def _descent(
        self, heir: Revision, without_docket: int | None = None
    ) -> tuple[list[Revision], Revision | None]:
        """List `heir` and its ancestors that hold, as filed. They may rest on a supplement."""
        steps = [self.as_filed(heir)]
        for ancestor in self._ancestors(heir):
            docket = ancestor.amendment.docket_id
            if docket and docket in (without_docket, *(s.amendment.docket_id for s in steps)):
                continue
            if _holds_for(self._current(ancestor), heir):
                steps.append(ancestor)
            elif supplement := self._supplement_in(docket, heir):
                return steps, supplement
        return steps, None

    def _supplement_in(self, docket: int | None, heir: Revision) -> Revision | None:
        dated = (each for each in self.live() if each.effective_on and _place(each) < _place(heir))
        return next((each for each in dated if each.amendment.docket_id == docket), None)

    def _start_of(self, filed: Revision) -> Content:
        """Return the content that a filing started from. A supplement adopts what it retains."""
        content, docket = Content.of(self._parent(filed)), filed.amendment.docket_id
        for earlier in self._ancestors(filed):
            if docket and earlier.amendment.docket_id == docket:
                content = merge(Content.of(earlier), content, self._start_of(earlier), Keep.THEIRS)
        return content

    def _ancestors(self, revision: Revision) -> Iterator[Revision]:
        while parent := self._parent(self.as_filed(revision)):
            revision = self.as_filed(parent)
            yield revision

    def _parent(self, revision: Revision) -> Revision | None:
        if revision.based_on_id or revision.amendment.docket_id:
            return self._by_id.get(revision.based_on_id)
        # Staff who enter a rate from a paper filing copy the sheet that shows it.
        cancelled = self._by_id.get(revision.cancels_id)
        is_copy = cancelled and cancelled.text == revision.text and not revision.scan_id
        return cancelled if is_copy else None

    def _current(self, revision: Revision) -> Revision:
        return self._versions[revision.amendment.sequence][-1]


def _holds_for(source: Revision, heir: Revision) -> bool:
    """Tell whether a filing's changes are in effect by the day of `heir`. A load's always are."""
    if not source.amendment.docket_id:
        return True
    since = None if source.void_on else source.effective_on
    return bool(since and since <= (heir.effective_on or date.max))


def _place(revision: Revision) -> tuple[date, int]:
    return precedence(revision) if revision.effective_on else (date.max, revision.pk)
