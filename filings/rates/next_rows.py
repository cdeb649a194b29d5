"""The classes and months with which a filing's tables begin, judging by the last filing's."""

from collections.abc import Iterator
from datetime import date

from accounts.profile.mechanisms import Span
from common.months import add_months, months_between
from filings.rates.models import RateFiling
from filings.rates.precedents import inputs_carried
from filings.rates.proposals import months_in
from ratemaking.methods.inputs import Month, Name, Rows


def rows_following(
    last: RateFiling, filing: RateFiling
) -> Iterator[tuple[str, list[dict[str, str]]]]:
    """Give each table of classes or months its rows, with only their first column filled in.

    Other names, such as those of storms or projects, are not likely to come again.
    """
    before, classes = inputs_carried(last, filing), _classes_of(last)
    for table in (item for item in filing.method.inputs if isinstance(item, Rows)):
        first, names = table.columns[0], []
        if isinstance(first, Month) and table.required:
            names = [first.plain(month) for month in _next_months(last, filing, table.key)]
        elif isinstance(first, Name):
            had = [row.get(first.key, "") for row in before.rows(table.key)]
            names = had if classes.issuperset(had) else []
        if names:
            yield table.key, [{first.key: name} for name in names]


def _classes_of(filing: RateFiling) -> set[str]:
    """List the rows for each of which a filing set a rate."""
    setting = {each.output for each in filing.mechanism.sets}
    paths = (output.path for output in filing.proposal.result.outputs)
    return {path[-1] for path in paths if ".".join((*path[:-1], "*")) in setting}


def _next_months(last: RateFiling, filing: RateFiling, key: str) -> list[date]:
    """Move the last filing's months on, as far as the effective date moved or past their end."""
    had = months_in(last, key)
    spans = [each.span for each in filing.mechanism.covers if each.table == key]
    elapsed = len(months_between(last.effective_on, filing.effective_on)) - 1
    return [add_months(month, len(had) if Span.AFTER_LAST in spans else elapsed) for month in had]
