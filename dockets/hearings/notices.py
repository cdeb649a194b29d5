"""The notices by which the parties learn of an assignment, a schedule or a hearing."""

from collections.abc import Sequence

from accounts.models import Appointment, Role
from common.pdf.rendering import render_pdf
from dockets.entries import add_entry, attach_pdf
from dockets.models import Docket, Entry
from dockets.papers import Signature, paper_html
from dockets.service import serve
from dockets.service_lists import recipients_of


def give_notice(
    docket: Docket, title: str, paragraphs: Sequence[str], signer: Appointment, **context: object
) -> Entry:
    """Print, enter and serve a notice. Call it inside an act declared `atomic_with_papers`."""
    today, recipients = docket.commission.today(), recipients_of(docket)
    context |= {"title": title, "paragraphs": paragraphs, "recipients": recipients}
    signature = Signature.of(signer, today)
    pdf = render_pdf(paper_html("pdf/notice.html", docket, today, signature=signature, **context))
    entry = add_entry(
        docket, kind=Entry.Kind.NOTICE, title=title, filed_by=author(signer), by=signer.user
    )
    attach_pdf(entry, pdf, title="Notice", name=f"notice-{entry.number}")
    serve(entry, recipients)
    return entry


def author(signer: Appointment) -> str:
    """Name the filer of a signed document: the hearing officer, or else the commission."""
    if signer.role == Role.HEARING_OFFICER:
        return f"{signer.user.name}, {signer.title_on(signer.commission.today())}"
    return signer.commission.names.name
