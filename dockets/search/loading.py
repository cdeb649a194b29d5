"""Loading the passages that a search has chosen to show."""

from collections.abc import Iterable, Sequence

from accounts.models import Commission
from dockets.search.models import Passage

# Writing this query through the ORM, and making four more models of each row, would take longer
# than finding and ranking the passages.
_WITH_NUMBERS = """
    SELECT passage.*, docket.number AS docket_number, document.number AS document_number,
        entry.number AS entry_number, entry.title AS entry_title
    FROM search_passage passage
    LEFT JOIN dockets_docket docket ON docket.id = passage.docket_id
    LEFT JOIN dockets_entry entry ON entry.id = passage.entry_id
    LEFT JOIN dockets_document document ON document.id = passage.document_id
    WHERE passage.id IN ({})
"""


def with_numbers(ids: Sequence[int]) -> Iterable[Passage]:
    """Load passages with only the titles and numbers that a list of results shows."""
    return Passage.objects.raw(_WITH_NUMBERS.format(", ".join(["%s"] * len(ids))), ids)


def with_records(ids: Sequence[int]) -> Iterable[Passage]:
    """Load passages with their dockets, entries, documents and utilities."""
    passages = Passage.objects.select_related("entry", "docket", "utility", "document")
    for passage in passages.filter(pk__in=ids):
        if passage.docket and passage.entry:
            passage.entry.docket = passage.docket
            if passage.document:
                passage.document.entry = passage.entry
        yield passage


def in_order(
    passages: Iterable[Passage], ids: Sequence[int], commissions: Iterable[Commission]
) -> list[Passage]:
    """Put passages in the order of `ids`, passing over any that has since left the index."""
    by_id, commission_by_id = {each.pk: each for each in passages}, {c.pk: c for c in commissions}
    for passage in by_id.values():
        passage.commission = commission_by_id[passage.commission_id]
        if Passage.docket.is_cached(passage) and passage.docket:
            passage.docket.commission = passage.commission
    return [by_id[pk] for pk in ids if pk in by_id]
