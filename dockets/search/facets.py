"""The counts by utility, type and year beside the results, each a link that narrows the search."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from dockets.search.forms import SearchForm
from dockets.search.hits import kind_name
from dockets.search.results import Counts


class Choice(NamedTuple):
    name: str
    results: int
    # What it adds to the query string.
    filter: str


class Facet(NamedTuple):
    title: str
    choices: list[Choice]
    # The query string without this filter.
    unfiltered: str
    is_chosen: bool


def facets_of(form: SearchForm, counts: Counts) -> list[Facet]:
    """Return each facet that has something to count."""
    search = form.search()
    names = {each.pk: each.short_name for each in search.utilities}
    utilities = (
        Choice(names.get(pk, ""), n, f"utility={pk}") for pk, n in counts.utilities.items()
    )
    kinds = (
        Choice(search.kind_names.get(kind) or kind_name(kind), n, f"kind={kind}")
        for kind, n in counts.kinds.items()
    )
    years = []
    for year, n in sorted(counts.years.items(), reverse=True):
        first, last = date(year, 1, 1), date(year, 12, 31)
        since, until = max(first, search.since or first), min(last, search.until or last)
        years.append(Choice(str(year), n, f"since={since}&until={until}"))
    link = form.query_string
    facets = [
        Facet("Utility", _most_first(utilities), link(utility=""), bool(search.utility)),
        Facet("Type", _most_first(kinds), link(kind=""), bool(search.kind)),
        Facet("Year", years, link(since="", until=""), bool(search.since or search.until)),
    ]
    return [facet for facet in facets if facet.choices]


def _most_first(choices: Iterable[Choice]) -> list[Choice]:
    return sorted(choices, key=lambda choice: (-choice.results, choice.name))
