"""The act that issues an order, and the certificate with which orders are sealed."""

from pathlib import Path

from django.conf import settings

from accounts.history import record
from accounts.hooks import inputs_changed
from accounts.models import Commission, Role, User
from accounts.roles import require
from common.fields import fill
from common.pdf.sealing import seal
from common.pdf.unlocked import atomic_with_papers
from common.record.packing import pack
from common.refusals import Refused
from dockets.entries import add_entry, attach_pdf
from dockets.hearings.notices import author
from dockets.hearings.officers import require_officer
from dockets.papers import Signature
from dockets.service import serve
from dockets.service_lists import recipients_of
from dockets.state import refresh_docket
from orders.directives import set_directives
from orders.drafts import hold, require_ready_to_sign, take_up
from orders.kinds import kind_of
from orders.models import Matter, Order
from orders.models.issued import Bills
from orders.numbering import Series
from orders.order_text import Attestation, OrderText
from orders.ordered_tariffs import close_if_filed
from orders.rulings import require_rulings
from orders.tally import Tally


@atomic_with_papers
def issue_order(matter: Matter, *, by: User) -> Order:
    """Number, attest, enter and serve an order, and give it effect, in one transaction.

    The clerk attests an order that a panel adopted. A hearing officer signs the officer's own
    ruling, which needs no vote. Issuing it again returns the same order.
    """
    docket, commission = matter.docket, matter.docket.commission
    matter.refresh_from_db(fields=["with_officer"])
    by_officer = matter.with_officer
    signer = require_officer(by, docket) if by_officer else require(by, commission, Role.CLERK)
    hold(docket)
    if issued := Order.objects.filter(matter=matter).first():
        return issued
    take_up(matter)
    kind, tally, today = kind_of(matter), Tally.of(matter), commission.today()
    if by_officer:
        if not kind.officer_decides:
            raise Refused("Only a panel can adopt this order. Enter it as a proposed order.")
        require_ready_to_sign(matter)
    elif not (tally and tally.adopted):
        raise Refused(
            "An order can issue only after the whole panel has voted on the current version of the "
            "draft and adopted it."
        )
    kind.require_current()
    kind.check()
    require_rulings(kind, to_issue=True)

    number, recipients = Series(commission, kind.noun, today).take(), recipients_of(docket)
    citation = f"{kind.noun} No. {number}"
    text = OrderText(matter, Attestation(number, Signature.of(signer, today), recipients))
    pdf, notice = text.pdf(), kind.notice()
    if certificate := sealing_certificate(commission):
        password = settings.SEAL_PASSWORD
        reason = f"{citation} of the {commission.names.name}"
        pdf = seal(pdf, certificate, password, reason=reason, place=commission.profile.seat)

    entry = add_entry(
        docket,
        kind=kind.entry_kind,
        title=f"{citation}: {text.wording.title}",
        filed_by=author(signer),
        by=by,
    )
    name = f"{kind.noun.lower()}-{number.replace('/', '-')}"
    document = attach_pdf(entry, pdf, title=kind.noun, name=name)
    if notice:
        attach_pdf(entry, text.notice_pdf(notice), title="Customer notice", name="customer-notice")
    order = Order.objects.create(
        commission=commission,
        matter=matter,
        entry=entry,
        noun=kind.noun,
        number=number,
        title=text.wording.title,
        file=document.file,
        sealed=bool(certificate),
        interim=kind.interim,
        packed_bills=pack(Bills(kind.effect_on_bills, list(notice.changes) if notice else [])),
    )
    for earlier, relation in kind.earlier_orders():
        order.references.create(earlier=earlier, relation=relation)
        if earlier.matter.docket_id != docket.pk:
            refresh_docket(earlier.matter.docket)
    set_directives(order, text.wording.commands)
    kind.give_effect(order, by)
    close_if_filed(matter)
    record(docket, by, "order.issued", f"Issued {order}", version=matter.draft.version)
    inputs_changed(commission)
    serve(entry, recipients)
    serve(entry)  # Those whom the order has just made parties.
    refresh_docket(docket)
    return order


def sealing_certificate(commission: Commission) -> Path | None:
    """Return the path of a commission's sealing certificate, if one is configured.

    `{commission}` in the setting gives each commission of an installation its own file.
    """
    path = settings.SEAL_CERTIFICATE
    return Path(fill(str(path), {"commission": commission.slug})) if path else None
