"""Cropping a page to the part that matters, and saving it as a small file."""

from io import BytesIO
from pathlib import Path

from PIL import Image, ImageChops, ImageOps
from playwright.sync_api import Locator, Page

_MARGIN, _COLORS, _PAPER, _FRAME = 20, 256, "white", "#b1b4b6"
_EDGES = """element => {
    const box = element.getBoundingClientRect();
    return [box.top + scrollY, box.bottom + scrollY];
}"""


def capture_between(first: Locator, last: Locator) -> Image.Image:
    """Capture the page from the top of `first` to the bottom of `last`, with an even margin."""
    top, bottom = first.evaluate(_EDGES)[0], last.evaluate(_EDGES)[1]
    page = capture(first.page, whole=True)
    band = page.crop((0, int(top), page.width, int(bottom) + 3))  # A button's shadow hangs below.
    printed = ImageChops.difference(band, Image.new("RGB", band.size, _PAPER)).getbbox()
    return ImageOps.expand(band.crop(printed), _MARGIN, _PAPER)


def capture(page: Page, *, whole: bool = False) -> Image.Image:
    """Capture the window, or the whole page, with the pointer out of the way."""
    page.wait_for_load_state()
    page.mouse.move(0, 0)
    return Image.open(BytesIO(page.screenshot(full_page=whole))).convert("RGB")


def save(picture: Image.Image, path: Path) -> None:
    """Save a framed picture with a palette, which makes it about a third of the size."""
    framed = ImageOps.expand(picture, 1, _FRAME)
    framed.quantize(_COLORS, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
