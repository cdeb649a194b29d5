"""Issuing an order."""

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from audits.balances import fix_balances
from common.pdf.rendering import render_pdf
from common.refusals import Refused
from common.wording import long_date
from dockets.entries import add_entry, attach_pdf, lock
from dockets.models import Entry
from dockets.papers import Signature
from dockets.service import serve
from dockets.service_lists import recipients_of
from orders.models import Matter, Order
from orders.order_text import order_html, order_title, ordering_paragraphs
from orders.standing import announce
from orders.tally import Tally


@transaction.atomic
def issue_order(matter: Matter, *, by: User) -> Order:
    """Attest, enter and serve the order, and give it effect. Issuing again gives the same order."""
    docket, commission = matter.docket, matter.docket.commission
    clerk = require(by, commission, Role.CLERK)
    lock(docket)
    if issued := Order.objects.filter(matter=matter).first():
        return issued
    panel, today = matter.current_panel(), commission.today()
    if not (panel and Tally(panel).adopted):
        raise Refused("An order issues only after the whole panel has voted, and adopted it.")

    recipients = recipients_of(docket)
    pdf = render_pdf(order_html(matter, recipients, Signature.of(clerk, today)))
    entry = add_entry(
        docket,
        kind=Entry.Kind.ORDER,
        title=order_title(matter, today),
        filed_by=commission.names.name,
        by=by,
    )
    attach_pdf(entry, pdf, title="Order", name="order")
    order = Order.objects.create(matter=matter, panel=panel, entry=entry)
    for number, paragraph in enumerate(ordering_paragraphs(matter, today), start=1):
        order.directives.create(number=number, **vars(paragraph))
    citation = f"Order of {long_date(today)} in docket {docket.number}"
    fix_balances(matter.report, citation=citation, by=by)
    record(docket, by, "order.issued", "Issued the order")
    serve(entry, recipients)
    announce(matter)
    return order
