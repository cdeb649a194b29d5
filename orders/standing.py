"""The status of a matter, and the tasks that it gives each role."""

from collections.abc import Iterator
from typing import Any

from accounts.models import Role
from accounts.roles import AUDIT_STAFF, holders
from common.wording import counted, long_date
from dockets.business import Work
from dockets.hearings.officers import officer_of
from dockets.state import refresh_docket
from orders.kinds.base import Kind
from orders.models import DRAFTING, Matter, Order
from orders.tally import Tally


def announce(matter: Matter) -> None:
    """Refresh the deadlines, tasks and summary of the matter's docket."""
    refresh_docket(matter.docket)


def progress(matter: Matter, tally: Tally | None, order: Order | None) -> str:
    """Describe the matter's status in one public sentence."""
    if matter.withdrawn:
        return "The matter was withdrawn."
    if order:
        return f"{order} issued on {long_date(order.entry.filed_on)}."
    if matter.with_officer:
        return (
            "The draft awaits the hearing officer's signature, and no one else can see it until "
            "then."
        )
    if not tally:
        return "A panel has not yet been assigned."
    if tally.adopted:
        return "A written order will follow."
    if tally.complete:
        return f"{tally.outcome.value}. The matter must be set for another conference."
    if sent_back(matter, tally):
        return "The draft order changed after voting began and is again before the panel."
    return (
        "A panel is scheduled to consider the matter on "
        f"{long_date(tally.panel.conference.held_on)}."
    )


def sent_back(matter: Matter, tally: Tally) -> bool:
    """Say whether the panel voted on an earlier version of the draft."""
    return any(
        vote.draft_id != matter.latest_draft_id and vote.choice != vote.Choice.RECUSE
        for seat in tally.seats
        for vote in seat.votes.all()
    )


def waiting(matter: Matter, tally: Tally | None, noun: str) -> Iterator[Work]:
    """List the tasks of a matter that is still pending."""
    key, url, deadline = task_key(matter), matter.get_absolute_url(), matter.deadline
    if matter.with_officer:
        if officer := officer_of(matter.docket):
            title = f"Finish and sign the draft {noun}"
            yield Work(key, title, url, [Role.HEARING_OFFICER], assignee=officer)
    elif not matter.draft.words.paragraphs:
        author = matter.draft.saved_by
        drafters = DRAFTING if author else AUDIT_STAFF
        url = matter.url("edit-draft")
        yield Work(key, f"Finish the draft {noun}", url, drafters, assignee=author)
    elif tally and tally.adopted:
        yield Work(key, f"Issue the {noun}", url, [Role.CLERK])
    elif not tally or tally.complete:
        title, url = "Assign a panel and a conference", matter.url("assign-panel")
        yield Work(key, title, url, [Role.CLERK], deadline=deadline)
    else:
        subject = "the audit report" if matter.report_id else f"the draft {noun}"
        title = f"Vote on {subject} ({long_date(tally.panel.conference.held_on)})"
        if sent_back(matter, tally):
            title = f"Vote on the revised draft {noun}"
        roles = (Role.COMMISSIONER,)
        in_office = holders(matter.docket.commission, *roles)
        for seat in tally.waiting:
            if seat.commissioner in in_office:
                yield Work(f"{key}{seat.pk}", title, url, roles, deadline, seat.commissioner)
            else:  # They voted before they were removed, and the draft has changed since.
                anew = f"Assign a new panel, because {seat} has left"
                yield Work(
                    f"{key}{seat.pk}", anew, matter.url("assign-panel"), [Role.CLERK], deadline
                )
        title = f"The panel's vote on {subject} ({long_date(tally.panel.conference.held_on)})"
        yield Work(key, title, url, [Role.CLERK], deadline, awaited=True)


def rulings_wanted(kind: Kind[Any]) -> Iterator[Work]:
    """List the audit staff's task while a missing ruling prevents the panel from voting."""
    matter = kind.matter
    if wanted := [each for each in kind.unruled if each.stops_vote and each.sentences]:
        what = wanted[0].subject if len(wanted) == 1 else counted(len(wanted), "question")
        title, url = f"Propose a ruling on {what}", matter.url("order-rulings")
        yield Work(f"{task_key(matter)}rulings", title, url, AUDIT_STAFF, matter.deadline)


def task_key(matter: Matter) -> str:
    return f"matter:{matter.pk}:"
