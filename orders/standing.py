"""After each act on a matter: tell the public where it stands, and each role what waits."""

from accounts.models import Role
from accounts.roles import AUDIT_STAFF
from common.wording import long_date
from dockets.entries import set_standing
from dockets.models import Docket, Task
from dockets.queues import set_task
from orders.kinds import kind_of
from orders.lateness import warn_of_late_hearings
from orders.models import DRAFTING, Matter, Order
from orders.tally import Tally


def announce(matter: Matter) -> None:
    kind, tally = kind_of(matter), Tally.of(matter)
    order = Order.objects.filter(matter=matter).first()
    Task.objects.filter(key__startswith=_key(matter)).delete()
    warn_of_late_hearings(kind.commission)
    if matter.withdrawn:
        return
    adopted_on = tally.completed_on if tally and tally.adopted else None
    if standing := kind.standing(progress(matter, tally, order), adopted_on, order):
        decided = order and kind.decides_docket
        set_standing(matter.docket, standing, Docket.Status.DECIDED if decided else None)
    if not order:
        _assign_work(matter, tally, kind.noun.lower())


def progress(matter: Matter, tally: Tally | None, order: Order | None) -> str:
    """One public sentence on how far the matter has come."""
    if matter.withdrawn:
        return "It was withdrawn."
    if order:
        return f"{order} issued on {long_date(order.entry.filed_on)}."
    if not tally:
        return "It waits for a panel to be assigned."
    if tally.adopted:
        return "The written order is to follow."
    if tally.complete:
        return f"{tally.outcome.value}, and it waits for another conference."
    if sent_back(matter, tally):
        return "The draft order changed after voting began, and is back before the panel."
    return f"A panel takes it up on {long_date(tally.panel.conference.held_on)}."


def sent_back(matter: Matter, tally: Tally) -> bool:
    return any(
        vote.draft_id != matter.latest_draft_id and vote.choice != vote.Choice.RECUSE
        for seat in tally.seats
        for vote in seat.votes.all()
    )


def _assign_work(matter: Matter, tally: Tally | None, noun: str) -> None:
    docket, deadline = matter.docket, matter.deadline
    key, url = _key(matter), matter.get_absolute_url()
    if not matter.draft.words.paragraphs:
        author = matter.draft.saved_by
        roles = DRAFTING if author else AUDIT_STAFF
        url = matter.url("edit-draft")
        set_task(key, docket, f"Finish the draft {noun}", url, roles, assignee=author)
    elif tally and tally.adopted:
        set_task(key, docket, f"Issue the {noun}", url, [Role.CLERK])
    elif not tally or tally.complete:
        title, url = "Assign a panel and a conference", matter.url("assign-panel")
        set_task(key, docket, title, url, [Role.CLERK], deadline=deadline)
    else:
        subject = "the audit report" if matter.report_id else f"the draft {noun}"
        title = f"Vote on {subject} ({long_date(tally.panel.conference.held_on)})"
        if sent_back(matter, tally):
            title = f"Vote on the changed draft {noun}"
        for seat in tally.waiting:
            set_task(
                f"{key}{seat.pk}",
                docket,
                title,
                url,
                [Role.COMMISSIONER],
                deadline=deadline,
                assignee=seat.commissioner,
            )


def _key(matter: Matter) -> str:
    return f"matter:{matter.pk}:"
