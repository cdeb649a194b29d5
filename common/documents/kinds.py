"""The identification of a file's type from its content, and the check that it can be opened."""

import lzma
import struct
import zipfile
import zlib
from typing import IO, BinaryIO, cast

from common.pdf.rendering import PDF as PDF

MAX_PAGES = 5_000
MAX_UNPACKED_BYTES = 1024 * 2**20

DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
ODT = "application/vnd.oasis.opendocument.text"
ODS = "application/vnd.oasis.opendocument.spreadsheet"
DOC = "application/msword"
XLS = "application/vnd.ms-excel"
RTF = "application/rtf"
TEXT = "text/plain"
IMAGES = {
    b"\x89PNG": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
    b"II*\0": "image/tiff",
    b"MM\0*": "image/tiff",
}
# The module of `common.documents.readers` that reads each kind.
READERS = {
    PDF: "pdf",
    DOCX: "docx",
    ODT: "odt",
    DOC: "doc",
    RTF: "rtf",
    TEXT: "plain",
    **dict.fromkeys((XLSX, XLS, ODS), "workbook"),
    **dict.fromkeys(IMAGES.values(), "image"),
}

_COMPOUND = b"\xd0\xcf\x11\xe0"
_HEAD = 4096
_ACCEPTED = "Send a PDF, a Word or spreadsheet file, plain text or a scanned image."
_LOCKED = "requires a password to open. Save a copy without one."
# The zipfile module lets the errors of seeking, decoding and unpacking through as they are.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_PARTS_TRIED = 1_000


class Unusable(Exception):
    """A file cannot be filed. The message completes a sentence that begins with its name."""


def media_type_of(file: IO[bytes], name: str = "") -> str:
    """Identify a file's media type from its content, or raise `Unusable`."""
    file.seek(0)
    head = file.read(_HEAD)
    file.seek(0)
    if not head:
        raise Unusable("is empty.")
    if head.startswith(b"PK"):
        return _zipped(file)
    if head.startswith(_COMPOUND):
        return _compound(file)
    if b"%PDF-" in head[:1024]:
        return _pdf(file)
    if image := next((kind for mark, kind in IMAGES.items() if head.startswith(mark)), None):
        return image
    if name.lower().endswith(".pdf"):
        raise Unusable("has a PDF file name but is not a PDF. Save or print it as a PDF again.")
    if head.startswith(b"{\\rtf"):
        return RTF
    if _is_text(head):
        return TEXT
    raise Unusable(f"is a type of file that cannot be filed. {_ACCEPTED}")


def has_pages(media_type: str) -> bool:
    """Tell whether a kind of file has fixed pages, which can be cited and shown as pictures."""
    return media_type == PDF or media_type in IMAGES.values()


def _pdf(file: IO[bytes]) -> str:
    import pikepdf  # Slow to load, and few requests need it.

    try:
        # A PDF with only an owner password opens with none, as it does for any reader.
        with pikepdf.open(cast(BinaryIO, file), inherit_page_attributes=False) as pdf:
            pages = len(pdf.pages)
    except pikepdf.PasswordError:
        raise Unusable(_LOCKED) from None
    except (pikepdf.PdfError, RuntimeError):
        raise Unusable("is a damaged PDF. Save or print it again.") from None
    if not 0 < pages <= MAX_PAGES:
        raise Unusable(f"has {pages:,} pages. A PDF must have from 1 to {MAX_PAGES:,}.")
    return PDF


def _zipped(file: IO[bytes]) -> str:
    try:
        with zipfile.ZipFile(file) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise Unusable("unpacks to more than the limit of 1 GB.")
            for member in archive.infolist()[:_PARTS_TRIED]:
                archive.open(member).close()  # This fails if the part is not where it is listed.
            names = set(archive.namelist())
            declared = archive.open("mimetype").read(100) if "mimetype" in names else b""
            manifest = "META-INF/manifest.xml"
            if manifest in names and b"encryption-data" in archive.open(manifest).read(2**20):
                raise Unusable(_LOCKED)
    except _DAMAGE:
        raise Unusable("is damaged. Save it again.") from None
    if (kind := declared.decode("latin-1")) in (ODT, ODS):
        return kind
    for folder, kind in (("word/", DOCX), ("xl/", XLSX)):
        if any(name.startswith(folder) for name in names):
            return kind
    raise Unusable(f"is an archive or another file that cannot be filed. {_ACCEPTED}")


def _compound(file: IO[bytes]) -> str:
    """An older Office file names its streams in UTF-16."""
    content = file.read()
    streams = {"EncryptedPackage": "", "WordDocument": DOC, "Workbook": XLS}
    for stream, kind in streams.items():
        if stream.encode("utf-16-le") in content:
            if not kind:
                raise Unusable(_LOCKED)
            return kind
    raise Unusable(f"is a type of file that cannot be filed. {_ACCEPTED}")


def _is_text(head: bytes) -> bool:
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return True
    halves = sorted((head[0::2], head[1::2]), key=lambda half: half.count(0))
    is_unmarked_utf16 = halves[1].count(0) > 0.8 * len(halves[1]) and 0 not in halves[0]
    controls = sum(byte < 9 or 14 <= byte < 26 for byte in head)
    return is_unmarked_utf16 or controls <= len(head) // 50
