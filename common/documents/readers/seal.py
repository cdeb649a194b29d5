"""Redrawing a seal. It yields the size and then, if that is allowed, a PNG in base 64."""

from base64 import b64encode
from io import BytesIO
from typing import Any

from PIL import Image, ImageOps

from common.documents.concerns import Reading

# Enough for an inch of print, and light enough for the top of every page.
_SIDE = 400


def read(data: bytes, least_side: int, most_side: int) -> Reading:
    picture: Any = Image.open(BytesIO(data), formats=("PNG", "JPEG"))
    yield f"{picture.width:,} by {picture.height:,}"
    if min(picture.size) < least_side or max(picture.size) > most_side:
        return
    picture = ImageOps.exif_transpose(picture)
    if picture.mode.startswith("I"):
        picture = picture.convert("I").point(lambda shade: shade / 256)
    picture = picture.convert("RGBA")
    picture.thumbnail((_SIDE, _SIDE), Image.Resampling.LANCZOS)
    # Only the pixels are copied, so no metadata comes with them.
    Image.frombytes("RGBA", picture.size, picture.tobytes()).save(png := BytesIO(), "PNG")
    yield b64encode(png.getvalue()).decode()
