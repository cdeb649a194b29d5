"""The 2017 ledger, and ways to save and read changed copies of it."""

import csv
import io
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from common.spreadsheets import TableError
from ratemaking.aca.tables import read_ledger
from ratemaking.steps import Given

ROOT = Path(__file__).parents[2]
FILES = Path(__file__).parent / "files"
CLEAN = (ROOT / "demo/cases/aca-2017/ledger.csv").read_bytes()
DIVISIONS = ["Jellico", "Byrdstown/Fentress"]


def ledger_rows():
    return list(csv.reader(io.StringIO(CLEAN.decode())))


def typed_rows():
    headings, *rows = ledger_rows()
    return [headings] + [
        [division, date.fromisoformat(f"{month}-01"), *(float(x) if x else None for x in figures)]
        for division, month, *figures in rows
    ]


def as_csv(rows, separator=",", encoding="utf-8"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(sheets, change=lambda workbook: None):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(workbook)
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def values(data, divisions=DIVISIONS, answers=None):
    """A ledger without the places that its figures came from."""
    return [
        (account.division, [v.value if isinstance(v, Given) else v for v in vars(month).values()])
        for account in read_ledger(data, "ledger", divisions, answers).accounts
        for month in account.months
    ]


def refusal(read, data, *args, **options):
    with pytest.raises(TableError) as caught:
        read(data, "upload", *args, **options)
    return caught.value
