"""The objects drawn on a PDF's page, with their positions and their order."""

import re
from collections.abc import Iterator
from ctypes import addressof, c_float, c_uint, c_ushort
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import repeat
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from common.documents.readers import pdf_calls as calls
from common.documents.readers.shades import shade_of

# A path thinner than this, in points, is a ruled line and can hide nothing.
_THINNEST_COVER = 3
_DEEPEST_FORM = 20
SEGMENTS_OF_A_RECTANGLE = 5
_HIDING_FLAGS = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_NOT_DRAWN = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
_INVISIBLE = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


class Box(NamedTuple):
    """A rectangle in the page's own space."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def area(self) -> float:
        return (self.right - self.left) * (self.top - self.bottom)

    @property
    def thickness(self) -> float:
        return min(self.right - self.left, self.top - self.bottom)

    def holds(self, other: "Box") -> bool:
        """Tell whether the other's middle lies in this box."""
        x, y = (other.left + other.right) / 2, (other.bottom + other.top) / 2
        return self.left <= x <= self.right and self.bottom <= y <= self.top

    def contains(self, other: "Box") -> bool:
        return (
            self.left <= other.left
            and self.bottom <= other.bottom
            and other.right <= self.right
            and other.top <= self.top
        )

    def meets(self, other: "Box") -> bool:
        return (
            self.bottom < other.top
            and other.bottom < self.top
            and self.left < other.right
            and other.left < self.right
        )

    @classmethod
    def around(cls, boxes: list["Box"]) -> "Box":
        left, bottom, right, top = zip(*boxes, strict=True)
        return cls(min(left + right), min(bottom + top), max(left + right), max(bottom + top))


class Layer(NamedTuple):
    handle: Any
    # Later layers are drawn over earlier ones.
    order: int
    box: Box
    # From 0 for black to 255 for white. It is None for what is not painted in a color.
    shade: int | None = None
    is_in_form: bool = False


@dataclass(frozen=True)
class Annotation:
    subtype: int
    boxes: list[Box]
    # What a note says, or what a form's field holds.
    words: str
    # A field's name in its form.
    name: str = ""
    # True if it is meant to be seen, and leaves its drawing to the program that shows it.
    awaits_drawing: bool = False

    def naming(self, value: str) -> str:
        """Put a field's name, such as `bank_account`, before a value as its label."""
        return f"{re.sub(r'[_.]|(?<=[a-z])(?=[A-Z])', ' ', self.name)} {value}"


class Layers:
    def __init__(self, page: Any) -> None:
        self.box = Box(*page.get_bbox())
        self.shapes: list[Layer] = []
        self.images: list[Layer] = []
        self.texts: list[Layer] = []
        self.annotations = list(_annotations(page))
        self.count = 0
        # How many paths are neither a line nor a rectangle.
        self.drawings = 0
        handles = map(calls.page_object, repeat(page.raw), range(raw.FPDFPage_CountObjects(page)))
        self._add(list(handles), pypdfium2.PdfMatrix(), 0)

    @property
    def has_ocr(self) -> bool:
        """Tell whether OCR has been done: much of the text is unpainted, or is under the scan."""
        under = [
            text.box.area
            for text in self.texts
            if text.shade is None
            or any(scan.order > text.order and scan.box.holds(text.box) for scan in self.scans)
        ]
        return sum(under) > sum(text.box.area for text in self.texts) / 3

    @cached_property
    def scans(self) -> list[Layer]:
        """The images, if together they are large enough to be a picture of the page."""
        is_scanned = sum(image.box.area for image in self.images) > self.box.area / 3
        return self.images if is_scanned else []

    def text_at(self, textpage: Any, index: int) -> Layer | None:
        handle = raw.FPDFText_GetTextObject(textpage, index)
        return self._by_address.get(addressof(handle.contents)) if handle else None

    @cached_property
    def _by_address(self) -> dict[int, Layer]:
        return {addressof(text.handle.contents): text for text in self.texts}

    def _add(self, handles: list[Any], matrix: Any, depth: int) -> None:
        # A page has thousands of objects, so what PDFium writes into is made once for them all.
        edges, color = (c_float * 4)(), (c_uint * 4)()
        left, bottom, right, top = calls.places_in(edges)
        red, green, blue, alpha = calls.places_in(color)
        make: Any = tuple.__new__  # A named tuple's own constructor takes three times as long.
        for handle, kind in zip(handles, map(calls.object_type, handles), strict=True):
            if kind == raw.FPDF_PAGEOBJ_FORM:
                self._add_form(handle, matrix, depth + 1)
                continue
            calls.bounds(handle, left, bottom, right, top)
            box = make(Box, matrix.on_rect(*edges) if depth else edges[:])
            self.count += 1
            if kind == raw.FPDF_PAGEOBJ_IMAGE:
                self.images.append(Layer(handle, self.count, box))
                continue
            is_text = kind == raw.FPDF_PAGEOBJ_TEXT
            if not is_text and box.thickness < _THINNEST_COVER:
                continue
            if is_text and calls.render_mode(handle) in _INVISIBLE:
                shade = None
            else:
                has_color = calls.fill_color(handle, red, green, blue, alpha)
                shade = _shade(bytes(color)) if has_color else 0
            layer = make(Layer, (handle, self.count, box, shade, depth > 0))
            if is_text:
                self.texts.append(layer)
            else:
                self.shapes.append(layer)
                self.drawings += raw.FPDFPath_CountSegments(handle) > SEGMENTS_OF_A_RECTANGLE

    def _add_form(self, form: Any, matrix: Any, depth: int) -> None:
        if depth <= _DEEPEST_FORM:
            raw.FPDFPageObj_GetMatrix(form, own := raw.FS_MATRIX())
            inner = map(calls.form_object, repeat(form), range(raw.FPDFFormObj_CountObjects(form)))
            self._add(list(inner), pypdfium2.PdfMatrix.from_raw(own).multiply(matrix), depth)


@lru_cache(maxsize=256)
def _shade(color: bytes) -> int | None:
    red, green, blue, alpha = memoryview(color).cast("I")
    return shade_of(red, green, blue) if alpha else None


def _annotations(page: Any) -> Iterator[Annotation]:
    for number in range(raw.FPDFPage_GetAnnotCount(page)):
        if not (handle := raw.FPDFPage_GetAnnot(page, number)):
            continue
        subtype = raw.FPDFAnnot_GetSubtype(handle)
        if subtype not in _NOT_DRAWN:
            is_field = subtype == raw.FPDF_ANNOT_WIDGET
            words = _string(handle, b"V" if is_field else b"Contents")
            name = _string(handle, b"T") if is_field else ""
            awaits_drawing = (
                subtype == raw.FPDF_ANNOT_FREETEXT
                and not raw.FPDFAnnot_GetFlags(handle) & _HIDING_FLAGS
                and not raw.FPDFAnnot_HasKey(handle, b"AP")
            )
            yield Annotation(subtype, _boxes(handle), words, name, awaits_drawing)
        raw.FPDFPage_CloseAnnot(handle)


def _boxes(annotation: Any) -> list[Box]:
    """An annotation over several lines has a box for each."""
    boxes: list[Box] = []
    quad = raw.FS_QUADPOINTSF()
    while raw.FPDFAnnot_GetAttachmentPoints(annotation, len(boxes), quad):
        corners = Box(quad.x1, quad.y1, quad.x2, quad.y2), Box(quad.x3, quad.y3, quad.x4, quad.y4)
        boxes.append(Box.around(list(corners)))
    raw.FPDFAnnot_GetRect(annotation, rect := raw.FS_RECTF())
    return boxes or [Box.around([Box(rect.left, rect.bottom, rect.right, rect.top)])]


def _string(annotation: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (c_ushort * (size // 2))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, size)
    return bytes(buffer).decode("utf-16-le", "replace").strip("\0 \r\n")
