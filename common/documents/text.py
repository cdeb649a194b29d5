"""The words of a file, for searching. The work is bounded, whatever the file."""

import csv
import html
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from io import BytesIO
from itertools import chain, islice

from common.documents import kinds
from common.documents.pdf_pages import pdf_pages
from common.documents.scans import can_read_scans, read_scan
from common.pdf.rendering import PDF
from common.spreadsheets import Review
from common.spreadsheets.decoding import decode
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.workbooks import read_workbook

MAX_CHARACTERS = 5_000_000
MAX_SCANNED_PAGES = 300

_LARGEST_PART = 50 * 2**20
_TABLE_SAMPLE = 10
_WORD_PARTS = re.compile(r"word/(document|footnotes|endnotes|header|footer)\d*\.xml|content\.xml")
_XML_BREAK = re.compile(r"</(?:\w+:)?[ph]>|<(?:\w+:)?(?:tab|br|cr|s|line-break)\b[^<>]*>")
_RTF_GROUP = re.compile(r"\{\\(?:\*|pict|fonttbl|colortbl|stylesheet)[^{}]*(?:\{[^{}]*\}[^{}]*)*\}")


@dataclass
class Extract:
    text: str = ""
    # Some of the file could not be read: a scan with no Tesseract, or more than the limits allow.
    partial: bool = False


def extract_text(data: bytes, media_type: str) -> Extract:
    extract, pieces, length = Extract(), [], 0
    try:
        for piece in _READERS.get(media_type, _image)(data):
            extract.partial |= piece is None
            pieces.append(piece or "")
            length += len(pieces[-1])
            if length > MAX_CHARACTERS:
                extract.partial = True
                break
    except (Unreadable, zipfile.BadZipFile):
        extract.partial = True
    extract.text = _clean(" ".join(pieces)[:MAX_CHARACTERS])
    return extract


def _clean(text: str) -> str:
    # PDFium marks a hyphen at a line's end with U+FFFE or U+0002.
    joined = re.sub(r"[\ufffe\x02\xad](?:\r?\n)?", "", text)
    visible = re.sub(r"[\x00-\x1f\x7f\ud800-\udfff\uffff]", " ", joined)
    return " ".join(unicodedata.normalize("NFC", visible).split())


# Each reader yields pieces of text, and None for a piece that it cannot read.


def _pdf(data: bytes) -> Iterator[str | None]:
    return pdf_pages(data, MAX_SCANNED_PAGES if can_read_scans() else 0)


def _image(data: bytes) -> Iterator[str | None]:
    is_image = data.startswith(tuple(kinds.IMAGES))
    yield read_scan(data) if is_image and can_read_scans() else None


def _zipped_document(data: bytes) -> Iterator[str | None]:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        for name in filter(_WORD_PARTS.fullmatch, archive.namelist()):
            xml = archive.open(name).read(_LARGEST_PART).decode(errors="replace")
            yield html.unescape(re.sub(r"<[^<>]*>", "", _XML_BREAK.sub(" ", xml)))


def _old_word_document(data: bytes) -> Iterator[str | None]:
    """The format keeps its text in plain runs, of either UTF-16 or Windows-1252."""
    for run in re.findall(rb"(?:[\x20-\x7e\xa0-\xff\r\t]\0|[\x13-\x1d]\x20){8,}", data):
        yield run.decode("utf-16-le")
    for run in re.findall(rb"[\x20-\x7e\x91-\x97\xc0-\xfe\r\t]{12,}", data):
        yield run.decode("cp1252")


def _rich_text(data: bytes) -> Iterator[str | None]:
    text = _RTF_GROUP.sub("", data[:_LARGEST_PART].decode("latin-1"))
    text = re.sub(r"\\'([0-9a-f]{2})", lambda code: chr(int(code[1], 16)), text)
    text = re.sub(r"\\(?:par|line|tab|cell)\b", " ", text)
    yield re.sub(r"\\[a-z]+-?\d* ?|[{}\r\n]", "", text)


def _workbook(data: bytes) -> Iterator[str | None]:
    for sheet in read_workbook(data):
        yield sheet.name
        for row in sheet.rows.values():
            yield " ".join(f"{c:f}" if isinstance(c, Decimal) else str(c) for c in row.values())


def _plain(data: bytes) -> Iterator[str | None]:
    text = decode(data[: 4 * MAX_CHARACTERS], Review(""))
    # In a table, a comma parts two cells, and must not join two numbers into one figure.
    for separator in ",;":
        with suppress(csv.Error):
            rows = csv.reader(text.splitlines(), delimiter=separator)
            first = list(islice(filter(None, rows), _TABLE_SAMPLE))
            widths = [len(row) for row in first[len(first) // 2 :]]
            if len(first) > 1 and min(widths) == max(widths) > 2:
                text = " ".join(" ".join(row) for row in chain(first, rows))
                break
    yield text


_READERS: dict[str, Callable[[bytes], Iterator[str | None]]] = {
    PDF: _pdf,
    kinds.DOCX: _zipped_document,
    kinds.ODT: _zipped_document,
    kinds.DOC: _old_word_document,
    kinds.RTF: _rich_text,
    kinds.XLSX: _workbook,
    kinds.XLS: _workbook,
    kinds.ODS: _workbook,
    kinds.TEXT: _plain,
}
