"""The only code that differs between SQLite's FTS5 and PostgreSQL's full-text search.

Terms are letters and digits alone, so nothing that a person types reaches either query language.
Rows come back joined into a few strings, since making a Python object of each would cost the most.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import BooleanField, QuerySet, TextField
from django.db.models.expressions import RawSQL
from numpy.typing import NDArray

from dockets.search.idsets import Ids, Postings
from dockets.search.models import Passage
from dockets.search.query import Phrase, Query

_HOLDERS = """
    SELECT (SELECT group_concat(rowid) FROM search_words WHERE search_words MATCH value)
    FROM json_each(%s) ORDER BY key
"""


@dataclass(frozen=True)
class Facts:
    """What ordering and counting need to know of some passages, each in the same order."""

    ids: Ids
    # In words, or 0 for a passage that the rebuild has not reached.
    lengths: Ids
    is_heading: NDArray[np.bool_]
    # Passages that share this number are one result. It is the entry's id, or else negative.
    results: Ids
    # Since 1970.
    days: Ids
    utilities: Ids
    kinds: list[str]

    def only(self, kept: NDArray[np.bool_]) -> "Facts":
        arrays = {name: each[kept] for name, each in vars(self).items() if name != "kinds"}
        return Facts(**arrays, kinds=list(compress(self.kinds, kept)))


def postings_of(phrases: Iterable[Phrase]) -> Postings:
    """Ask the text index, in one query, which passages have each phrase."""
    asked = list(dict.fromkeys(phrases))
    texts = [" ".join(phrase) for phrase in asked]
    with connection.cursor() as cursor:
        if _is_postgres():
            cursor.execute("SELECT search_holders(%s::text[])", [texts])
        else:
            cursor.execute(_HOLDERS, [json.dumps([f'"{text}"' for text in texts])])
        lists = [np.sort(_numbers(joined)) for (joined,) in cursor.fetchall()]
    return Postings(zip(asked, lists, strict=True))


def among(passages: QuerySet[Passage], ids: Ids) -> QuerySet[Passage]:
    """Narrow `passages` to these ids, however many they are."""
    return passages.filter(RawSQL(*_is_among(ids), BooleanField()))


def terms_of_passages(ids: Ids) -> list[tuple[int, str]]:
    """Return the id and the terms of each of these passages."""
    condition, parameters = _is_among(ids)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT id, terms FROM search_passage WHERE {condition}", parameters)
        return list(cursor.fetchall())


def facts_of(passages: QuerySet[Passage]) -> Facts:
    """Read the facts of `passages`, which must not be joined to another table."""
    if _is_postgres():
        join, day = "string_agg(({})::text, ',')", "day - DATE '1970-01-01'"
    else:
        join, day = "group_concat({})", "CAST(julianday(day) - 2440587.5 AS integer)"
    columns = (
        "id",
        "coalesce(length, 0) * 2 + CAST(is_heading AS integer)",
        "coalesce(entry_id, 0)",
        day,
        "coalesce(utility_id, 0)",
        "kind",
        "CASE WHEN entry_id IS NULL THEN replace(result, ',', ' ') END",
    )
    lines = " || '\n' || ".join(f"coalesce({join.format(column)}, '')" for column in columns)
    (joined,) = passages.values_list(RawSQL(lines, [], TextField()), flat=True)
    *numeric, kinds, pages = joined.split("\n", len(columns) - 1)
    ids, sizes, results, days, utilities = map(_numbers, numeric)
    if pages:
        results[results == 0] = -1 - np.unique(pages.split(","), return_inverse=True)[1]
    return Facts(ids, sizes // 2, sizes % 2 == 1, results, days, utilities, kinds.split(","))


def matching(passages: QuerySet[Passage], query: Query) -> QuerySet[Passage]:
    """Narrow `passages` to those that have every word of the query."""
    postings = postings_of([*query.phrases, *query.unwanted])
    return among(passages, postings.without(postings.with_all(query.wanted), query.unwanted))


def latest(matches: QuerySet[Passage, Any], count: int) -> list[Any]:
    """Return the last `count` of the rows from `matching`, latest first."""
    return list(matches.order_by("-pk")[:count])


def _is_among(ids: Ids) -> tuple[str, list[str]]:
    listed = str(ids.tolist())
    if _is_postgres():
        return "search_passage.id = ANY(%s::bigint[])", [f"{{{listed[1:-1]}}}"]
    # The sum leads SQLite to the index `search_facts`, which spares it the wide rows.
    return "search_passage.id + 0 IN (SELECT value FROM json_each(%s))", [listed]


def _is_postgres() -> bool:
    return connection.vendor == "postgresql"


def _numbers(joined: str | None) -> Ids:
    return np.fromstring(joined, np.int64, sep=",") if joined else np.empty(0, np.int64)
