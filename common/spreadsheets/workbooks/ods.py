"""Finds the percent cells, errors and uncalculated formulas of an ods workbook."""

from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from common.spreadsheets.workbooks.marks import Marks, SheetMarks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def ods_marks(archive: ZipFile) -> Marks:
    marks = Marks()
    sheet, row = SheetMarks(), 1
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                _mark_row(element, rows, sheet)
                row = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}table":
                marks.sheets[element.get(f"{_TABLE}name", "")] = sheet
                sheet, row = SheetMarks(), 1
            elif element.tag == f"{_TABLE}null-date":
                marks.dates_from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
    return marks


def _mark_row(cells: Element, rows: range, sheet: SheetMarks) -> None:
    column = 1
    for cell in cells:
        columns = range(column, column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        column = columns.stop
        kind = cell.get(f"{_CALC}value-type") or cell.get(f"{_OFFICE}value-type")
        if kind == "percentage":
            sheet.percents.update(product(rows, columns))
        elif kind == "error":
            error = "".join(cell.itertext()).strip() or "#VALUE!"
            sheet.faults.update(dict.fromkeys(product(rows, columns), error))
        elif kind is None and cell.get(f"{_TABLE}formula") and not len(cell):
            sheet.faults.update(dict.fromkeys(product(rows, columns), ""))
