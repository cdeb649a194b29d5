"""Turns the bytes of a text file into text."""

import codecs
import re
from contextlib import suppress

from common.spreadsheets.problems import Place, Unreadable
from common.spreadsheets.review import Review
from common.spreadsheets.text import SEND_A_TABLE

# The name of the handler that reads bytes foreign to an encoding as Windows-1252.
STRAYS_AS_WINDOWS = "strays-as-windows-1252"

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# What Excel's three kinds of CSV are written in, the likeliest first.
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# What a wrong code page makes of an accented letter: a sign or a capital after a small letter.
_ODD_IN_A_WORD = re.compile(r"[a-z][À-ÖØ-ÞŠŽŒŸ]|[A-Za-z][^\w\s\x00-\x7f’–—][a-z]")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
# Western words never have this many different accented letters in a row.
_OTHER_SCRIPT = re.compile(rb"([\x80-\x9f\xa1-\xff])(?!\1)[\x80-\x9f\xa1-\xff]{3}")
_MESSY = 0.5
_SAMPLE = 4096
_BINARY_SHARE = 0.05


def decode(data: bytes, review: Review) -> str:
    """Decode a text file, detecting its encoding. Raises `Unreadable`."""
    encoding = encoding_of(data, review)
    is_marked = _marked(data) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding, "strict" if is_marked else STRAYS_AS_WINDOWS)
    except UnicodeDecodeError as error:
        raise Unreadable(
            f"The file begins as {encoding.upper().removesuffix('-SIG')} text, but is damaged "
            f"at byte {error.start:,}. Save it again as CSV UTF-8."
        ) from error
    _refuse_binary(text)
    return text


def encoding_of(data: bytes, review: Review) -> str:
    if encoding := _marked(data) or _unmarked_utf16(data):
        return encoding
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays:
        return "utf-8"
    _refuse_binary(data[:_SAMPLE].decode("latin-1"))
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * strays:
        review.note(
            "The file is in UTF-8 except for a few characters, which were read as Windows-1252."
        )
        return "utf-8"
    if foreign := _OTHER_SCRIPT.search(data):
        raise Unreadable(
            "The text is in neither UTF-8 nor a Western code page. Save the file as CSV UTF-8.",
            Place(row=len(data[: foreign.end()].splitlines())),
        )
    encoding = _code_page(data)
    review.note(f"The file is not in UTF-8, and was read as {_CODE_PAGES[encoding]}.")
    return encoding


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(STRAYS_AS_WINDOWS, _as_windows)


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Latin text in UTF-16 has a zero in every other byte."""
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > 0.8 * len(high) and low.count(0) < 0.2 * len(low):
            return encoding
    return None


def _refuse_binary(text: str) -> None:
    sample = text[:_SAMPLE].rstrip("\0") or text[:_SAMPLE]
    if len(_CONTROLS.findall(sample)) > max(3, _BINARY_SHARE * len(sample)):
        raise Unreadable(f"The file contains binary data, not a table. {SEND_A_TABLE}")


def _code_page(data: bytes) -> str:
    # Imported late: it is slow to load, and most files are in UTF-8.
    from charset_normalizer.md import mess_ratio

    # Only lines with a byte outside ASCII can tell code pages apart.
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    mess: dict[str, float] = {}
    for encoding in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            text = sample.decode(encoding)
            mess[encoding] = len(_ODD_IN_A_WORD.findall(text)) + (mess_ratio(text) > _MESSY)
    return min(mess, key=mess.__getitem__)
