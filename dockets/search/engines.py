"""The only code that differs between SQLite's FTS5 and PostgreSQL's full-text search.

Terms are letters and digits alone, so nothing that a person types reaches either query language.
"""

from django.db import connection
from django.db.models import BooleanField, QuerySet
from django.db.models.expressions import RawSQL

from dockets.search.models import Passage
from dockets.search.query import Query


def matching(passages: QuerySet[Passage], query: Query) -> QuerySet[Passage]:
    """Those that match, latest first, in an order that each index can give without sorting."""
    if connection.vendor == "postgresql":
        wanted = " & ".join(
            "(" + " | ".join(" <-> ".join(phrase) for phrase in choices) + ")"
            for choices in query.wanted
        )
        text = wanted + "".join(f" & !({' <-> '.join(phrase)})" for phrase in query.unwanted)
        match = RawSQL("vector @@ to_tsquery('simple', %s)", [text], BooleanField())
        return passages.filter(match).order_by("-pk")

    wanted = " AND ".join(
        "(" + " OR ".join(f'"{" ".join(phrase)}"' for phrase in choices) + ")"
        for choices in query.wanted
    )
    text = f"({wanted})" + "".join(f' NOT "{" ".join(phrase)}"' for phrase in query.unwanted)
    return passages.extra(
        tables=["search_words"],
        where=["search_words MATCH %s", "search_passage.id = +search_words.rowid"],
        params=[text],
        order_by=["-search_words.rowid"],
    )
