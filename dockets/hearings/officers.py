"""Assigning a hearing officer to a case, and asking who presides over one."""

from collections.abc import Iterator
from functools import partial

from django.core.exceptions import PermissionDenied

from accounts.history import record
from accounts.holdings import Holding
from accounts.models import Appointment, Role, User
from accounts.roles import Viewer, appointments, holders, holds, require
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from dockets.door import require_open
from dockets.entries import lock
from dockets.hearings.models import Assignment
from dockets.hearings.notices import give_notice
from dockets.models import Docket
from dockets.models.officers import dockets_before
from dockets.state import refresh_docket

# The roles that manage a schedule, hearings and exhibits. An officer must also be assigned.
KEEPERS = (Role.HEARING_OFFICER, Role.CLERK)


def officer_of(docket: Docket) -> User | None:
    assignment = Assignment.objects.filter(docket=docket).select_related("officer").first()
    return assignment.officer if assignment else None


def presides(viewer: Viewer, docket: Docket) -> bool:
    """Say whether the viewer is the hearing officer assigned to the case."""
    return viewer.is_authenticated and dockets_before(viewer).filter(pk=docket.pk).exists()


def keeps(viewer: Viewer, docket: Docket) -> bool:
    """Say whether the viewer may set the case's hearings and keep its exhibit list."""
    return holds(viewer, docket.commission, Role.CLERK) or presides(viewer, docket)


def require_officer(user: User, docket: Docket) -> Appointment:
    """Return the user's appointment as the case's hearing officer, or refuse."""
    if not presides(user, docket):
        raise PermissionDenied(f"Only the hearing officer assigned to {docket} can do this.")
    return require(user, docket.commission, Role.HEARING_OFFICER)


def require_keeper(user: User, docket: Docket) -> Appointment:
    """Return the user's appointment as the case's hearing officer or as clerk, or refuse."""
    role = Role.HEARING_OFFICER if presides(user, docket) else Role.CLERK
    if held := appointments(user, role).filter(commission=docket.commission).first():
        return held
    raise PermissionDenied(
        f"Only the clerk or the hearing officer assigned to {docket} can do this."
    )


@atomic_with_papers
def assign_officer(docket: Docket, *, officer: User | None, by: User) -> None:
    """Assign a hearing officer in place of any other, or with None end the assignment.

    The parties are served with a notice.
    """
    clerk = require(by, docket.commission, Role.CLERK)
    lock(docket)
    require_open(docket)
    if officer and officer not in holders(docket.commission, Role.HEARING_OFFICER):
        raise Refused(f"{officer} is not a hearing officer.", field="officer")
    if officer == (earlier := officer_of(docket)):
        who = f"{officer} is already" if officer else "No hearing officer is"
        raise Refused(f"{who} assigned to this case.", field="officer")
    if officer:
        title = "Notice of assignment of a hearing officer"
        instead = f", in place of {earlier}" if earlier else ""
        words = (
            f"{officer} is assigned to this docket as hearing officer{instead}. The hearing "
            "officer will preside at hearings and rule on motions, requests to intervene and "
            "other procedural matters."
        )
    else:
        title = "Notice that the hearing officer's assignment has ended"
        words = f"{earlier} is no longer assigned to this docket as hearing officer."
    give_notice(docket, title, [words], clerk)
    _assign(docket, officer, by)


def cases_held(appointment: Appointment) -> Iterator[Holding]:
    """List a hearing officer's cases. Unsigned drafts pass to the successor with each case."""
    if appointment.role == Role.HEARING_OFFICER:
        cases = appointment.commission.dockets.filter(assignment__officer=appointment.user)
        for docket in cases:
            yield Holding(
                kind="Cases as hearing officer",
                title=f"{docket}: {docket.caption}",
                hand_on=partial(_assign, docket),
                url=docket.get_absolute_url(),
            )


def _assign(docket: Docket, officer: User | None, by: User) -> None:
    lock(docket)
    Assignment.objects.filter(docket=docket).delete()
    if officer:
        today = docket.commission.today()
        Assignment.objects.create(docket=docket, officer=officer, assigned_on=today)
        record(docket, by, "officer.assigned", f"Assigned {officer} as hearing officer")
    else:
        record(docket, by, "officer.released", "Ended the hearing officer's assignment")
    refresh_docket(docket)
