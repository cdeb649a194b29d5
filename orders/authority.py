"""Who may work on a draft: staff on the panel's, and a hearing officer on the officer's own."""

from typing import Any

from accounts.models import Role, User
from accounts.roles import Viewer, holds, require
from dockets.hearings.officers import presides, require_officer
from dockets.models import Docket
from orders.kinds import KINDS
from orders.kinds.base import Kind
from orders.models import DELIBERATING, DRAFTING, Matter

# The roles that may draft, read a draft and issue. An officer must also be assigned to the case.
AUTHORS = (*DRAFTING, Role.HEARING_OFFICER)
READERS = (*DELIBERATING, Role.HEARING_OFFICER)
ISSUERS = (Role.CLERK, Role.HEARING_OFFICER)


def drafts_as_officer(viewer: Viewer, docket: Docket, kind: type[Kind[Any]]) -> bool:
    return bool(kind.officer_label) and presides(viewer, docket)


def require_proposer(user: User, docket: Docket, kind: type[Kind[Any]]) -> bool:
    """Check that the user may start this kind of order, and say whether as hearing officer."""
    if not (as_officer := drafts_as_officer(user, docket, kind)):
        require(user, docket.commission, *DRAFTING)
    return as_officer


def require_drafter(user: User, matter: Matter) -> None:
    """Check that the user may edit a draft, which is either the officer's or staff's."""
    if matter.with_officer:
        require_officer(user, matter.docket)
    else:
        require(user, matter.docket.commission, *DRAFTING)


def kinds_offered(user: User, docket: Docket) -> list[tuple[str, str]]:
    """List the key and the label of each kind of order that the user may start in a docket."""
    is_officer = presides(user, docket)
    is_staff = holds(user, docket.commission, *DRAFTING)
    if not is_staff:
        require_officer(user, docket)
    labels = {
        key: (is_officer and kind.officer_label) or (is_staff and kind.label)
        for key, kind in KINDS.items()
    }
    return [
        (key, label) for key, label in labels.items() if label and KINDS[key].offered_in(docket)
    ]
