"""A copy of a PDF with a stamp at the head of its first page."""

from io import BytesIO

import pikepdf
from pikepdf import Matrix, Name, Pdf, Rectangle

_MARGIN = 8


def stamped_copy(original: bytes, stamp: bytes) -> bytes:
    """`stamp` is a small one-page PDF. It stands upright, however the page is turned."""
    with pikepdf.open(BytesIO(original)) as pdf, pikepdf.open(BytesIO(stamp)) as label:
        _drop_signatures(pdf)
        page = pdf.pages[0]
        form = pdf.copy_foreign(label.pages[0].as_form_xobject())
        name = page.add_resource(form, Name.XObject, prefix="Stamp")
        place = _placement(
            Rectangle(page.cropbox), page.rotation, Rectangle(label.pages[0].mediabox)
        )
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(
            b"\nQ /Artifact BMC q %b cm %b Do Q EMC\n" % (place.encode(), bytes(name))
        )
        copy = BytesIO()
        pdf.save(copy)
        return copy.getvalue()


def _placement(box: Rectangle, rotation: int, stamp: Rectangle) -> Matrix:
    """From the stamp's own space to the top right of the page as a reader sees it."""
    turned = rotation % 180 == 90
    width, height = (box.height, box.width) if turned else (box.width, box.height)
    scale = min(1, max(width - 2 * _MARGIN, 1) / stamp.width)
    as_seen = Matrix(
        scale,
        0,
        0,
        scale,
        width / 2 - _MARGIN - scale * stamp.width,
        height / 2 - _MARGIN - scale * stamp.height,
    )
    centre = Matrix().translated((box.llx + box.urx) / 2, (box.lly + box.ury) / 2)
    return as_seen @ Matrix().rotated(rotation) @ centre


def _drop_signatures(pdf: Pdf) -> None:
    """A signature vouches for the original's bytes. In the copy it could only show as broken."""
    if Name.Perms in pdf.Root:
        del pdf.Root.Perms
    for field in pdf.Root.get(Name.AcroForm, pikepdf.Dictionary()).get(Name.Fields, []):
        if field.get(Name.FT) == Name.Sig and Name.V in field:
            del field.V
