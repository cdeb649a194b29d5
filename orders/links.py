"""The links and notes that matters and orders add to their docket's page."""

from accounts.roles import Viewer, holds
from common.wording import long_date
from dockets.hearings.officers import presides
from dockets.hooks import Link, Sequel
from dockets.models import Docket
from orders.kinds import KINDS
from orders.models import DRAFTING, Matter, Reference

_STATUSES = {
    Reference.Relation.CONFIRMS: "Confirmed",
    Reference.Relation.VARIES: "Varied",
    Reference.Relation.CORRECTS: "Corrected",
    Reference.Relation.REVIEWS: "Reviewed",
    Reference.Relation.SUPERSEDES: "Superseded",
}


def matter_links(docket: Docket, viewer: Viewer) -> list[Link]:
    matters = docket.matters.filter(withdrawn=False).visible_to(viewer).select_related("order")
    # A hearing officer's rulings are many, and each is reached from its entry and the register.
    listed = matters.exclude(with_officer=True, order__isnull=False)
    return [Link(_title(matter), matter.get_absolute_url()) for matter in listed]


def drafting_links(docket: Docket, viewer: Viewer) -> list[Link]:
    """Return the link that starts a draft, for any open docket in which the viewer may draft."""
    if docket.takes_filings and holds(viewer, docket.commission, *DRAFTING):
        return [Link("Draft an order", docket.url("choose-order"))]
    if docket.takes_filings and presides(viewer, docket):
        return [Link("Draft a ruling or an order", docket.url("choose-order"))]
    return []


def changed_orders(docket: Docket) -> list[Sequel]:
    """Describe how later orders have affected each of the docket's orders."""
    references = Reference.objects.filter(earlier__entry__docket=docket)
    return [
        Sequel(
            each.earlier.entry_id,
            _STATUSES[Reference.Relation(each.relation)],
            f"{each.order}, issued on {long_date(each.order.entry.filed_on)}, {each.relation} "
            f"this {each.earlier.noun.lower()}.",
            Link(f"Read {each.order}", each.order.entry.get_absolute_url()),
        )
        for each in references.select_related("earlier", "order__entry__docket__commission")
    ]


def _title(matter: Matter) -> str:
    if order := getattr(matter, "order", None):
        return f"{order}: vote and directives"
    label = KINDS[matter.kind].officer_label if matter.with_officer else KINDS[matter.kind].label
    return f"Pending: {label[0].lower()}{label[1:]}"
