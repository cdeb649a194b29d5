"""Reading a PDF, page by page. The files of a portfolio follow its cover."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pypdfium2
from pypdfium2 import raw

from common.documents.cleaning import cleaned
from common.documents.concerns import (
    Concern,
    ConcernKind,
    Page,
    Reading,
    Unread,
    Unseen,
    Word,
    numbers_in,
)
from common.documents.personal_numbers import BLANKED
from common.documents.readers.pdf_forms import Forms, with_typing
from common.documents.readers.pdf_layers import Layers
from common.documents.readers.pdf_text import PageText
from common.documents.scans import SCAN_PIXELS, NotScanned, Scanner, text_of

MOST_PICTURES = 12

# A page with a picture and fewer characters than this is a scan, at most with a stamp on it.
_SPARSE_PAGE = 200
# A page with no text and this many shapes may have its letters drawn as outlines.
_OUTLINES = 20
# What PDFium gives for a font that does not say which letters its shapes are.
_NO_LETTER = re.compile(r"[\x00\x01\x03-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")
_PROPERTIES = ("Title", "Author", "Subject", "Keywords")
_NOTES = (
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_CARET,
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY,
    raw.FPDF_ANNOT_STRIKEOUT,
)
_IS_MARKED = "part of the picture is marked for redaction"
_IS_XFA = "It is a form that only Adobe software can display, so its content was not read."


def read(data: bytes, scans: int | None = None, own_pages_only: bool = False) -> Reading:
    """Read a PDF, sending up to `scans` scanned pages to Tesseract. Without `scans`, skip them."""
    scanner, pictures = None if scans is None else Scanner(scans), 0
    for piece in pages_of(data, scanner, opens_portfolio=not own_pages_only):
        if isinstance(piece, Concern) and piece.picture:
            pictures += 1
            piece = piece if pictures <= MOST_PICTURES else replace(piece, picture="")
        yield piece


def warm_up() -> None:
    """Have PDFium list the system's fonts, as it does when a file first names one that it lacks."""
    with pypdfium2.PdfDocument.new() as document:
        raw.FPDFFont_Close(raw.FPDFText_LoadStandardFont(document, b"Times-Roman"))


def pages_of(data: bytes, scanner: Scanner | None, *, opens_portfolio: bool = False) -> Reading:
    document, forms = pypdfium2.PdfDocument(data), Forms(data)
    attachments = {n: document.get_attachment(n) for n in range(document.count_attachments())}
    # Acrobat Distiller attaches its own settings.
    members = {n: a for n, a in attachments.items() if not a.get_name().endswith(".joboptions")}
    if members:
        from common.documents.readers import portfolio  # Slow to load, and seldom needed.

        if not (opens_portfolio and portfolio.is_portfolio(data)):
            members = {}
            yield Concern(ConcernKind.EMBEDDED)
    if document.get_formtype() == raw.FORMTYPE_XFA_FULL:
        yield Unread(_IS_XFA)
    yield Unseen(" ".join(map(document.get_metadata_value, _PROPERTIES)))
    for index, page in enumerate(document):
        yield from _read_page(page, index, forms, scanner)
        page.close()
    for number, member in members.items():
        yield from portfolio.read_member(member, number, scanner, pages_of)


def _read_page(page: Any, index: int, forms: Forms, scanner: Scanner | None) -> Reading:
    layers, place = Layers(page), f"page {index + 1}"
    own = PageText(page, layers)
    text, concerns = own.seen, [*own.concerns(place), *_annotated(layers, place)]
    unseen = [own.unseen, *(each.words for each in layers.annotations)]
    if typed := forms.flattened(index, layers):
        text = with_typing(own, typed)
        # A field that shows nothing is common, and is not a concern.
        concerns += [c for c in typed.concerns(place) if c.kind != ConcernKind.HIDDEN_TEXT]
        unseen.append(typed.unseen)
    is_marked = any(each.subtype == raw.FPDF_ANNOT_REDACT for each in layers.annotations)
    words: list[Word] = []
    unread = ""
    if scanner and _is_picture(own):
        try:
            if is_marked:
                raise NotScanned(_IS_MARKED)
            scanner.take_turn()
            scale = SCAN_PIXELS / max(*page.get_size(), 1)
            words = own.lacks(scanner.words_in(page.render(scale, grayscale=True).to_pil()))
            words = typed.lacks(words) if typed else words
            text = f"{text}\n{text_of(words)}"
        except NotScanned as reason:
            unread = str(reason)
    said = [each.naming(each.words) for each in layers.annotations]
    texts = dict.fromkeys([own.whole, text, *said])
    yield from dict.fromkeys([*numbers_in(cleaned(";\n".join(texts)), place), *concerns])
    if any(unseen):
        yield Unseen(" ".join(unseen))
    # A picture would show what the text leaves out.
    is_shown = not (is_marked or (typed and BLANKED in text))
    yield Page(text, origin=[index] if is_shown else None, words=words * is_shown, unread=unread)


def _is_picture(page: PageText) -> bool:
    """Tell whether a page may show words that it does not hold as text, whatever it claims."""
    layers, text = page.layers, page.seen.strip()
    if len(_NO_LETTER.findall(text)) > len(text) / 3:
        return True
    if len(text) < _SPARSE_PAGE:
        return bool(layers.images) or layers.drawings > _OUTLINES
    return bool(layers.scans) and not layers.has_ocr


def _annotated(layers: Layers, place: str) -> Iterator[Concern]:
    if any(each.subtype in _NOTES and each.words for each in layers.annotations):
        yield Concern(ConcernKind.COMMENTS, place)
    if any(each.subtype == raw.FPDF_ANNOT_FILEATTACHMENT for each in layers.annotations):
        yield Concern(ConcernKind.EMBEDDED, place)
