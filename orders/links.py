"""What a matter adds to its docket's page."""

from accounts.models import Role
from accounts.roles import AUDIT_STAFF, Viewer, holds
from dockets.hooks import Link
from dockets.models import Docket
from orders.models import Matter

# Who sees the draft order, and the votes while they come in.
DELIBERATING = (Role.COMMISSIONER, Role.CLERK, *AUDIT_STAFF)


def may_open(matter: Matter, viewer: Viewer) -> bool:
    return hasattr(matter, "order") or holds(viewer, matter.docket.commission, *DELIBERATING)


def matter_links(docket: Docket, viewer: Viewer) -> list[Link]:
    matters = docket.matters.select_related("order")
    return [Link("Vote and order", m.get_absolute_url()) for m in matters if may_open(m, viewer)]
