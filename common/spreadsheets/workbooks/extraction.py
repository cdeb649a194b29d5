"""The child process: a workbook on standard input, its cells as JSON on standard output."""

import io
import json
import sys
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from common.caps import cap_this_process
from common.spreadsheets import limits
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.text import SEND_A_TABLE, one_line
from common.spreadsheets.workbooks.compound import COMPOUND_SIGNATURE, CompoundFile
from common.spreadsheets.workbooks.marks import Marks, Position, SheetMarks
from common.spreadsheets.workbooks.ods import ods_marks
from common.spreadsheets.workbooks.xls import is_encrypted, xls_marks
from common.spreadsheets.workbooks.xlsx import xlsx_marks

_ENCRYPTED = "The workbook is protected by a password. Save a copy without one."
_DAMAGED = "The workbook is damaged or incomplete. Open it in a spreadsheet program and save it."


def main() -> None:
    cap_this_process(
        memory=limits.MAX_WORKBOOK_MEMORY, processor_seconds=limits.MAX_WORKBOOK_SECONDS
    )
    result: dict[str, object]
    try:
        result = {"sheets": _sheets(sys.stdin.buffer.read())}
    except Unreadable as refusal:
        result = {"refusal": str(refusal)}
    except PasswordError:
        result = {"refusal": _ENCRYPTED}
    except MemoryError:
        raise
    except BaseException as error:  # A broken file fails in any way; a Rust panic is no Exception.
        too_large = "limit exceeded" in str(error)
        result = {"refusal": limits.WORKBOOK_TOO_LARGE if too_large else _DAMAGED}
    sys.stdout.write(json.dumps(result))


def _sheets(data: bytes) -> list[dict[str, object]]:
    marks = _compound_marks(data) if data.startswith(COMPOUND_SIGNATURE) else _zip_marks(data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(workbook.sheet_names) > limits.MAX_SHEETS:
        raise Unreadable(
            f"The workbook has more than {limits.MAX_SHEETS} sheets. Delete those not needed."
        )
    sheets: list[dict[str, object]] = []
    row_count = cell_count = 0
    for about in workbook.sheets_metadata:
        cells = dict(_cells(workbook.get_sheet_by_name(about.name), marks.sheets[about.name]))
        row_count += len({row for row, _ in cells})
        cell_count += len(cells)
        if row_count > limits.MAX_ROWS or cell_count > limits.MAX_CELLS:
            raise Unreadable(limits.TOO_MANY_CELLS)
        sheets.append(
            {
                "name": one_line(about.name),
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "dates_from_1904": marks.dates_from_1904,
                "cells": [(*position, *cell) for position, cell in sorted(cells.items())],
            }
        )
    return sheets


def _compound_marks(data: bytes) -> Marks:
    file = CompoundFile(data)
    if "EncryptedPackage" in file.streams:
        raise Unreadable(_ENCRYPTED)
    if "Workbook" not in file.streams:
        raise Unreadable(
            f"The file is an Office document, but no workbook of Excel 97 or later. {SEND_A_TABLE}"
        )
    stream = file.read("Workbook")
    if is_encrypted(stream):
        raise Unreadable(_ENCRYPTED)
    return xls_marks(stream)


def _zip_marks(data: bytes) -> Marks:
    archive = ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        raise Unreadable(
            f"The file unpacks to more than {limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB. "
            "Copy the table alone into a new workbook."
        )
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        return xlsx_marks(archive)
    if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
        if "encrypted-package" in names or b"encryption-" in archive.read("META-INF/manifest.xml"):
            raise Unreadable(_ENCRYPTED)
        return ods_marks(archive)
    known = {"word/document.xml": "a Word document", "xl/workbook.bin": "an xlsb workbook"}
    what = next((known[name] for name in names if name in known), "a zip archive, not a workbook")
    raise Unreadable(f"The file is {what}. {SEND_A_TABLE}")


def _cells(sheet: CalamineSheet, marks: SheetMarks) -> Iterator[tuple[Position, tuple[str, str]]]:
    top, left = sheet.start or (0, 0)
    for row, values in enumerate(sheet.to_python(skip_empty_area=True), top + 1):
        for column, value in enumerate(values, left + 1):
            if value != "" and (cell := _cell(value, (row, column) in marks.percents))[1]:
                yield (row, column), cell
    for position, error in marks.faults.items():
        yield position, ("fault", one_line(error))


def _cell(value: object, is_percent: bool) -> tuple[str, str]:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A spreadsheet keeps fifteen digits; the rest of a float is noise.
        number = Decimal(f"{value:.15g}")
        if number.is_finite():
            return ("percent", f"{number.scaleb(2):f}") if is_percent else ("number", str(number))
    if isinstance(value, date):
        return "date", (value.date() if isinstance(value, datetime) else value).isoformat()
    return "text", one_line(str(value))


if __name__ == "__main__":
    main()
