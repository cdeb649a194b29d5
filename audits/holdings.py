"""The audits that are assigned to a person who is being removed."""

from collections.abc import Iterator
from functools import partial

from accounts.holdings import Holding, keeps_role
from accounts.models import Appointment, User
from accounts.roles import AUDIT_STAFF
from audits.models import Audit
from audits.work import change_assignee
from dockets.entries import lock


def audits_held(appointment: Appointment) -> Iterator[Holding]:
    """List the unreported audits that must be reassigned if an appointment ends."""
    if appointment.role not in AUDIT_STAFF or keeps_role(appointment, *AUDIT_STAFF):
        return
    assigned = Audit.objects.filter(
        assignee=appointment.user, docket__commission=appointment.commission
    )
    note = (
        "These audits are reassigned to the successor. If there is no successor, they become "
        "unassigned."
    )
    for audit in assigned.select_related("docket__commission").order_by("pk"):
        if not audit.is_reported:
            docket, url = audit.docket, audit.docket.get_absolute_url()
            title = f"{docket}: {docket.caption}"
            yield Holding("Audits", title, partial(_reassign, audit), url, note=note)


def _reassign(audit: Audit, successor: User | None, by: User) -> None:
    lock(audit.docket)
    audit.refresh_from_db()
    if not audit.is_reported:
        change_assignee(audit, successor, by)
