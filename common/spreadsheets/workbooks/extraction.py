"""The child process: a workbook on standard input, its cells as JSON on standard output.

It writes a line with the cells, and then, if there are formulas, a line for each stage of their
review. The last whole line stands, so a crash in recalculation loses nothing that came before it.
"""

import io
import json
import signal
import sys
from collections.abc import Iterator
from datetime import date, datetime, time
from decimal import Decimal
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from common.caps import cap_this_process
from common.spreadsheets import limits
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.text import SEND_A_TABLE, one_line
from common.spreadsheets.workbooks.compound import COMPOUND_SIGNATURE, CompoundFile
from common.spreadsheets.workbooks.marks import Marks, Position, SheetMarks, Stored
from common.spreadsheets.workbooks.ods import ods_marks
from common.spreadsheets.workbooks.package import Package
from common.spreadsheets.workbooks.xls import is_encrypted, xls_marks
from common.spreadsheets.workbooks.xlsx import xlsx_marks

_ENCRYPTED = "The workbook is protected by a password. Save a copy without one."
_DAMAGED = "The workbook is damaged or incomplete. Open it in a spreadsheet program and save it."
_NOT_RECALCULATED = (
    "The formulas on this sheet could not be recalculated, because the workbook is too large or "
    "too complex. Their stored results were read without being confirmed."
)


def main() -> None:
    cap_this_process(
        memory=limits.MAX_WORKBOOK_MEMORY, processor_seconds=limits.MAX_WORKBOOK_SECONDS
    )
    try:
        sheets, marks, stored = read_sheets(sys.stdin.buffer.read())
    except Unreadable as refusal:
        _send({"refusal": str(refusal)})
    except PasswordError:
        _send({"refusal": _ENCRYPTED})
    except MemoryError:
        raise
    except BaseException as error:  # A broken file fails in any way; a Rust panic is no Exception.
        too_large = "limit exceeded" in str(error)
        _send({"refusal": limits.WORKBOOK_TOO_LARGE if too_large else _DAMAGED})
    else:
        _send({"sheets": sheets})
        if any(sheet.formulas for sheet in marks.sheets.values()):
            _review_formulas(marks, stored)


def _review_formulas(marks: Marks, stored: dict[str, Stored]) -> None:
    # Most workbooks have no formulas, and need not wait for this import.
    from common.spreadsheets.workbooks.formulas.review import reviews

    if hasattr(signal, "alarm"):
        # With no handler, the signal ends the process even inside the library's own code.
        signal.alarm(limits.MAX_RECALCULATION_SECONDS)
    for review in reviews(marks, stored):
        _send({"review": review})


def _send(message: dict[str, object]) -> None:
    print(json.dumps(message), flush=True)


def read_sheets(data: bytes) -> tuple[list[dict[str, object]], Marks, dict[str, Stored]]:
    if data.startswith(COMPOUND_SIGNATURE):
        marks = _compound_marks(data)
    else:
        data, marks = _unzipped(data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(workbook.sheet_names) > limits.MAX_SHEETS:
        raise Unreadable(
            f"The workbook has more than {limits.MAX_SHEETS} sheets. Delete the ones that are not "
            "needed."
        )
    sheets: list[dict[str, object]] = []
    stored: dict[str, Stored] = {}
    row_count = cell_count = 0
    for about in workbook.sheets_metadata:
        sheet = marks.sheets[about.name]
        values = stored[about.name] = _values(workbook.get_sheet_by_name(about.name))
        cells = dict(_cells(values, sheet))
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
                "review": _unreviewed(values, sheet, marks.asks_for_calculation),
            }
        )
    return sheets, marks, stored


def _unreviewed(values: Stored, sheet: SheetMarks, asks_for_calculation: bool) -> dict[str, object]:
    """Returns the review that stands for a sheet if its recalculation never finishes."""
    zeros = [at for at in sheet.formulas if asks_for_calculation and values.get(at) == 0]
    return {
        "cells": [(*at, "fault", "") for at in zeros],
        "leads": [(*min(sheet.formulas), _NOT_RECALCULATED)] if sheet.formulas else [],
    }


def _compound_marks(data: bytes) -> Marks:
    file = CompoundFile(data)
    if "EncryptedPackage" in file.streams:
        raise Unreadable(_ENCRYPTED)
    if "Workbook" not in file.streams:
        raise Unreadable(
            "The file is an Office document, but not a workbook from Excel 97 or later. "
            f"{SEND_A_TABLE}"
        )
    stream = file.read("Workbook")
    if is_encrypted(stream):
        raise Unreadable(_ENCRYPTED)
    return xls_marks(stream)


def _unzipped(data: bytes) -> tuple[bytes, Marks]:
    """Returns the workbook in a form that calamine reads, with its marks."""
    archive = ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        raise Unreadable(
            f"The file unpacks to more than {limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB. "
            "Copy only the table into a new workbook."
        )
    names = archive.namelist()
    package = Package(archive)
    if package.is_xlsx():
        data = package.repacked()
        return data, xlsx_marks(ZipFile(io.BytesIO(data)))
    if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
        if "encrypted-package" in names or b"encryption-" in archive.read("META-INF/manifest.xml"):
            raise Unreadable(_ENCRYPTED)
        return data, ods_marks(archive)
    known = {"word/document.xml": "a Word document", "xl/workbook.bin": "an xlsb workbook"}
    what = next((known[name] for name in known if name in package), "a zip archive, not a workbook")
    raise Unreadable(f"The file is {what}. {SEND_A_TABLE}")


def _values(sheet: CalamineSheet) -> Stored:
    top, left = sheet.start or (0, 0)
    return {
        (row, column): value
        for row, values in enumerate(sheet.to_python(skip_empty_area=True), top + 1)
        for column, value in enumerate(values, left + 1)
        if value != ""
    }


def _cells(values: Stored, marks: SheetMarks) -> Iterator[tuple[Position, tuple[str, str]]]:
    for position, value in values.items():
        if (cell := _cell(value, position in marks.percents))[1]:
            yield position, cell
    for position, error in marks.faults.items():
        yield position, ("fault", one_line(error))


def _cell(value: object, is_percent: bool) -> tuple[str, str]:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A spreadsheet keeps fifteen digits; the rest of a float is noise.
        number = Decimal(f"{value:.15g}")
        if number.is_finite():
            return ("percent", f"{number.scaleb(2):f}") if is_percent else ("number", str(number))
    if isinstance(value, datetime) and value.time() != time():
        return "moment", value.isoformat(" ")
    if isinstance(value, date):
        return "date", (value.date() if isinstance(value, datetime) else value).isoformat()
    return "text", one_line(str(value))


if __name__ == "__main__":
    main()
