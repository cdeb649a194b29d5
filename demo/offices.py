"""Constructed contact details and seals for the demonstration's commissions."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

from accounts.commissions import change_profile
from accounts.office.seals import keep_seal
from accounts.profile.office import Contact
from common.record.files import store
from demo.stage import Stage

# A real area code with a 555-01xx number, which is reserved for fiction, and the seal's color.
_OFFICES = {
    "tn": ("615", "#1d3557"),
    "ca": ("415", "#1f5148"),
    "mb": ("204", "#6b2737"),
    "ny": ("518", "#3d3766"),
}
_GOLD = "#e0b85a"


def furnish_office(stage: Stage) -> None:
    """Give the commission its contact details and seal."""
    commission, by = stage.commission, stage.administrator
    area, color = _OFFICES[commission.slug]
    contact = Contact(
        address=f"100 Example Street\n{commission.profile.seat}",
        phone=f"({area}) 555-0100",
        consumer_phone=f"({area}) 555-0142",
        tty=f"({area}) 555-0199",
        email=f"office@{commission.slug}.trueup.example",
        hours="Monday through Friday, 8:00 a.m. to 4:30 p.m.",
    )
    change_profile(commission, {"contact": contact}, summary="Added contact details", by=by)
    # The state's abbreviation stays right when the commission's name changes, as Tennessee's did.
    initials = commission.slug.upper()
    description = f"A constructed seal with the initials {initials}"
    keep_seal(commission, store(_seal(initials, color)), description, by=by)


def _seal(initials: str, color: str) -> bytes:
    """Draw a seal as a PNG. It is drawn large and then reduced, to smooth its edges."""
    picture = Image.new("RGBA", (900, 900))
    draw = ImageDraw.Draw(picture)
    draw.ellipse((4, 4, 896, 896), fill=color)
    draw.ellipse((50, 50, 850, 850), outline=_GOLD, width=20)
    for words, height, size, ink in (
        ("CONSTRUCTED", 265, 72, _GOLD),
        (initials, 450, 240, "white"),
        ("EXAMPLE SEAL", 635, 72, _GOLD),
    ):
        font = ImageFont.load_default(size)
        draw.text((450, height), words, ink, font, anchor="mm", stroke_width=size // 40)
    picture.reduce(3).save(png := BytesIO(), "PNG")
    return png.getvalue()
