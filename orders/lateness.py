"""Deadlines that fall before the conference which is to hear their matter."""

from dataclasses import dataclass

from django.db.models import Q

from accounts.models import Commission
from audits.models import Audit
from common.wording import long_date
from dockets.business import Work
from dockets.deadlines import MAY_EXTEND
from dockets.models import Deadline, Docket, Task
from dockets.queues import set_task
from orders.models import Conference, Matter

TASK_KEY = "late-hearing:"


@dataclass(frozen=True)
class Late:
    """A deadline that falls before the conference at which its matter can be heard."""

    deadline: Deadline
    conference: Conference
    # Otherwise the conference is merely the next one, and so the soonest that could hear it.
    set_down: bool

    @property
    def extension_url(self) -> str:
        return self.deadline.docket.url("extend-deadline", self.deadline.pk)

    @property
    def work(self) -> Work:
        day, key = long_date(self.conference.held_on), f"{TASK_KEY}{self.deadline.pk}"
        title = f"Extend the deadline: it falls before the conference of {day}"
        return Work(key, title, self.extension_url, MAY_EXTEND, self.deadline)


def late_hearings(commission: Commission, docket: Docket | None = None) -> list[Late]:
    """List the deadlines that fall before their conference.

    An audit is included from the date of filing, because its deadline can be extended only in
    advance.
    """
    ahead = commission.conferences.filter(cancelled=False, held_on__gte=commission.today())
    soonest = ahead.first()
    within = Q(docket=docket) if docket else Q(docket__commission=commission)
    matters = Matter.objects.pending().filter(within)
    set_for = {
        matter.deadline_id: matter.panel.conference
        for matter in matters.select_related("panel__conference__commission")
        if matter.panel
    }
    if not (soonest or set_for):
        return []
    audits = Audit.objects.filter(within)
    deadlines = Deadline.objects.filter(
        Q(pk__in=matters.values("deadline"))
        | Q(pk__in=audits.values("filing__deadline"), due__gte=commission.today()),
        met_on=None,
        withdrawn=False,
    )
    return [
        Late(deadline, conference, deadline.pk in set_for)
        for deadline in deadlines.select_related("docket__commission", "docket__utility")
        if (conference := set_for.get(deadline.pk, soonest)) and deadline.due < conference.held_on
    ]


def warn_of_late_hearings(commission: Commission) -> None:
    """Give each late deadline a task for those who can extend it, and remove resolved ones."""
    Task.objects.filter(commission=commission, key__startswith=TASK_KEY).delete()
    for late in late_hearings(commission):
        work, deadline = late.work, late.deadline
        set_task(work.key, deadline.docket, work.title, work.url, work.roles, deadline=deadline)


def recheck_hearing(deadline: Deadline) -> None:
    """Update the warnings of late conferences after a deadline has moved."""
    warn_of_late_hearings(deadline.docket.commission)
