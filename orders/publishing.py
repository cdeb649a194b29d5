"""Publishing an agenda or minutes, and the commissioners' packet."""

from django.template.loader import render_to_string

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import holds, require
from common.pdf.assembling import Part, assemble
from common.pdf.rendering import render_pdf
from common.pdf.unlocked import atomic_with_papers
from common.record.files import store
from common.record.packing import pack
from common.refusals import Refused
from common.wording import long_date
from dockets.papers import Signature, paper_html
from filings.rates.models import SEE_CHECKS
from orders.agendas import agenda_of, minutes_of, panels_at
from orders.conferences import hold_calendar
from orders.models import Conference, ConferencePaper, Matter
from orders.models.conferences import Listing
from orders.order_text import OrderText
from orders.stationery import filled_stationery

Paper = ConferencePaper.Kind


def listing_of(conference: Conference, kind: Paper) -> Listing:
    return agenda_of(conference) if kind == Paper.AGENDA else minutes_of(conference)


@atomic_with_papers
def publish(conference: Conference, kind: Paper, *, by: User) -> ConferencePaper:
    """Publish a conference's agenda or minutes.

    Publishing again makes a revision if anything has changed. Every version remains available.
    """
    commission, today = conference.commission, conference.commission.today()
    hold_calendar(commission, by)
    conference.refresh_from_db()
    if conference.cancelled:
        raise Refused("This conference was canceled.")
    if kind == Paper.MINUTES and today < conference.held_on:
        raise Refused("The conference has not been held yet.")
    listing, earlier = listing_of(conference, kind), conference.latest(kind)
    if earlier and earlier.listing == listing:
        return earlier
    signature = Signature.of(require(by, commission, Role.CLERK), today)
    pdf = paper_pdf(conference, kind, listing, signature, revised=bool(earlier))
    paper = conference.papers.create(kind=kind, packed_listing=pack(listing), file=store(pdf))
    summary = f"Published the {kind} of {long_date(conference.held_on)}"
    record(commission, by, f"{kind}.published", summary, sha256=paper.file_id)
    return paper


def paper_pdf(
    conference: Conference,
    kind: Paper,
    listing: Listing,
    signature: Signature | None = None,
    *,
    revised: bool = False,
) -> bytes:
    """Render an agenda or minutes as a PDF. Without a signature, it is marked as a draft."""
    commission, today = conference.commission, conference.commission.today()
    context = {
        "day": today,
        "names": commission.names,
        "demonstration": commission.demonstration,
        "text": filled_stationery(commission, today),
        "title": f"Revised {kind}" if revised else kind.label,
        "conference": conference,
        "listing": listing,
        "minutes": kind == Paper.MINUTES,
        "signature": signature,
        "draft": signature is None,
    }
    html = render_to_string("pdf/orders/conference.html", context)
    return render_pdf(html)


def packet(conference: Conference, reader: User) -> bytes:
    """Assemble the conference packet: the agenda, then each matter's brief, order and exhibits."""
    panels = panels_at(conference)
    agenda, published = agenda_of(conference, panels), conference.agenda
    if published and published.listing == agenda:
        front = published.file.read()
    else:
        front = paper_pdf(conference, Paper.AGENDA, agenda)
    matters = {panel.matter_id: panel.matter for panel in panels}
    checks = holds(reader, conference.commission, *SEE_CHECKS)
    parts = [
        Part(_papers(matters[item.matter_id], number, checks), f"{number}. Docket {item.docket}")
        for number, item in enumerate(agenda.items, start=1)
    ]
    return assemble([Part([front]), *parts], title=f"Packet: {conference}")


def _papers(matter: Matter, number: int, may_see_checks: bool) -> list[bytes]:
    text, order = OrderText(matter), getattr(matter, "order", None)
    context = {
        "number": number,
        "matter": matter,
        "kind": text.kind,
        "commission": text.kind.commission,
        "bill_changes": text.kind.bill_changes,
        **text.kind.brief_context(),
        "on_paper": True,
        "may_see_checks": may_see_checks,
        # On paper, figures are not links.
        "run": None,
        "adopted_run": None,
    }
    brief = render_pdf(paper_html("pdf/orders/brief.html", matter.docket, text.day, **context))
    return [brief, order.file.read() if order else text.pdf()]
