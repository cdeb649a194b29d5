"""Cutting an existing tariff into sheets, from text or from the pages of a PDF."""

import re
from dataclasses import replace

from common.documents.pdf_pages import pdf_pages
from common.record.models import StoredFile
from common.refusals import Refused
from common.wording import counted
from tariffs.loading import MAX_SHEETS, Page
from tariffs.prose import MAX_CHARACTERS, literal

_SHEET_BREAK = re.compile(r"^={3,}[ \t]*$|\f", re.MULTILINE)
_UNPRINTABLE = re.compile(r"[\0-\t\ud800-\udfff\ufffe]")


def pages_of_text(text: str) -> list[Page]:
    """Split text into sheets at each line of `===` and at each form feed."""
    parts = _SHEET_BREAK.split(text.replace("\r\n", "\n").replace("\0", ""))
    return [Page(part.strip()) for part in parts if part.strip()]


def pages_of_pdf(file: StoredFile) -> list[Page]:
    """Make a sheet of each page of a PDF, with its text for searching and later revision."""
    pages = []
    for number, read in enumerate(pdf_pages(file.read())):
        if read is None:
            fault = (
                f"Page {number + 1} of the PDF cannot be read. Save a new copy of the PDF and "
                "upload that."
            )
            raise Refused(fault, field="file")
        if number == MAX_SHEETS:
            raise Refused(f"Load at most {MAX_SHEETS:,} pages at a time.", field="file")
        lines = _UNPRINTABLE.sub(" ", read).splitlines()
        text = "\n".join(map(literal, lines)).strip()
        pages.append(Page(text[:MAX_CHARACTERS], scan=file, scan_page=number))
    return pages


def numbered(pages: list[Page], numbers: str) -> list[Page]:
    """Assign a line of `numbers` to each page. If it is blank, the pages stay unnumbered."""
    lines = [line for line in numbers.splitlines() if line.strip()]
    if lines and len(lines) != len(pages):
        words = f"There are {counted(len(pages), 'sheet')} and {counted(len(lines), 'number')}."
        raise Refused(f"{words} Give one number for each sheet.", field="numbers")
    return [replace(page, number=n) for page, n in zip(pages, lines, strict=False)] or pages
