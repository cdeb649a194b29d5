"""Scoring every match by BM25, and the best of them again for words that stand together."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from django.db.models import QuerySet

from dockets.search.bm25 import K1, B, Collection, Scores, saturated
from dockets.search.engines import Facts, among, facts_of, postings_of, terms_of_passages
from dockets.search.idsets import Ids, are_in, places_in
from dockets.search.models import Passage
from dockets.search.proximity import togetherness
from dockets.search.query import Choices, Phrase, Query
from dockets.search.tallies import in_heading, markers_of

# Nearly everything has some word of a long question, so only so many of the closest are listed.
CLOSEST = 2_000
# Further words of a query count once in a passage, however often they occur.
_MOST_TALLIED = 48
# How much is read for words that stand together: so many words, and passages times subjects.
_WORDS_READ, _LOOKS = 100_000, 2_000


class Scored(NamedTuple):
    facts: Facts
    scores: Scores
    # Some passages that match were left out.
    more: bool = False


class Ranking:
    """One query against the index. Unless it is `strict`, words such as "the" are not looked up."""

    def __init__(self, query: Query, *, strict: bool) -> None:
        self.query = query
        self._required = query.wanted if strict else query.significant
        self._subjects = list(dict.fromkeys(subject.choices for subject in query.subjects))
        phrases = dict.fromkeys(phrase for choices in self._subjects for phrase in choices)
        self._tallied = [phrase for phrase in phrases if len(phrase) == 1][:_MOST_TALLIED]
        required = (phrase for choices in self._required for phrase in choices)
        self.postings = postings_of([*required, *query.unwanted, *phrases, *self._markers()])
        self._collection = Collection.now()

    @cached_property
    def complete(self) -> Ids:
        """The passages that have every word."""
        return self.postings.without(self.postings.with_all(self._required), self.query.unwanted)

    @cached_property
    def rarities(self) -> dict[Choices, float]:
        return {choices: self._rarity(choices) for choices in self._subjects}

    def of_complete(self, passages: QuerySet[Passage]) -> Scored:
        """Score those of `passages` that have every word."""
        facts = self._facts(passages, self.complete)
        return Scored(facts, self._scores(facts))

    def of_closest(self, passages: QuerySet[Passage]) -> Scored:
        """Score those of `passages` that have the quoted phrases and the most of the rest."""
        if self.query.quoted:
            ids = self.postings.with_all(self.query.quoted)
        else:
            ids = self.postings.with_any(phrase for each in self._subjects for phrase in each)
        ids = self.postings.without(ids, self.query.unwanted)
        # A passage's length is not known yet, so it is judged by the most that it could score.
        ids = ids[np.argsort(-self._bm25(ids, K1 * (1 - B)), kind="stable")]
        reach = CLOSEST
        while True:
            facts = self._facts(passages, np.union1d(ids[:reach], self.complete))
            if reach >= len(ids) or len(facts.ids) >= CLOSEST // 4:
                return Scored(facts, self._scores(facts), more=reach < len(ids))
            reach *= 8  # The filters let few of them pass.

    def _facts(self, passages: QuerySet[Passage], ids: Ids) -> Facts:
        facts = facts_of(among(passages, ids))
        return (
            facts.only(~np.isin(facts.results, self._ruled_out)) if self.query.unwanted else facts
        )

    @cached_property
    def _ruled_out(self) -> Ids:
        """The entries that have an unwanted word anywhere in their description or files."""
        having = self.postings.with_any(self.query.unwanted)
        results = facts_of(among(Passage.objects.all(), having)).results
        return results[results > 0]

    def _scores(self, facts: Facts) -> Scores:
        # Being short would lift a title with one of the words above a file with most of them.
        is_partial = facts.is_heading & ~are_in(self.complete, facts.ids)
        damping = self._collection.damping(np.where(is_partial, 0, facts.lengths))
        by_id, scores = np.argsort(facts.ids), np.zeros(len(facts.ids))
        scores[by_id] = self._bm25(facts.ids[by_id], damping[by_id])
        if len(self._subjects) > 1:
            best = np.lexsort((facts.ids, -scores))[: _LOOKS // len(self._subjects)]
            lengths = np.where(facts.lengths[best], facts.lengths[best], _WORDS_READ // 50)
            best = best[np.cumsum(lengths) <= _WORDS_READ]
            places = dict(zip(facts.ids[best].tolist(), best.tolist(), strict=True))
            for pk, terms in terms_of_passages(facts.ids[best]):
                at = places[pk]
                scores[at] += togetherness(
                    terms, self.query.subjects, self.rarities, float(damping[at])
                )
        return scores

    def _bm25(self, ids: Ids, damping: Scores | float) -> Scores:
        earned = {
            choices: rarity * saturated(self._counts(ids, choices), damping)
            for choices, rarity in self.rarities.items()
        }
        return sum((earned[each.choices] for each in self.query.subjects), np.zeros(len(ids)))

    def _counts(self, ids: Ids, choices: Choices) -> Scores:
        counts = np.zeros(len(ids))
        for phrase in choices:
            counts[places_in(ids, self.postings[phrase])] += 1
            if phrase in self._tallied:
                for marker, amount in markers_of(phrase[0]):
                    counts[places_in(ids, self.postings[marker,])] += amount
        return counts

    def _rarity(self, choices: Choices) -> float:
        markers = [(in_heading(phrase[0]),) for phrase in choices if phrase in self._tallied]
        headings = len(self.postings.with_any(markers))
        return self._collection.rarity(len(self.postings.with_any(choices)) - headings, headings)

    def _markers(self) -> Iterator[Phrase]:
        for (term,) in self._tallied:
            yield (in_heading(term),)
            yield from ((marker,) for marker, _ in markers_of(term))
