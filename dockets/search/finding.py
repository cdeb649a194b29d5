"""Running a search. The page, the API, the CSV, feeds and e-mail alerts all come through here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
from django.db.models import QuerySet

from accounts.models import Commission, Utility
from dockets.models import Docket, Entry
from dockets.search.engines import among, facts_of, latest, matching
from dockets.search.equivalents import phrase_of
from dockets.search.hits import KINDS, Hit, hit_of, kinds_of
from dockets.search.loading import in_order, with_numbers, with_records
from dockets.search.models import DOCKET, Passage
from dockets.search.names import Named, named_utilities, understood
from dockets.search.query import Query, Subject
from dockets.search.ranking import Ranking, Scored
from dockets.search.results import Results, results_of
from dockets.search.spelling import corrected
from dockets.search.terms import docket_terms

__all__ = ["ALL", "BEST", "KINDS", "Hit", "Results", "Search"]

ALL, BEST = "all", "best"
# With fewer results than this, the page goes on to the closest ones.
FEW = 10
# A search with no words lists this many of the latest captions and entries.
LISTED = 5_000


@dataclass(frozen=True)
class Search:
    """A query with its filters, as in `Search(q="refund", kind="order").results()`."""

    q: str = ""
    commission: Commission | None = None
    utility: Utility | None = None
    kind: str = ""
    status: str = ""
    since: date | None = None
    until: date | None = None
    newest_first: bool = False
    docket: Docket | None = None
    # BEST ranks what has any of the words. Otherwise all are required.
    match: str = ""

    @cached_property
    def commissions(self) -> list[Commission]:
        return list(Commission.objects.raw("SELECT * FROM accounts_commission ORDER BY id"))

    @cached_property
    def kind_names(self) -> dict[str, str]:
        return kinds_of([self.commission] if self.commission else self.commissions)

    @cached_property
    def utilities(self) -> tuple[Named, ...]:
        return named_utilities()

    @cached_property
    def numbered(self) -> list[Passage]:
        """The dockets whose number is what was typed, in any usual spelling."""
        if not (terms := docket_terms(self.q)):
            return []
        query = Query((tuple((term,) for term in terms),))
        captions = self._filtered().filter(kind=DOCKET)
        return latest(matching(captions, query).select_related("docket"), 10)

    @cached_property
    def query(self) -> Query:
        """The parsed query. A docket number also matches the spelling that documents cite."""
        numbers = [phrase_of(each.docket.number) for each in self.numbered if each.docket]
        if not numbers:
            return understood(self.q, self.utilities)
        own = ((term,) for term in docket_terms(self.q))
        choices = tuple(dict.fromkeys((*numbers, phrase_of(self.q), *own)))
        return Query((choices,), subjects=(Subject(choices, 0),))

    def passages(self) -> QuerySet[Passage]:
        """Select the passages with every word, or captions and entries if there are no words."""
        if self.q:
            return matching(self._filtered(), self.query)
        return self._filtered().filter(is_heading=True)

    def results(self, window: int | None = None) -> Results:
        """Rank all the matches. A `window` keeps only so many of the first."""
        if not self.q:
            results = self._listed()
        elif self.match == BEST:
            results = self._ordered(self._ranking.of_closest(self._filtered()))
        else:
            results = self._ordered(self._ranking.of_complete(self._filtered()))
        if window is None or len(results.ids) <= window:
            return results
        complete = min(results.complete, window)
        return replace(results, ids=results.ids[:window], more=True, complete=complete)

    def results_or_closest(self) -> Results:
        """Return the results. If few have every word, the closest follow them."""
        results = self.results()
        if self.match or len(results.ids) >= FEW or not self.query.can_be_relaxed:
            return results
        return self._ordered(self._ranking.of_closest(self._filtered()))

    def hits(self, ids: Sequence[int], *, brief: bool = False) -> list[Hit]:
        """Load these results. `brief` ones come without their dockets, entries and documents."""
        if not ids:
            return []
        loaded = with_numbers(ids) if brief else with_records(ids)
        rarities = self._ranking.rarities if self.q else {}
        passages = in_order(loaded, ids, self.commissions)
        return [hit_of(passage, self.q, self.query, rarities) for passage in passages]

    def correction(self) -> str:
        """Return the query with its unknown words respelled, or nothing if none can be."""
        if not self.query:
            return ""
        return corrected(self.q, self.query, self._ranking.postings, self.utilities)

    def finds(self, entry: Entry) -> bool:
        """Say whether an entry has every word, as an alert requires."""
        if self.query.unwanted:
            any_unwanted = Query((self.query.unwanted,))
            if matching(Passage.objects.filter(entry=entry), any_unwanted).exists():
                return False
        return self.passages().filter(entry=entry).exists()

    @cached_property
    def _ranking(self) -> Ranking:
        return Ranking(self.query, strict=self.match != BEST)

    def _ordered(self, scored: Scored) -> Results:
        return results_of(
            scored,
            self._ranking.complete,
            newest_first=self.newest_first,
            complete_first=self.match != BEST,
            pinned=[passage.pk for passage in self.numbered],
        )

    def _listed(self) -> Results:
        newest = self.passages().order_by("-day", "-pk").values_list("pk", flat=True)
        ids = np.array(newest[: LISTED + 1], np.int64)
        facts = facts_of(among(Passage.objects.all(), ids[:LISTED]))
        scored = Scored(facts, np.zeros(len(facts.ids)), more=len(ids) > LISTED)
        return results_of(scored, np.sort(ids), newest_first=True, complete_first=False)

    def _filtered(self) -> QuerySet[Passage]:
        filters = {
            "commission": self.commission,
            "utility": self.utility,
            "docket": self.docket,
            "kind": self.kind,
            "day__gte": self.since,
            "day__lte": self.until,
        }
        passages = Passage.objects.filter(**{name: v for name, v in filters.items() if v})
        if self.status:
            passages = passages.filter(docket__in=Docket.objects.filter(status=self.status))
        return passages
