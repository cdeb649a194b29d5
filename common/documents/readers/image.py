"""Reading a scanned image. Each frame of a TIFF is a page."""

from io import BytesIO
from typing import Any

from PIL import Image, ImageOps

from common.documents.cleaning import cleaned
from common.documents.concerns import Page, Reading, numbers_in
from common.documents.scans import NotScanned, Scanner, text_of

_MOST_PAGES = 5_000
_LONGEST_SIDE = 4400


def read(data: bytes, scans: int | None = None) -> Reading:
    """Read a scanned image, sending up to `scans` pages to Tesseract."""
    yield from pages_of(data, None if scans is None else Scanner(scans))


def pages_of(data: bytes, scanner: Scanner | None) -> Reading:
    image = opened(data)
    count = image.n_frames if image.format == "TIFF" else 1
    for index in range(min(count, _MOST_PAGES)) if scanner else ():
        assert scanner
        try:
            scanner.take_turn()
            words = scanner.words_in(frame(image, index, _LONGEST_SIDE))
        except NotScanned as reason:
            yield Page("", origin=[index], unread=str(reason))
        else:
            yield from numbers_in(cleaned(text_of(words)), f"page {index + 1}")
            yield Page(text_of(words), origin=[index], words=words)
    if count > _MOST_PAGES:
        yield None


def opened(data: bytes) -> Any:
    return Image.open(BytesIO(data), formats=("PNG", "JPEG", "TIFF"))


def frame(image: Any, index: int, longest_side: int) -> Any:
    """Return a page as it is meant to be seen: upright, on white paper and in proportion."""
    image.seek(index)
    # A fax has half as many dots down the page as across it.
    across, down = (float(each) for each in image.info.get("dpi", (1, 1)))
    stretch = across / down if across > 0 and down > 0 and 1 < across / down < 3 else 1
    picture: Any = ImageOps.exif_transpose(image)
    if picture.mode.startswith("I;16"):
        picture = picture.convert("I").point(lambda shade: shade / 256)
    if picture.has_transparency_data:
        paper = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(paper, picture.convert("RGBA"))
    picture = picture.convert("L" if picture.mode in ("1", "L", "I") else "RGB")
    width, height = picture.width, picture.height * stretch
    scale = min(longest_side / max(width, height), 1)
    return picture.resize((max(round(width * scale), 1), max(round(height * scale), 1)))
