"""Entering a hearing officer's proposed order, which then becomes the panel's draft."""

from accounts.history import record
from accounts.models import User
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from dockets.entries import add_entry, attach_pdf
from dockets.hearings.notices import author
from dockets.hearings.officers import require_officer
from dockets.models import Entry
from dockets.papers import Signature
from dockets.service import serve
from dockets.service_lists import recipients_of
from dockets.state import refresh_docket
from orders.drafts import require_ready_to_sign, take_up
from orders.kinds import kind_of
from orders.models import Matter
from orders.order_text import Attestation, OrderText


@atomic_with_papers
def enter_proposed_order(matter: Matter, *, by: User) -> Entry:
    """Sign, enter and serve a proposed order, and send its text to the clerk to be set for a vote.

    It takes no number and has no effect. Entering it again gives the same entry.
    """
    docket = matter.docket
    officer = require_officer(by, docket)
    take_up(matter)
    if matter.proposal:
        return matter.proposal
    kind = kind_of(matter)
    if kind.officer_decides or not matter.with_officer:
        raise Refused("This draft is not a proposed order.")
    require_ready_to_sign(matter)
    kind.check()
    signature, recipients = Signature.of(officer, docket.commission.today()), recipients_of(docket)
    text = OrderText(matter, Attestation("", signature, recipients))
    pdf, title = text.pdf(), f"Proposed order: {text.wording.title}"
    entry = add_entry(
        docket, kind=Entry.Kind.PROPOSED_ORDER, title=title, filed_by=author(officer), by=by
    )
    attach_pdf(entry, pdf, title="Proposed order", name=f"proposed-order-{entry.number}")
    matter.proposal, matter.with_officer = entry, False
    matter.save()
    record(docket, by, "order.proposed", "Entered a proposed order", version=matter.draft.version)
    serve(entry, recipients)
    refresh_docket(docket)
    return entry
