"""Finds the percent cells and errors of an xls workbook, from Excel 97 on ([MS-XLS])."""

from collections.abc import Iterator
from struct import unpack_from

from common.spreadsheets.workbooks.marks import Marks, SheetMarks, is_percent_format

_BOF, _EOF, _DATE_1904, _BOUND_SHEET, _FORMAT, _XF = 0x809, 0x0A, 0x22, 0x85, 0x41E, 0xE0
_NUMBER, _RK, _MULTIPLE_RK, _FORMULA, _BOOL_OR_ERROR = 0x203, 0x27E, 0xBD, 0x06, 0x205
_FILE_PASS = 0x2F
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def is_encrypted(stream: bytes) -> bool:
    return any(kind == _FILE_PASS for kind, _ in _records(stream, 0))


def xls_marks(stream: bytes) -> Marks:
    marks = Marks()
    codes: dict[int, str] = {}
    styles: list[int] = []
    starts: dict[str, int] = {}
    for kind, body in _records(stream, 0):
        if kind == _DATE_1904:
            marks.dates_from_1904 = bool(body[0])
        elif kind == _FORMAT:
            number, length = unpack_from("<2H", body)
            codes[number] = _text(body[4:], length)
        elif kind == _XF:
            styles.append(unpack_from("<H", body, 2)[0])
        elif kind == _BOUND_SHEET:
            starts[_text(body[7:], body[6])] = unpack_from("<I", body)[0]
    percent_styles = {n for n, number in enumerate(styles) if is_percent_format(number, codes)}
    for name, start in starts.items():
        for kind, body in _records(stream, start):
            if kind in (_NUMBER, _RK, _MULTIPLE_RK, _FORMULA, _BOOL_OR_ERROR):
                _mark_cells(kind, body, percent_styles, marks.sheets[name])
    return marks


def _mark_cells(kind: int, body: bytes, percent_styles: set[int], sheet: SheetMarks) -> None:
    row, column = (index + 1 for index in unpack_from("<2H", body))
    if kind == _BOOL_OR_ERROR and body[7]:
        sheet.faults[row, column] = _ERRORS.get(body[6], "#N/A")
    elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
        sheet.faults[row, column] = _ERRORS.get(body[8], "#N/A")
    else:
        # Each cell of a run is a style and a number, in six bytes.
        count = (len(body) - 6) // 6 if kind == _MULTIPLE_RK else 1
        for offset in range(count):
            if unpack_from("<H", body, 4 + 6 * offset)[0] in percent_styles:
                sheet.percents.add((row, column + offset))


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the substream that begins at `at`, without those of charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = unpack_from("<2H", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _text(data: bytes, length: int) -> str:
    if data[0] & 1:
        return data[1 : 1 + 2 * length].decode("utf-16-le", "replace")
    return data[1 : 1 + length].decode("latin-1")
