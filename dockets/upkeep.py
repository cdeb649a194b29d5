"""Striking entries, and relating, closing and reopening dockets."""

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.refusals import Refused
from common.wording import long_date
from dockets.corrections.details import correct_entry as correct_entry
from dockets.entries import lock
from dockets.models import Docket, Entry, Submission
from dockets.reader.pages import forget_pages
from dockets.search.index import index_entry
from dockets.state import refresh_docket
from dockets.verification import entry_facts


@transaction.atomic
def strike_entry(entry: Entry, *, reason: str, by: User) -> None:
    """Mark an entry as stricken and take it out of the search. It keeps its documents."""
    _take_up(entry.docket, by)
    entry.refresh_from_db()
    if entry.struck:
        raise Refused("This entry has already been stricken.")
    entry.changes.create(reason=reason, made_on=entry.docket.commission.today())
    entry.struck = True
    entry.save(update_fields=["struck"])
    entry.touch()
    forget_pages(entry.documents.all())
    index_entry(entry)
    record(
        entry.docket,
        by,
        "entry.struck",
        f"Struck entry {entry.number}",
        reason=reason,
        **entry_facts(entry),
    )
    refresh_docket(entry.docket)


@transaction.atomic
def relate_dockets(docket: Docket, other: Docket, *, by: User) -> None:
    """Link two dockets of the same commission to each other."""
    require(by, docket.commission, Role.CLERK)
    if other == docket or other.commission != docket.commission:
        raise Refused("Choose another of this commission's dockets.", field="other")
    docket.related.add(other)
    _record_in_both(docket, other, by, "docket.related", "Related this docket to")


@transaction.atomic
def unrelate_dockets(docket: Docket, other: Docket, *, by: User) -> None:
    """Remove the link between two related dockets."""
    require(by, docket.commission, Role.CLERK)
    docket.related.remove(other)
    _record_in_both(docket, other, by, "docket.unrelated", "Removed the link to")


@transaction.atomic
def close_docket(docket: Docket, *, reason: str, by: User) -> None:
    """Close a docket that has no pending filings. It stays public but accepts no more."""
    _take_up(docket, by)
    docket.refresh_from_db()
    if not docket.takes_filings:
        raise Refused("This docket is already closed.")
    if docket.submissions.filter(state=Submission.State.SENT).exists():
        raise Refused("A filing in this docket is pending your review. Accept or reject it first.")
    today = long_date(docket.commission.today())
    docket.status, docket.closing = Docket.Status.CLOSED, f"Closed on {today}: {reason}"
    docket.save(update_fields=["status", "closing"])
    docket.touch()
    record(docket, by, "docket.closed", "Closed the docket", reason=reason)
    refresh_docket(docket)


@transaction.atomic
def reopen_docket(docket: Docket, *, reason: str, by: User) -> None:
    """Reopen a closed docket, so that it accepts filings again."""
    _take_up(docket, by)
    docket.refresh_from_db()
    if docket.takes_filings:
        raise Refused("This docket is not closed.")
    today = long_date(docket.commission.today())
    docket.status, docket.closing = Docket.Status.OPEN, f"Reopened on {today}: {reason}"
    docket.save(update_fields=["status", "closing"])
    docket.touch()
    record(docket, by, "docket.reopened", "Reopened the docket", reason=reason)
    refresh_docket(docket)


def _take_up(docket: Docket, by: User) -> None:
    require(by, docket.commission, Role.CLERK)
    lock(docket)


def _record_in_both(docket: Docket, other: Docket, by: User, action: str, words: str) -> None:
    # In a fixed order, so that two clerks who relate the same pair cannot deadlock.
    for one, two in sorted([(docket, other), (other, docket)], key=lambda pair: pair[0].pk):
        one.touch()
        record(one, by, action, f"{words} {two.number}")
