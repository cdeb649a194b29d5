"""What matters and orders add to their docket's page."""

from accounts.roles import Viewer, holds
from dockets.hooks import Link
from dockets.models import Docket
from orders.kinds import KINDS
from orders.models import DRAFTING, Matter


def matter_links(docket: Docket, viewer: Viewer) -> list[Link]:
    matters = docket.matters.filter(withdrawn=False).visible_to(viewer).select_related("order")
    return [Link(_title(matter), matter.get_absolute_url()) for matter in matters]


def drafting_links(docket: Docket, viewer: Viewer) -> list[Link]:
    """For every open docket, whether or not it has a matter yet."""
    may_draft = docket.takes_filings and holds(viewer, docket.commission, *DRAFTING)
    return [Link("Draft an order", docket.url("choose-order"))] if may_draft else []


def _title(matter: Matter) -> str:
    if order := getattr(matter, "order", None):
        return f"{order}: vote and directives"
    return f"Pending: {KINDS[matter.kind].label[0].lower()}{KINDS[matter.kind].label[1:]}"
