"""A copy of a PDF with a stamp in a strip that is added above its first page."""

from collections.abc import Iterable
from io import BytesIO

import pikepdf
from pikepdf import Array, Dictionary, Matrix, Name, Page, Pdf, Rectangle

_MARGIN = 6
_LETTER = Rectangle(0, 0, 612, 792)
_DEEPEST_FIELD = 20


def stamped_copy(original: bytes, stamp: bytes) -> bytes:
    """Add `stamp`, a small one-page PDF, upright above the page, however the page is turned.

    The page's content keeps its coordinates, so its links, fields and tags stay in place.
    """
    with pikepdf.open(BytesIO(original)) as pdf, pikepdf.open(BytesIO(stamp)) as label:
        _drop_signatures(pdf)
        page = pdf.pages[0]
        form = pdf.copy_foreign(label.pages[0].as_form_xobject())
        name = page.add_resource(form, Name.XObject, prefix="Stamp")
        box = _visible_box(page)
        place, strip = _placement(box, _rotation(page), Rectangle(label.pages[0].mediabox))
        # The stamp is drawn first, so that nothing the page leaves unbalanced can move it. The
        # page is then clipped to its old edges, so that the strip shows nothing that was cropped.
        edges = f"{box.llx:f} {box.lly:f} {box.width:f} {box.height:f}".encode()
        page.contents_add(
            b"/Artifact BMC q %b cm %b Do Q EMC %b re W n\n" % (place.encode(), bytes(name), edges),
            prepend=True,
        )
        _keep_annotations_out(page, box, strip)
        page.MediaBox = page.CropBox = _around(box, strip).as_array()
        for other in (Name.TrimBox, Name.BleedBox, Name.ArtBox):
            if other in page.obj:
                del page.obj[other]
        copy = BytesIO()
        pdf.save(copy)
        return copy.getvalue()


def _placement(box: Rectangle, rotation: int, stamp: Rectangle) -> tuple[Matrix, Rectangle]:
    """Return the way from the stamp's own space to the right of the strip, and the strip."""
    turned = rotation % 180 == 90
    width, height = (box.height, box.width) if turned else (box.width, box.height)
    # An oversized page is viewed and printed small, so its stamp is larger.
    scale = min(max(1, min(width, height) / _LETTER.width), width / (stamp.width + 2 * _MARGIN))
    left, bottom = width / 2 - scale * (_MARGIN + stamp.width), height / 2
    strip = Rectangle(-width / 2, bottom, width / 2, bottom + scale * (stamp.height + _MARGIN))
    centre = Matrix().translated((box.llx + box.urx) / 2, (box.lly + box.ury) / 2)
    to_page = Matrix().rotated(rotation) @ centre
    return Matrix(scale, 0, 0, scale, left, bottom) @ to_page, to_page.transform(strip)


def _visible_box(page: Page) -> Rectangle:
    """A reader shows the part of the crop box that lies within the media box."""
    media = _rectangle(page.obj.get(Name.MediaBox)) or _LETTER
    crop = _rectangle(page.obj.get(Name.CropBox))
    return (crop and _overlap(crop, media)) or media


def _rotation(page: Page) -> int:
    angle = page.obj.get(Name.Rotate)
    return angle % 360 if isinstance(angle, int) and angle % 90 == 0 else 0


def _keep_annotations_out(page: Page, box: Rectangle, strip: Rectangle) -> None:
    """Annotations are drawn over a page, and one may reach past its old edge."""
    for annotation in _dictionaries(page.obj.get(Name.Annots)):
        own = _rectangle(annotation.get(Name.Rect))
        if own and _overlap(own, strip):
            if within := _overlap(own, box):
                annotation.Rect = within.as_array()
            else:
                annotation.F = pikepdf.AnnotationFlag.hidden.value


def _drop_signatures(pdf: Pdf) -> None:
    """A signature vouches for the original's bytes. In the copy it could only show as broken."""
    if Name.Perms in pdf.Root:
        del pdf.Root.Perms
    form = pdf.Root.get(Name.AcroForm)
    fields = _dictionaries(form.get(Name.Fields)) if isinstance(form, Dictionary) else []
    for _ in range(_DEEPEST_FIELD):
        for field in fields:
            if isinstance(value := field.get(Name.V), Dictionary) and Name.ByteRange in value:
                del field.V
        kids = (kid for field in fields for kid in _dictionaries(field.get(Name.Kids)))
        fields = list({kid.objgen if kid.is_indirect else id(kid): kid for kid in kids}.values())


def _dictionaries(array: object) -> list[Dictionary]:
    members: Iterable[object] = array.as_list() if isinstance(array, Array) else []
    return [each for each in members if isinstance(each, Dictionary)]


def _rectangle(array: object) -> Rectangle | None:
    """A file may name any two opposite corners, or none."""
    try:
        x0, y0, x1, y1 = map(float, array.as_list() if isinstance(array, Array) else [])
    except (TypeError, ValueError):
        return None
    box = Rectangle(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
    return box if box.width and box.height else None


def _overlap(a: Rectangle, b: Rectangle) -> Rectangle | None:
    left, bottom = max(a.llx, b.llx), max(a.lly, b.lly)
    right, top = min(a.urx, b.urx), min(a.ury, b.ury)
    return Rectangle(left, bottom, right, top) if left < right and bottom < top else None


def _around(a: Rectangle, b: Rectangle) -> Rectangle:
    return Rectangle(min(a.llx, b.llx), min(a.lly, b.lly), max(a.urx, b.urx), max(a.ury, b.ury))
