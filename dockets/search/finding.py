"""Running a search. The page, its CSV, its feed and its e-mail alerts all come through here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.safestring import SafeString

from accounts.models import Commission, Utility
from dockets.models import Docket, Entry
from dockets.search.engines import latest, matching
from dockets.search.index import DOCKET
from dockets.search.labels import labelled
from dockets.search.models import Passage
from dockets.search.query import Query, parse
from dockets.search.snippets import snippet
from dockets.search.terms import docket_terms, terms_of

# A search looks at this many of its latest matches, so that its cost does not grow with the record.
WINDOW = 500

KINDS = {DOCKET: "Docket", **dict(Entry.Kind.choices), "sheet": "Tariff sheet"}


@dataclass(frozen=True)
class Hit:
    passage: Passage
    snippet: SafeString

    @property
    def title(self) -> str:
        return self.passage.entry.title if self.passage.entry else self.passage.title

    @property
    def url(self) -> str:
        return self.passage.entry.get_absolute_url() if self.in_file else self.passage.url  # type: ignore[union-attr]

    @property
    def in_file(self) -> bool:
        return bool(self.passage.entry_id) and not self.passage.is_heading

    @property
    def kind(self) -> str:
        return KINDS.get(self.passage.kind, self.passage.kind.capitalize())


@dataclass(frozen=True)
class Results:
    # The best passage of each result, in order.
    ids: list[int]
    # There are older matches beyond those that were looked at.
    more: bool


@dataclass(frozen=True)
class Search:
    q: str = ""
    commission: Commission | None = None
    utility: Utility | None = None
    kind: str = ""
    status: str = ""
    since: date | None = None
    until: date | None = None
    newest_first: bool = False

    @cached_property
    def numbered(self) -> list[Passage]:
        """The dockets whose number is what was typed, in any usual spelling."""
        if not (terms := docket_terms(self.q)):
            return []
        query = Query((tuple((term,) for term in terms),))
        return latest(matching(self._filtered(), query).select_related("docket"), 10)

    @cached_property
    def query(self) -> Query:
        """A docket number stands for its proper spelling, which is how documents cite it."""
        typed = parse(self.q)
        numbers = tuple(tuple(terms_of(p.docket.number)) for p in self.numbered if p.docket)
        return Query(((*numbers, tuple(terms_of(self.q))),)) if numbers else typed

    def passages(self) -> QuerySet[Passage]:
        """With no words, the filters alone choose among captions and entries."""
        if self.q and not self.query:
            return Passage.objects.none()
        passages = self._filtered() if self.q else self._filtered().filter(is_heading=True)
        return matching(passages, self._labelled) if self._labelled else passages

    def results(self, window: int = WINDOW) -> Results:
        found = self.passages().values_list("pk", "result", "is_heading", "day")
        rows = latest(found, window + 1) if self._labelled else found.order_by("-pk")[: window + 1]
        ranked = sorted(
            rows[:window],
            key=lambda row: (row[2] and not self.newest_first, row[3], row[2], -row[0]),
            reverse=True,
        )
        best = {passage.result: passage.pk for passage in self.numbered}
        for pk, result, _, _ in ranked:
            best.setdefault(result, pk)
        return Results(list(best.values()), more=len(rows) > window)

    def hits(self, ids: Sequence[int]) -> list[Hit]:
        passages = Passage.objects.select_related("entry", "docket", "utility").in_bulk(ids)
        commissions, hits = Commission.objects.in_bulk(), []
        for passage in (passages[pk] for pk in ids if pk in passages):
            passage.commission = commissions[passage.commission_id]
            if passage.docket:
                passage.docket.commission = passage.commission
                if passage.entry:
                    passage.entry.docket = passage.docket
            hits.append(Hit(passage, snippet(passage.text, passage.terms, self.query)))
        return hits

    def finds(self, entry: Entry) -> bool:
        return self.passages().filter(entry=entry).exists()

    @cached_property
    def _labelled(self) -> Query:
        return labelled(
            self.query,
            commission=self.commission.pk if self.commission else None,
            utility=self.utility.pk if self.utility else None,
            kind=self.kind,
            since=self.since,
            until=self.until,
        )

    def _filtered(self) -> QuerySet[Passage]:
        filters = {
            "commission": self.commission,
            "utility": self.utility,
            "kind": self.kind,
            "day__gte": self.since,
            "day__lte": self.until,
        }
        passages = Passage.objects.filter(**{name: v for name, v in filters.items() if v})
        if self.status:
            has_status = Docket.objects.filter(pk=OuterRef("docket"), status=self.status)
            passages = passages.filter(Exists(has_status))
        return passages
