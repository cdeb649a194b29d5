"""Reading a picture of a page with Tesseract, where it is installed."""

import os
import shutil
import subprocess
from collections.abc import Iterable
from io import BytesIO
from typing import Any

from common.documents.concerns import Word

SCAN_PIXELS = 2400
# In place of a number of pages, where Tesseract is not installed.
NO_PROGRAM = -1
# Each completes the words "Page 3 was not read, because".
NOT_YET = "scans were left for later"
_NO_TESSERACT = "this site has no OCR software"
_FAILED = "OCR failed"
_TOO_MANY = "the file has more scanned pages than the site reads"

_SECONDS_A_PAGE = 120
# Mode 1 turns a page upright. The table gives each word's place.
_COMMAND = ["tesseract", "stdin", "stdout", "--psm", "1", "-c", "tessedit_create_tsv=1"]


class NotScanned(Exception):
    """The message says why a scanned page was not read."""


class Scanner:
    """Reads up to a number of one file's scanned pages."""

    def __init__(self, pages: int) -> None:
        self._pages, self._read = pages, 0

    def take_turn(self) -> None:
        """Raise NotScanned if there is no point in making a picture of another page."""
        if self._pages == NO_PROGRAM:
            raise NotScanned(_NO_TESSERACT)
        if self._read >= self._pages:
            raise NotScanned(_TOO_MANY if self._pages else NOT_YET)
        self._read += 1

    def words_in(self, picture: Any) -> list[Word]:
        """Return the words in one of Pillow's images. Raises NotScanned."""
        picture.convert("L").save(image := BytesIO(), "PPM")
        return _words(image.getvalue())


def can_read_scans() -> bool:
    return shutil.which("tesseract") is not None


def read_scan(image: bytes) -> str:
    """Return the words in an image. One that Tesseract cannot read has none."""
    try:
        return text_of(_words(image))
    except NotScanned:
        return ""


def text_of(words: Iterable[Word]) -> str:
    return "".join(word[0] for word in words)


def _words(image: bytes) -> list[Word]:
    try:
        done = subprocess.run(
            _COMMAND,
            input=image,
            capture_output=True,
            timeout=_SECONDS_A_PAGE,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            check=True,
        )
    except (subprocess.SubprocessError, OSError):
        raise NotScanned(_FAILED) from None
    rows = [line.split("\t") for line in done.stdout.decode(errors="replace").splitlines()]
    rows = [row for row in rows if len(row) == 12]
    if not (page := next((row for row in rows if row[0] == "1"), None)):
        raise NotScanned(_FAILED)
    across, down = max(int(page[8]), 1), max(int(page[9]), 1)
    words: list[Word] = []
    rows = [row for row in rows if row[0] == "5" and row[11].strip()]
    for row, following in zip(rows, [*rows[1:], page], strict=False):
        # The columns after the first number the page, the block, the paragraph and the line.
        gap = " " if row[1:5] == following[1:5] else "\n"
        gap += "\n" * (row[1:4] != following[1:4])
        left, top, width, height = map(int, row[6:10])
        shares = (left / across, top / down, width / across, height / down)
        words.append((row[11] + gap, [round(share, 4) for share in shares]))
    return words
