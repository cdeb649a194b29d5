"""What matters and orders add to their docket's page."""

from accounts.roles import Viewer, holds
from dockets.hooks import Link
from dockets.models import Docket
from orders.kinds import KINDS
from orders.models import DRAFTING, Matter


def matter_links(docket: Docket, viewer: Viewer) -> list[Link]:
    matters = docket.matters.filter(withdrawn=False).visible_to(viewer).select_related("order")
    links = [Link(_title(matter), matter.get_absolute_url()) for matter in matters]
    if docket.takes_filings and holds(viewer, docket.commission, *DRAFTING):
        links.append(Link("Draft an order", docket.url("choose-order")))
    return links


def _title(matter: Matter) -> str:
    if order := getattr(matter, "order", None):
        return f"{order}: vote and directives"
    return f"Pending: {KINDS[matter.kind].label[0].lower()}{KINDS[matter.kind].label[1:]}"
