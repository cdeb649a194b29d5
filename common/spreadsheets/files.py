"""Identifies a file's format from its content, and opens it."""

import re

from common.spreadsheets.decoding import decode
from common.spreadsheets.delimited import read_delimited
from common.spreadsheets.grid import Sheet
from common.spreadsheets.headings import Headings
from common.spreadsheets.limits import MAX_BYTES, MEGABYTE
from common.spreadsheets.markup import MARKUP, read_markup
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.review import Review
from common.spreadsheets.text import SEND_A_TABLE
from common.spreadsheets.workbooks import is_workbook, read_workbook

_OTHER_FORMATS = {
    rb"\s*%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": "an image",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "a compressed archive",
    rb"\{\\rtf": "a word-processor document",
    rb'(\xef\xbb\xbf)?[\s\[]*\{\s*"': "JSON",
}


def open_sheets(data: bytes, headings: Headings, review: Review) -> list[Sheet]:
    """Open a file, and return its sheets that are not empty. Raises `Unreadable`."""
    if len(data) > MAX_BYTES:
        raise Unreadable(
            f"The file is larger than the limit of {MAX_BYTES // MEGABYTE} MB. "
            "Save only the table in a new file."
        )
    refuse_other_formats(data)
    if is_workbook(data):
        sheets = read_workbook(data, with_times=headings.spec.has_times)
    else:
        text = decode(data, review).replace("\0", "")
        sheets = [read_markup(text) if MARKUP.match(text) else read_delimited(text, headings)]
    if filled := [sheet for sheet in sheets if sheet.rows]:
        return filled
    raise Unreadable("The file is empty. Check that it is the right file and that it was saved.")


def refuse_other_formats(data: bytes) -> None:
    for signature, name in _OTHER_FORMATS.items():
        if re.match(signature, data):
            raise Unreadable(f"The file is {name}, not a spreadsheet. {SEND_A_TABLE}")


def is_delimited(beginning: bytes) -> bool:
    """Whether a file that begins so can be read a line at a time."""
    text = beginning.replace(b"\0", b"").decode("ascii", "ignore")
    return not is_workbook(beginning) and not MARKUP.match(text)
