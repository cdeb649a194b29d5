"""After each act on a matter: tell the public where it stands, and each role what waits."""

from accounts.models import Role
from audits.summaries import Summary
from common.months import month_name
from common.wording import long_date
from dockets.entries import set_standing
from dockets.models import Docket, Task
from dockets.queues import set_task
from orders.models import Matter, Order
from orders.tally import Tally


def announce(matter: Matter) -> None:
    panel = matter.current_panel()
    tally = Tally(panel) if panel else None
    order = Order.objects.filter(matter=matter).first()
    status = Docket.Status.DECIDED if order else None
    set_standing(matter.docket, _standing(matter, tally, order), status)
    Task.objects.filter(key__startswith=_key(matter)).delete()
    if not order:
        _assign_work(matter, tally)


def _standing(matter: Matter, tally: Tally | None, order: Order | None) -> str:
    report, profile = matter.report, matter.docket.commission.profile
    assert report.audit.billing_month
    effect = Summary(report.run.result).effect_on_bills(profile.volume_unit)
    start = month_name(report.audit.billing_month)
    if tally and tally.adopted:
        day = tally.completed_on
        written = (
            f"Its order issued on {long_date(order.entry.filed_on)}."
            if order
            else "Its written order is to follow."
        )
        return (
            f"The {profile.names_on(day).short} adopted staff's audit on {long_date(day)}. "
            f"{written} The result is {effect}, starting with the bills for {start}."
        )
    if not tally:
        next_step = "It waits for a panel to be assigned."
    elif tally.complete:
        next_step = "The panel did not adopt it, and it waits for another conference."
    else:
        next_step = f"A panel takes it up on {long_date(tally.panel.conference.held_on)}."
    return (
        f"Staff filed their audit report on {long_date(report.filed_on)}. {next_step} "
        f"Staff recommend {effect}, starting with the bills for {start}."
    )


def _assign_work(matter: Matter, tally: Tally | None) -> None:
    docket, deadline = matter.docket, matter.report.audit.filing.deadline
    key, url = _key(matter), matter.get_absolute_url()
    if tally and tally.adopted:
        set_task(key, docket, "Issue the order", url, [Role.CLERK])
    elif not tally or tally.complete:
        title, url = "Assign a panel and a conference", matter.url("assign-panel")
        set_task(key, docket, title, url, [Role.CLERK], deadline=deadline)
    else:
        title = f"Vote on the audit report ({long_date(tally.panel.conference.held_on)})"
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
