"""Redacting the text of letters, protests and replies."""

from collections.abc import Iterator

from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.pdf.rendering import PDF, render_pdf
from common.record.files import store
from common.record.masking import Mask
from dockets.entries import attach, lock
from dockets.models import Docket, Document, Entry
from dockets.papers import paper_html
from dockets.withholding.places import TEXT, Place
from filings.advice.models import Letter, Protest, Reply

_SUMMARY_FORM = (
    *("contact_name", "contact_phone", "contact_email", "keywords", "complies_with"),
    *("differences", "waiver", "class_effects", "service_changes"),
)


def places_in_letters(docket: Docket) -> Iterator[Place]:
    """Yield each field of a docket's letters, protests and replies that the clerk may redact."""
    for letter in Letter.objects.filter(entry__docket=docket).select_related("entry"):
        yield Place("the letter's subject", letter, "subject", letter.entry)
        yield Place("the letter's text", letter, "text", letter.entry)
        yield Place("the description of the supplement", letter, "changes_stated", letter.entry)
        for field in _SUMMARY_FORM:
            yield Place("the summary form", letter, field, letter.entry)
    for protest in Protest.objects.filter(entry__docket=docket).select_related("entry"):
        yield Place(TEXT, protest, "text", protest.entry)
    for reply in Reply.objects.filter(entry__docket=docket).select_related("entry"):
        yield Place(TEXT, reply, "text", reply.entry)


def print_without_words(document: Document, mask: Mask) -> None:
    """Have a sealed reply or unreviewed protest printed again, as its public version."""
    entry = document.entry
    is_printed_here = not (hasattr(document, "examined") or hasattr(entry, "submission"))
    # A signature is the signer's own name, from which nothing can be withheld.
    is_signed_so = entry.entered_by and mask.finds(entry.entered_by.name)
    if is_printed_here and not is_signed_so and _typed_in(entry):
        print_public_version.enqueue(document.pk)


@job()
def print_public_version(attempt: Attempt, document_id: int) -> None:
    """Render a protest or a reply without its redacted text, as the public version."""
    sealed = Document.objects.get(pk=document_id)
    html = _html_of(sealed.entry_id)
    file = store(render_pdf(html))
    with attempt.finishing():
        lock(sealed.entry.docket)
        if html != _html_of(sealed.entry_id):  # More was withheld while it was being printed.
            print_public_version.enqueue(document_id)
            return
        sealed.refresh_from_db()
        attach(
            sealed.entry,
            file,
            title=sealed.title,
            filename=sealed.filename,
            media_type=PDF,
            redacts=sealed,
            stamp=False,
        )


def _typed_in(entry: Entry) -> Protest | Reply | None:
    return Protest.objects.filter(entry=entry).first() or Reply.objects.filter(entry=entry).first()


def _html_of(entry_id: int) -> str:
    entry = Entry.objects.get(pk=entry_id)
    paper = _typed_in(entry)
    assert paper
    return paper_html(
        "pdf/advice/party.html",
        entry.docket,
        entry.filed_on,
        entry=entry,
        text=paper.text,
        grounds=paper.grounds if isinstance(paper, Protest) else (),
        files=len(paper.attachments),
        withholdings=entry.withholdings.all(),
    )
