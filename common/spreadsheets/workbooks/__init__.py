"""Reads xlsx, xls and ods workbooks, each in a process of its own.

calamine allocates the whole rectangle around a sheet's cells, and aborts the process when it
cannot. A workbook of 5 kB can ask for 3 GB, so it is never opened in the caller's process.
"""

import json
import subprocess
import sys
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from common.caps import IMPORT_ROOT
from common.spreadsheets.grid import Cell, Fault, Line, Percentage, Sheet
from common.spreadsheets.limits import MAX_WORKBOOK_SECONDS, WORKBOOK_TOO_LARGE
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.workbooks.compound import COMPOUND_SIGNATURE

_CELL_TYPES: dict[str, Callable[[str], Cell]] = {
    "text": str,
    "number": Decimal,
    "percent": lambda text: Percentage(Decimal(text)),
    "date": date.fromisoformat,
    "fault": Fault,
}


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06", COMPOUND_SIGNATURE))


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        child = subprocess.run(
            [sys.executable, "-m", f"{__name__}.extraction"],
            input=data,
            capture_output=True,
            cwd=IMPORT_ROOT,
            timeout=MAX_WORKBOOK_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise Unreadable(WORKBOOK_TOO_LARGE) from error
    if child.returncode == 1 and b"MemoryError" not in child.stderr:
        # An uncaught exception is a fault of the installation, and not the file's.
        raise RuntimeError(child.stderr.decode(errors="replace"))
    if child.returncode:
        raise Unreadable(WORKBOOK_TOO_LARGE)
    result = json.loads(child.stdout)
    if "refusal" in result:
        raise Unreadable(result["refusal"])
    return [_sheet(**sheet) for sheet in result["sheets"]]


def _sheet(name: str, hidden: bool, dates_from_1904: bool, cells: list[Any]) -> Sheet:
    rows: dict[int, Line] = {}
    for row, column, kind, text in cells:
        rows.setdefault(row, {})[column] = _CELL_TYPES[kind](text)
    return Sheet(name, rows, hidden, dates_from_1904)
