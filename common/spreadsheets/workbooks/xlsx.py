"""Finds the percent cells, errors and uncalculated formulas of an xlsx workbook."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from common.spreadsheets.grid import column_number
from common.spreadsheets.workbooks.marks import Marks, Position, is_percent_format

_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


def xlsx_marks(archive: ZipFile) -> Marks:
    workbook = fromstring(archive.read("xl/workbook.xml"))
    marks = Marks(dates_from_1904=_is_set(workbook, "workbookPr", "date1904"))
    percent_styles = _percent_styles(archive)
    formulas: list[tuple[str, Position]] = []
    any_result = False
    for name, path in _sheet_paths(archive, workbook):
        sheet = marks.sheets[name]
        for position, cell in _cells(archive, path):
            value = cell.findtext("{*}v")
            if cell.get("t") == "e":
                sheet.faults[position] = value or "#VALUE!"
            elif value and int(cell.get("s", 0)) in percent_styles:
                sheet.percents.add(position)
            if cell.find("{*}f") is None:
                continue
            formulas.append((name, position))
            any_result |= value not in (None, "", "0")
            if not value and cell.get("t") not in ("str", "inlineStr", "e"):
                sheet.faults[position] = ""
    # Some libraries store 0 for every formula, and ask the program that opens it to calculate.
    if not any_result and _is_set(workbook, "calcPr", "fullCalcOnLoad"):
        for name, position in formulas:
            marks.sheets[name].faults[position] = ""
    return marks


def _is_set(workbook: Element, tag: str, flag: str) -> bool:
    return any(each.get(flag) in ("1", "true") for each in workbook.iterfind(f"{{*}}{tag}"))


def _percent_styles(archive: ZipFile) -> set[int]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {
        int(each.attrib["numFmtId"]): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        index
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if is_percent_format(int(style.get("numFmtId", 0)), codes)
    }


def _sheet_paths(archive: ZipFile, workbook: Element) -> Iterator[tuple[str, str]]:
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.attrib["Target"] for link in links}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if link in targets:
            yield sheet.attrib["name"], "xl/" + targets[link].lstrip("/").removeprefix("xl/")


def _cells(archive: ZipFile, path: str) -> Iterator[tuple[Position, Element]]:
    """A row or cell that gives no position follows the one before it."""
    row = 0
    with archive.open(path) as stream:
        for _, element in iterparse(stream):
            if element.tag.endswith("}row"):
                row, column = int(element.get("r", row + 1)), 0
                for cell in element.iterfind("{*}c"):
                    if reference := _REFERENCE.fullmatch(cell.get("r", "").upper()):
                        row, column = int(reference[2]), column_number(reference[1])
                    else:
                        column += 1
                    yield (row, column), cell
                element.clear()
