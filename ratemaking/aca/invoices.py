"""Sorts a division's invoices into its months, each invoice once."""

from collections.abc import Iterable, Sequence
from datetime import date

from common.spreadsheets.text import words
from common.wording import listed_months
from ratemaking.aca.inputs import Invoice


def by_month(
    invoices: Iterable[Invoice], months: Sequence[date]
) -> tuple[dict[date, list[Invoice]], list[str]]:
    """The invoices of each month that the list covers, and the notes on them.

    A list covers the months from its first to its last. Between them, a month without invoices
    has no support for its cost; outside them, it goes untested.
    """
    listed = sorted(invoices, key=lambda invoice: invoice.month)
    if not listed:
        return {}, []
    covered: dict[date, list[Invoice]] = {
        month: [] for month in months if listed[0].month <= month <= listed[-1].month
    }
    seen: set[tuple[object, ...]] = set()
    repeated, outside = set(), set()
    for each in listed:
        # An invoice may have a line for each kind of charge, and two lines may be equal.
        names = (_folded(text) for text in (each.supplier, each.number, each.kind))
        identity = (*names, each.amount.value)
        if each.month not in covered:
            outside.add(each.month)
        elif identity in seen:
            repeated.add(each.month)
        else:
            covered[each.month].append(each)
        seen.add(identity)

    notes = []
    if repeated:
        notes.append(
            f"An invoice is listed again in {listed_months(repeated)}. The audit counts it once."
        )
    if outside:
        notes.append(f"Invoices of {listed_months(outside)} lie outside the period.")
    return covered, notes


def _folded(text: str) -> tuple[str, ...]:
    return tuple(words(text)) or (text,)
