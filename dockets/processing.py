"""The jobs that follow a document into the record: its stamped copy, and its text."""

from io import BytesIO

from django.template.loader import render_to_string

from common.documents.kinds import Unusable, media_type_of
from common.documents.text import Extract, extract_text
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.pdf.rendering import render_pdf
from common.record.files import store
from dockets.examination.acts import note_concerns
from dockets.examination.reports import Report, examination_with
from dockets.following.alerts import alert_followers_of
from dockets.models import Document, Entry
from dockets.papers import paper_context
from dockets.reader.pages import forget_pages, keep_pages
from dockets.search.index import index_document, indexed_text

_UNREADABLE = Extract(partial=True, unread="The file could not be opened.")


def process(
    document: Document, *, stamp: bool, is_news: bool, extract: Extract | None = None
) -> None:
    """Queue a new document's jobs. With an `extract` of its file, the file is not read again."""
    if stamp and document.is_pdf:
        stamp_copy.enqueue(document.pk)
    if document.sealed:
        return
    if extract and not extract.awaits_ocr:
        _keep(document, extract)
    else:
        read_text.enqueue(document.pk, is_news)


@job()
def stamp_copy(attempt: Attempt, document_id: int) -> None:
    """Store a copy of a PDF with the filing stamp above its first page."""
    from common.pdf.stamping import stamped_copy  # Slow to load, and only workers need it.

    document = Document.objects.get(pk=document_id)
    entry = document.entry
    context = paper_context(entry.docket, entry.filed_on) | {"entry": entry, "document": document}
    stamp = render_pdf(render_to_string("pdf/stamp.html", context))
    copy = stamped_copy(document.file.read(), stamp)
    with attempt.finishing():
        if Document.objects.select_for_update().get(pk=document_id).entry_id != entry.pk:
            return  # It was moved meanwhile, and another job stamps it for its new docket.
        document.stamped = store(copy)
        document.save(update_fields=["stamped"])


def _unreadable(reason: str, document_id: int, is_news: bool) -> None:
    _keep_text(document_id, _UNREADABLE)


@job(on_failure=_unreadable, slow=True)
def read_text(attempt: Attempt, document_id: int, is_news: bool) -> None:
    """Extract a document's text for search, the reader and citations, replacing any earlier text.

    Followers of a search hear of a match only where the document `is_news`.
    """
    document = Document.objects.get(pk=document_id)
    data = document.file.read()
    try:
        extract = extract_text(data, media_type_of(BytesIO(data)))
    except Unusable:
        extract = _UNREADABLE
    with attempt.finishing():
        if _keep_text(document_id, extract) and is_news:
            alert_followers_of(document.entry)


def _keep_text(document_id: int, extract: Extract) -> bool:
    # Locked and read afresh: the document may have been sealed while its text was being read.
    documents = Document.objects.filter(pk=document_id)
    document = documents.select_for_update().get()
    if document.sealed:
        return False
    note_concerns(document, extract.concerns)
    if extract.partial and _was_read_better(document, extract):
        return False
    # Striking locks the entry and then its pages, so the same order is kept here.
    Entry.objects.select_for_update().get(pk=document.entry_id)
    forget_pages(documents)
    _keep(document, extract)
    return True


def _was_read_better(document: Document, extract: Extract) -> bool:
    """Tell whether to keep the earlier text, as when Tesseract has since been removed."""
    if Report("", examination_with(extract.concerns)).is_suspect:
        return False  # The first may have taken in words that a reader cannot see.
    return sum(map(len, indexed_text(document))) > max(len(extract.text), len(document.title)) * 1.1


def _keep(document: Document, extract: Extract) -> None:
    if not extract.text:
        document.text = Document.Text.NONE
    else:
        document.text = Document.Text.PARTLY if extract.partial else Document.Text.SEARCHABLE
    document.unread = extract.unread
    document.save(update_fields=["text", "unread"])
    public = extract.without_numbers()
    index_document(document, public.text)
    # Locked, since the entry may be stricken while its text is being read.
    if not Entry.objects.select_for_update().get(pk=document.entry_id).struck:
        keep_pages(document, public.pages)
