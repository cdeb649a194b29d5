"""The text in orders, agendas and minutes that the clerk may withhold."""

from collections.abc import Iterator
from dataclasses import replace

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.record.files import store
from common.record.masking import Mask
from common.record.packing import pack
from common.wording import long_date
from dockets.models import Docket
from dockets.papers import Signature
from dockets.withholding.places import Place
from orders.models import Compliance, ConferencePaper, Draft, Order
from orders.models.conferences import Item
from orders.publishing import paper_pdf


def places_in_orders(docket: Docket) -> Iterator[Place]:
    """List the places in a docket's orders, drafts and compliance notes that may hold the words."""
    for order in Order.objects.filter(entry__docket=docket).select_related("entry"):
        yield Place("the description", order, "title", order.entry)
    for draft in Draft.objects.filter(matter__docket=docket):
        yield Place("a matter before the panel", draft, "asked")
    for step in Compliance.objects.filter(directive__order__entry__docket=docket):
        yield Place("a note on compliance", step, "note")


def withhold_from_conferences(docket: Docket, mask: Mask, by: User) -> None:
    """Take the words out of the docket's items in published agendas and minutes."""
    clerk = Signature.of(require(by, docket.commission, Role.CLERK), docket.commission.today())
    papers = ConferencePaper.objects.filter(conference__commission=docket.commission)
    for paper in papers.filter(packed_listing__contains=pack(docket.number)):
        listed = paper.listing.items
        items = tuple(_masked(i, mask) if i.docket == docket.number else i for i in listed)
        if items != listed:
            paper.packed_listing = pack(replace(paper.listing, items=items))
            paper.save(update_fields=["packed_listing"])
            print_again.enqueue(paper.pk, clerk.name, clerk.title)


@job()
def print_again(attempt: Attempt, paper_id: int, name: str, title: str) -> None:
    """Replace the PDF of an agenda or minutes. The earlier file and its logged hash are kept."""
    paper = ConferencePaper.objects.get(pk=paper_id)
    conference, kind = paper.conference, ConferencePaper.Kind(paper.kind)
    file = store(paper_pdf(conference, kind, paper.listing, Signature(name, title), revised=True))
    with attempt.finishing():
        latest = ConferencePaper.objects.select_for_update().get(pk=paper_id)
        if latest.packed_listing != paper.packed_listing:
            return  # More was withheld in the meantime, and another job is printing it.
        latest.file = file
        latest.save(update_fields=["file"])
        summary = (
            f"Reissued the {kind} of {long_date(conference.held_on)} without the redacted text"
        )
        record(conference.commission, None, f"{kind}.reprinted", summary, sha256=file.pk)


def _masked(item: Item, mask: Mask) -> Item:
    caption, asked, *events = map(mask.apply, (item.caption, item.asked, *item.events))
    return replace(item, caption=caption, asked=asked, events=tuple(events))
