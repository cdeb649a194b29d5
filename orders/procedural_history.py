"""A contested case's procedural history, written from its record."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from common.wording import listed, long_date, with_article
from dockets.hearings.business import is_general_case, opening_sentence
from dockets.models import Entry
from orders.models import Matter, Order


def is_contested(matter: Matter) -> bool:
    """Say whether a matter's case has a hearing, or a proposed order entered or being drafted."""
    docket = matter.docket
    return is_general_case(docket) and (
        matter.with_officer
        or docket.hearings.filter(cancelled=False).exists()
        or docket.entries.filter(kind=Entry.Kind.PROPOSED_ORDER, struck=False).exists()
    )


def procedural_history(matter: Matter) -> str:
    """Recite the opening filing, the hearings held and the proposed orders, in order of date.

    Once the matter's order has issued, later events are left out.
    """
    docket = matter.docket
    entries, day = docket.entries.filter(struck=False), docket.commission.today()
    if order := Order.objects.filter(matter=matter).select_related("entry").first():
        entries, day = entries.filter(number__lt=order.entry.number), order.entry.filed_on
    opening = [
        opening_sentence(docket, first.filed_by, first.get_kind_display())
        for first in entries.filter(number=1, submission__isnull=False)
    ]
    hearings = docket.hearings.filter(cancelled=False)
    events: list[tuple[date, str | Entry]] = [
        *((each.held_on, each.title) for each in hearings if each.held_on < day),
        *((each.filed_on, each) for each in entries.filter(kind=Entry.Kind.PROPOSED_ORDER)),
    ]
    return " ".join([*opening, *_sentences(sorted(events, key=lambda event: event[0]))])


def _sentences(events: list[tuple[date, str | Entry]]) -> Iterator[str]:
    """Write one sentence for each proposed order, and one for all the days of a hearing."""
    for subject, together in groupby(events, lambda event: event[1]):
        days = listed(dict.fromkeys(long_date(day) for day, _ in together))
        if isinstance(subject, Entry):
            author = f"{subject.filed_by} (entry {subject.number})"
            yield f"A proposed order was entered on {days} by {author}."
        else:
            yield f"{with_article(subject.lower()).capitalize()} was held on {days}."
