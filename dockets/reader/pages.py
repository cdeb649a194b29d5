"""Storing and deleting the pages of public documents for the reader."""

from collections.abc import Iterator
from dataclasses import replace

from django.db.models import QuerySet

from common.documents.concerns import Page
from common.documents.kinds import has_pages
from dockets.citations.records import note_citations
from dockets.models import Citation, Document, DocumentPage
from dockets.reader.pictures import forget_pictures

# How much of a file with no fixed pages is shown at a time.
PART_CHARACTERS = 12_000


def keep_pages(document: Document, pages: list[Page]) -> None:
    """Store the pages of a public document that has none, and note what they cite."""
    if not has_pages(document.media_type):
        pages = list(parts_of(pages))
    DocumentPage.objects.bulk_create(
        (DocumentPage(document=document, number=n, **vars(p)) for n, p in enumerate(pages, 1)),
        batch_size=100,
    )
    note_citations(document, (page.text for page in pages))


def forget_pages(documents: QuerySet[Document]) -> None:
    """Delete all that was kept from reading documents. Call it as they are sealed or stricken."""
    pages = DocumentPage.objects.filter(document__in=documents)
    forget_pictures(pages.filter(origin__isnull=False).values_list("document__file", "origin"))
    pages.delete()
    Citation.objects.filter(document__in=documents).delete()


def parts_of(pieces: list[Page]) -> Iterator[Page]:
    """Divide a file that has no fixed pages. Each sheet begins a part. All else runs on."""
    if not any(each.label for each in pieces):
        pieces = [Page("\n\n".join(each.text for each in pieces if each.text))]
    for piece in pieces:
        text, start = piece.text, 0
        while start < len(text):
            end = start + PART_CHARACTERS
            if end < len(text):
                breaks = (text.rfind(gap, start + PART_CHARACTERS // 2, end) for gap in "\n ")
                end = next((at + 1 for at in breaks if at > 0), end)
            yield replace(piece, text=text[start:end].strip("\n "))
            start = end
