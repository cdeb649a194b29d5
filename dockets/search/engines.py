"""The only code that differs between SQLite's FTS5 and PostgreSQL's full-text search.

Terms are letters and digits alone, so nothing that a person types reaches either query language.
"""

from itertools import pairwise
from typing import Any

from django.db import connection
from django.db.models import BooleanField, F, Max, QuerySet
from django.db.models.expressions import RawSQL

from dockets.search.models import Passage
from dockets.search.query import Query

# How many of the latest passages PostgreSQL looks through, in turn, before it looks through all.
REACHES = (5_000, 25_000, 125_000)


def matching(passages: QuerySet[Passage], query: Query) -> QuerySet[Passage]:
    if connection.vendor == "postgresql":
        wanted = " & ".join(
            "(" + " | ".join(" <-> ".join(phrase) for phrase in choices) + ")"
            for choices in query.wanted
        )
        text = wanted + "".join(f" & !({' <-> '.join(phrase)})" for phrase in query.unwanted)
        match = RawSQL("vector @@ to_tsquery('simple', %s)", [text], BooleanField())
        return passages.filter(match)

    wanted = " AND ".join(
        "(" + " OR ".join(f'"{" ".join(phrase)}"' for phrase in choices) + ")"
        for choices in query.wanted
    )
    text = f"({wanted})" + "".join(f' NOT "{" ".join(phrase)}"' for phrase in query.unwanted)
    return passages.extra(
        tables=["search_words"],
        where=["search_words MATCH %s", "search_passage.id = +search_words.rowid"],
        params=[text],
    )


def latest(matches: QuerySet[Passage, Any], count: int) -> list[Any]:
    """The last `count` of what `matching` gave, latest first, looking no further than needed."""
    if connection.vendor != "postgresql":
        return list(matches.extra(order_by=["-search_words.rowid"])[:count])

    # Ordered by the bare key, PostgreSQL may walk that index, and read every passage for a rare
    # word. This order makes it gather the matches first, so a common word needs a short reach.
    matches = matches.order_by(F("pk") * -1)
    newest = Passage.objects.aggregate(pk=Max("pk"))["pk"] or 0
    found: list[Any] = []
    for last, before in pairwise([newest, *(newest - r for r in REACHES if r < newest), 0]):
        found += matches.filter(pk__lte=last, pk__gt=before)[: count - len(found)]
        if len(found) == count:
            break
    return found
