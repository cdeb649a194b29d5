"""The text of a PDF's pages, read in a child process: a small page can unpack to gigabytes."""

import json
import subprocess
import sys
from collections.abc import Iterator
from io import BytesIO
from tempfile import TemporaryFile
from typing import Any

from common.caps import IMPORT_ROOT, cap_this_process
from common.documents.scans import read_scan

MAX_MEMORY = 1024 * 2**20
# Tesseract's time is counted apart, for each page.
MAX_PROCESSOR_SECONDS = 300

# A page with a picture and fewer characters than this is a scan, at most with a stamp on it.
_SPARSE_PAGE = 200
_SCAN_PIXELS = 2400


def pdf_pages(data: bytes, scans: int | None = None) -> Iterator[str | None]:
    """Each page's text, with None for what cannot be read.

    With `scans`, that many scanned pages go to Tesseract, and each further one adds a None.
    """
    with TemporaryFile() as file:
        file.write(data)
        file.seek(0)
        command = [sys.executable, "-m", __name__, json.dumps(scans)]
        with subprocess.Popen(
            command, stdin=file, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=IMPORT_ROOT
        ) as child:
            try:
                for line in child.stdout or ():
                    yield json.loads(line) if line.endswith(b"\n") else None
                if child.wait():
                    yield None
            finally:
                child.kill()


def _read(scans: int | None) -> Iterator[str | None]:
    import pypdfium2

    for page in pypdfium2.PdfDocument(sys.stdin.buffer):
        text = page.get_textpage().get_text_range()
        # What a page holds decides. A scan may well claim to be tagged.
        pictures = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        if scans is None or len(text.strip()) >= _SPARSE_PAGE or not next(pictures, None):
            yield text
        elif (scans := scans - 1) >= 0:
            yield f"{text}\n{read_scan(_picture_of(page))}"
        else:
            yield from (text, None)
        page.close()


def _picture_of(page: Any) -> bytes:
    scale, image = _SCAN_PIXELS / max(*page.get_size(), 1), BytesIO()
    page.render(scale, grayscale=True).to_pil().save(image, "PPM")
    return image.getvalue()


if __name__ == "__main__":
    cap_this_process(memory=MAX_MEMORY, processor_seconds=MAX_PROCESSOR_SECONDS)
    for piece in _read(json.loads(sys.argv[1])):
        print(json.dumps(piece), flush=True)
