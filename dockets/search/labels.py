"""Terms that stand for a passage's commission, utility, kind and year.

With them a caller of `engines.matching` can have the text index apply these filters.
"""

from datetime import date

from dockets.search.models import Passage
from dockets.search.query import Query

# An earlier or later day counts as in the first or the last of these.
_YEARS = range(1950, 2100)


def labels_of(passage: Passage) -> list[str]:
    """Return the filter terms under which a passage is indexed."""
    year = _year(passage.day)
    exact = _exact(passage.commission_id, passage.utility_id, passage.kind)
    return [*exact, f"inyear{year}", f"indecade{year // 10}"]


def labelled(
    query: Query,
    *,
    commission: int | None,
    utility: int | None,
    kind: str,
    since: date | None,
    until: date | None,
) -> Query:
    """Add filter terms to a query. Dates are matched only to the year, so filter them again."""
    choices = [[label] for label in _exact(commission, utility, kind)]
    if (since or until) and (years := _years(since or date.min, until or date.max)):
        choices.append(years)
    wanted = tuple(tuple((label,) for label in labels) for labels in choices)
    return Query(query.wanted + wanted, query.unwanted)


def _exact(commission: int | None, utility: int | None, kind: str) -> list[str]:
    letters = "".join(filter(str.isalnum, kind))
    values = {"incommission": commission, "ofutility": utility, "ofkind": letters}
    return [f"{name}{value}" for name, value in values.items() if value]


def _years(since: date, until: date) -> list[str]:
    years = range(_year(since), _year(until) + 1)
    whole = {year // 10 for year in years if year % 10 == 0 and year + 9 in years}
    return [
        *(f"indecade{decade}" for decade in sorted(whole)),
        *(f"inyear{year}" for year in years if year // 10 not in whole),
    ]


def _year(day: date) -> int:
    return min(max(day.year, _YEARS[0]), _YEARS[-1])
