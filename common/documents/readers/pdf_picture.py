"""A PDF's page as rendered, and measurements of what is visible at a place on it."""

from base64 import b64encode
from collections.abc import Callable, Sequence
from ctypes import c_int
from io import BytesIO
from math import ceil, floor
from typing import Any

from PIL import Image, ImageDraw
from pypdfium2 import raw

from common.documents.readers.pdf_layers import Box, Layer
from common.documents.readers.shades import shade_of

# Shades run from 0 for black to 255 for white.
DARK, _WHITE = 72, 255
_FAINTEST_CONTRAST = 10
NOISE_OF_A_SCAN = 32
_PIXELS_TO_A_POINT = 1.5
_LONGEST_SIDE = 2600
_PRECISION = 1000

Pixels = tuple[int, int, int, int]


class Placing:
    """Where the points of a page fall on a picture of it that has a given size."""

    def __init__(self, page: Any, size: tuple[int, int]) -> None:
        self._page, self._size = page, size
        # The page may be turned or cropped, so PDFium is asked where three points fall.
        (self._x, self._y), across, up = (
            self._locate(x, y) for x, y in ((0, 0), (_PRECISION, 0), (0, _PRECISION))
        )
        self._xx, self._xy = (across[0] - self._x) / _PRECISION, (across[1] - self._y) / _PRECISION
        self._yx, self._yy = (up[0] - self._x) / _PRECISION, (up[1] - self._y) / _PRECISION

    def pixels(self, box: Box, margin: int = 0) -> Pixels:
        """Find the box in the picture. What lies off the page is left out."""
        x0 = self._x + box.left * self._xx + box.bottom * self._yx
        y0 = self._y + box.left * self._xy + box.bottom * self._yy
        x1 = self._x + box.right * self._xx + box.top * self._yx
        y1 = self._y + box.right * self._xy + box.top * self._yy
        width, height = self._size
        left = min(max(floor(min(x0, x1)) - margin, 0), width)
        top = min(max(floor(min(y0, y1)) - margin, 0), height)
        right = max(min(ceil(max(x0, x1)) + margin, width), left)
        return left, top, right, max(min(ceil(max(y0, y1)) + margin, height), top)

    def _locate(self, x: float, y: float) -> tuple[float, float]:
        width, height = (100 * side for side in self._size)
        across, down = c_int(), c_int()
        raw.FPDF_PageToDevice(self._page, 0, 0, width, height, 0, x, y, across, down)
        return across.value / 100, down.value / 100


class Rendering(Placing):
    """A page as PDFium draws it, with the `options` of pypdfium2's `render`."""

    def __init__(self, page: Any, **options: bool) -> None:
        self._scale = min(_PIXELS_TO_A_POINT, _LONGEST_SIDE / max(*page.get_size(), 1))
        self._bitmap = page.render(self._scale, **options)
        self._bytes = memoryview(self._bitmap.buffer).cast("B")
        super().__init__(page, (self._bitmap.width, self._bitmap.height))

    def line_reader(self) -> Callable[[float, float, float], Sequence[int]]:
        """Return a function from a level line's left, right and height to the shades along it.

        They are those of the green in a colored picture. A line that leaves the page has none.
        """
        x, y, xx, xy, yx, yy = self._x, self._y, self._xx, self._xy, self._yx, self._yy
        (width, height), row, step = self._size, self._bitmap.stride, self._bitmap.n_channels
        shades = self._bytes[1:] if step > 1 else self._bytes

        def along(left: float, right: float, level: float) -> Sequence[int]:
            across, down = x + level * yx, y + level * yy
            x0, x1 = across + left * xx, across + right * xx
            y0, y1 = down + left * xy, down + right * xy
            if not (0 <= x0 < width and 0 <= x1 < width and 0 <= y0 < height and 0 <= y1 < height):
                return b""
            start, end = int(y0) * row, int(y1) * row
            first, last = start + int(x0) * step, end + int(x1) * step
            if last < first:
                first, last = last, first
            return shades[first : last + 1 : step if start == end else row].tobytes()

        return along


class RoughPicture(Rendering):
    """A gray picture in which each pixel is one of the scan's own, and not a mean of several."""

    def __init__(self, page: Any) -> None:
        super().__init__(page, grayscale=True, no_smoothimage=True)

    def mean_shade(self, box: Box) -> float:
        left, top, right, bottom = self.pixels(box)
        starts = range(top * self._bitmap.stride, bottom * self._bitmap.stride, self._bitmap.stride)
        shades = b"".join([self._bytes[start + left : start + right] for start in starts])
        return sum(shades) / len(shades) if shades else _WHITE


class Picture(Rendering):
    def __init__(self, page: Any) -> None:
        super().__init__(page, rev_byteorder=True, prefer_bgrx=True)
        # Pillow shares these bytes. To copy or convert them would take longer than to draw them.
        layout = ("RGBX", self._bitmap.stride, 1)
        self._color = Image.frombuffer("RGBX", self._size, self._bitmap.buffer, "raw", *layout)

    def flat_shade(self, box: Box, margin: int = 0, *, is_scan: bool = False) -> int | None:
        """Return the box's one shade, or None if anything can be made out in it."""
        ranges: Any = self._color.crop(self.pixels(box, margin)).getextrema()[:3]
        if not ranges[0]:
            return _WHITE
        (_, red), (_, green), (_, blue) = ranges
        shade = shade_of(red, green, blue)
        limit = NOISE_OF_A_SCAN if is_scan and shade <= DARK else _FAINTEST_CONTRAST
        return shade if all(most - least <= limit for least, most in ranges) else None

    def darkness(self, box: Box, margin: int = 0) -> float:
        """Return the share of the box that the reader sees as dark."""
        return _share_below(DARK, self._gray(self.pixels(box, margin)))

    def inked(self, box: Box, image: Any) -> float:
        """Return the share of the box's inside that has ink in another rendering of the page."""
        return _share_below(2 * DARK, image.crop(self.pixels(box, -3)).convert("L"))

    def without(self, layers: Sequence[Layer], paper: int = 255) -> Any:
        """Render the page with no annotations and without `layers`, on paper of that opacity."""
        for layer in layers:
            raw.FPDFPageObj_SetIsActive(layer.handle, False)
        bitmap = self._page.render(
            self._scale, draw_annots=False, fill_color=(255, 255, 255, paper)
        )
        for layer in layers:
            raw.FPDFPageObj_SetIsActive(layer.handle, True)
        return bitmap.to_pil().copy()

    def showing(self, boxes: Sequence[Box]) -> str:
        """Return a PNG, in base 64, of the lines around the first box, with each box outlined."""
        image = self._color.convert("RGB")
        for box in boxes:
            ImageDraw.Draw(image).rectangle(self.pixels(box, 6), outline=(212, 32, 32), width=3)
        _, top, _, bottom = self.pixels(boxes[0], 90)
        inked = self._gray((0, top, image.width, bottom)).point(lambda shade: shade < 240)
        left, _, right, _ = inked.getbbox() or (0, 0, image.width, 0)
        own = self.pixels(boxes[0])
        left, right = max(min(left, own[0]) - 30, 0), min(max(right, own[2]) + 30, image.width)
        part = image.crop((left, top, right, max(min(bottom, top + 500), top + 1)))
        part.thumbnail((1000, 500))
        part.quantize(128).save(png := BytesIO(), "PNG")
        return b64encode(png.getvalue()).decode()

    def _gray(self, pixels: Pixels) -> Any:
        return self._color.crop(pixels).convert("L")


def _share_below(shade: int, image: Any) -> float:
    counts = image.histogram()
    return float(sum(counts[: shade + 1]) / max(sum(counts), 1))
