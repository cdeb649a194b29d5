"""The text typed over a PDF's page: form fields, typewriter notes and stamps.

A field may display something other than its value. A copy of the page is therefore flattened, which
makes what is displayed part of the page, and that text is examined like any other.
"""

from functools import cached_property
from typing import Any

import pypdfium2
from pypdfium2 import raw

from common.documents.concerns import numbers_in
from common.documents.personal_numbers import BLANKED, secret_numbers
from common.documents.readers.pdf_layers import Annotation, Box, Layers
from common.documents.readers.pdf_text import PageText

_TYPED = (raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STAMP)
# How far from a field, in points, its label is looked for.
_LABEL_BESIDE, _LABEL_ABOVE = 250, 16


class Forms:
    def __init__(self, data: bytes) -> None:
        self._data = data

    def flattened(self, index: int, layers: Layers) -> PageText | None:
        """Return what is typed over the page whose `layers` these are, if anything is."""
        if not any(each.subtype in _TYPED for each in layers.annotations):
            return None
        page = self._copy[index]
        page.render(10 / max(*page.get_size(), 1))  # This draws what came with no appearance.
        for number in reversed(range(raw.FPDFPage_GetAnnotCount(page))):
            annotation = raw.FPDFPage_GetAnnot(page, number)
            is_hidden = raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_NOVIEW
            raw.FPDFPage_CloseAnnot(annotation)
            if is_hidden:
                raw.FPDFPage_RemoveAnnot(page, number)
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
        page.close()
        flat = Layers(page := self._copy[index])
        flat.annotations += [a for a in layers.annotations if a.subtype == raw.FPDF_ANNOT_REDACT]
        return PageText(page, flat, skipped=layers.count)

    @cached_property
    def _copy(self) -> Any:
        document = pypdfium2.PdfDocument(self._data)
        document.init_forms()
        return document


def with_typing(page: PageText, typed: PageText) -> str:
    """Return a page's text with each field's words after its label, or else at the end."""
    text, at, rest = page.seen, 0, []
    words = list(typed.boxed_words())
    fields = [each for each in page.layers.annotations if each.subtype in _TYPED]
    for field in sorted(fields, key=lambda each: (-each.boxes[0].top, each.boxes[0].left)):
        box = field.boxes[0]
        value = "".join(word for word, place in words if box.holds(place)).strip()
        words = [(word, place) for word, place in words if not box.holds(place)]
        if not (value := _blanked(field, value or _undrawn(field, page.layers, typed))):
            continue
        label = _label(page, box)
        found = text.find(label, at) if label else -1
        found = text.find(label) if label and found < 0 else found
        if found < 0:
            rest.append(value)
        else:
            at = found + len(label)
            text = f"{text[:at]} {value} {text[at:]}"
    return "\n".join([text, *rest, "".join(word for word, _ in words)])


def _undrawn(field: Annotation, layers: Layers, typed: PageText) -> str:
    """Other programs draw a note that came with no appearance, which PDFium may leave blank."""
    box = field.boxes[0]
    others = (place for each in layers.annotations if each is not field for place in each.boxes)
    drawn = (each.box for each in typed.layers.texts if each.order > layers.count)
    is_clear = layers.box.holds(box) and not any(map(box.meets, (*others, *drawn)))
    return field.words if field.awaits_drawing and box.thickness > 4 and is_clear else ""


def _blanked(field: Annotation, value: str) -> str:
    """A field's name may be all that says what its number is."""
    is_secret = secret_numbers(field.naming(value)) and not any(numbers_in(value))
    return BLANKED if is_secret else value


def _label(page: PageText, box: Box) -> str:
    beside = (box.left - _LABEL_BESIDE, max(box.bottom, box.top - 20), box.left, box.top)
    above = (box.left, box.top, box.right, box.top + _LABEL_ABOVE)
    for area in (beside, above):
        if lines := page.textpage.get_text_bounded(*area).strip().splitlines():
            return str(lines[-1].strip())
    return ""
