"""The short documents in a letter's docket: dispositions, notices, protests and replies."""

from collections.abc import Sequence
from typing import Any

from accounts.models import Appointment, User
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.pdf.rendering import render_pdf
from dockets.door import Paper, enter_filing
from dockets.entries import add_entry, attach_pdf
from dockets.models import Entry
from dockets.papers import Signature, paper_html
from dockets.service import serve
from filings.advice.models import Letter, Protest, Reply

# The titles of the entry and of its document, for each act.
_TITLES = {
    "approved": ("Disposition: {} is approved", "Disposition letter"),
    "rejected": ("Disposition: {} is rejected", "Disposition letter"),
    "deemed": ("Disposition: {} is deemed approved", "Disposition letter"),
    "suspended": ("Suspension of {}", "Notice of suspension"),
    "referred": ("Referral of {}", "Notice of referral"),
    "reopened": ("Protest period reopened for {}", "Notice"),
}


def enter_letter(letter: Letter, act: str, signer: Appointment | None, **context: Any) -> Entry:
    """Enter and serve the commission's letter to the utility about `act`."""
    docket, (title, document) = letter.docket, _TITLES[act]
    names = docket.commission.names
    office = names.name if context.get("order") else names.staff
    entry = add_entry(
        docket,
        kind=Entry.Kind.LETTER,
        title=title.format(letter),
        filed_by=office,
        by=signer.user if signer else None,
    )
    html = paper_html(
        "pdf/advice/disposition.html",
        docket,
        entry.filed_on,
        letter=letter,
        act=act,
        entry=entry,
        office=office,
        signature=signer and Signature.of(signer, entry.filed_on),
        protests=Protest.objects.filter(entry__docket=docket, entry__struck=False).select_related(
            "entry"
        ),
        replied=Reply.objects.filter(entry__docket=docket).exists(),
        **context,
    )
    print_paper.enqueue(entry.pk, html, document)
    serve(entry)
    return entry


def enter_party_paper(
    letter: Letter,
    kind: Entry.Kind,
    title: str,
    *,
    filed_by: str,
    text: str,
    preamble: str = "",
    grounds: Sequence[str] = (),
    papers: Sequence[Paper] = (),
    by: User | None,
) -> Entry:
    """Enter and serve a party's typed protest, reply or notice of withdrawal."""
    docket = letter.docket
    entry = enter_filing(docket, kind=kind, title=title, filed_by=filed_by, by=by, papers=papers)
    words = {"preamble": preamble, "grounds": grounds, "text": text, "files": len(papers)}
    html = paper_html("pdf/advice/party.html", docket, entry.filed_on, entry=entry, **words)
    print_paper.enqueue(entry.pk, html, kind.label)
    serve(entry)
    return entry


@job()
def print_paper(attempt: Attempt, entry_id: int, html: str, title: str) -> None:
    """Render a document whose text was fixed at its act, and attach it to its entry."""
    pdf = render_pdf(html)
    with attempt.finishing():
        entry = Entry.objects.get(pk=entry_id)
        attach_pdf(entry, pdf, title=title, name=f"{entry.kind}-{entry.number}")
