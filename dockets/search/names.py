"""Utilities' legal, short and former names, which a search treats as equivalent."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from django.db import connection

from dockets.search.equivalents import Thesaurus, thesaurus_of
from dockets.search.query import Query, parse

_CORPORATE_FORM = re.compile(
    r"^the\s+|(?:,?\s+(?:inc|incorporated|l\.?l\.?c|l\.?p|ltd|limited|co|company|corp|corporation)"
    r"\.?)+$",
    re.IGNORECASE,
)


class Named(NamedTuple):
    pk: int
    name: str
    short_name: str
    former_names: str

    @property
    def names(self) -> list[str]:
        return [self.name, self.short_name, *self.former_names.splitlines()]


def named_utilities() -> tuple[Named, ...]:
    """Load only the utilities' names, since loading models would take as long as a search."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT id, name, short_name, former_names FROM accounts_utility ORDER BY name"
        )
        return tuple(map(Named._make, cursor.fetchall()))


def understood(text: str, utilities: Iterable[Named] | None = None) -> Query:
    """Read a query, knowing each utility by all of its names."""
    return parse(text, _thesaurus(named_utilities() if utilities is None else tuple(utilities)))


@lru_cache(maxsize=1)
def _thesaurus(utilities: tuple[Named, ...]) -> Thesaurus:
    return thesaurus_of(
        dict.fromkeys(form for name in each.names for form in (name, _without_form(name)))
        for each in utilities
    )


def _without_form(name: str) -> str:
    """Drop a corporate suffix: `Acme Gas Co.` is `Acme Gas`, but `The Gas Company` stays."""
    bare = _CORPORATE_FORM.sub("", name.strip())
    return bare if " " in bare else name
