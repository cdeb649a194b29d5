"""The hidden parts of a workbook: rows, columns, comments and embedded files."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from io import BytesIO
from struct import unpack_from
from xml.etree.ElementTree import fromstring, iterparse
from zipfile import ZipFile

from common.documents.concerns import ConcernKind
from common.spreadsheets.limits import MAX_ROWS
from common.spreadsheets.workbooks.compound import COMPOUND_SIGNATURE, CompoundFile
from common.spreadsheets.workbooks.package import Package
from common.spreadsheets.workbooks.xls import records
from common.spreadsheets.workbooks.xls_formulas import read_text
from common.spreadsheets.workbooks.xlsx import sheet_paths

_LAST_COLUMN = 16_384
_XLSX_EXTRAS = {
    ConcernKind.COMMENTS: r"comments?\d*\.xml$",
    # A link to another workbook keeps a copy of the cells that it uses.
    ConcernKind.EMBEDDED: r"embeddings/.|externallinks/.",
    ConcernKind.TRACKED: r"revisions/revisionlog",
}
_BOUND_SHEET, _ROW, _COLUMNS, _NOTE = 0x85, 0x208, 0x7D, 0x1C
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_EXTRAS = {
    "annotation": ConcernKind.COMMENTS,
    "object-ole": ConcernKind.EMBEDDED,
    "cell-content-change": ConcernKind.TRACKED,
}


@dataclass
class HiddenLines:
    """Rows and columns, counted from 1."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)

    def hide(self, row: int, column: int) -> bool:
        return row in self.rows or column in self.columns


@dataclass
class Layout:
    hidden: dict[str, HiddenLines] = field(default_factory=lambda: defaultdict(HiddenLines))
    extras: set[ConcernKind] = field(default_factory=set)


def layout_of(data: bytes) -> Layout:
    """Find what is out of sight in an xlsx, xls or ods workbook."""
    if data.startswith(COMPOUND_SIGNATURE):
        return _xls(CompoundFile(data))
    archive = ZipFile(BytesIO(data))
    package = Package(archive)
    return _xlsx(archive, package) if package.is_xlsx() else _ods(archive)


def _xlsx(original: ZipFile, package: Package) -> Layout:
    layout, names = Layout(), "\n".join(original.namelist()).lower().replace("\\", "/")
    layout.extras = {kind for kind, part in _XLSX_EXTRAS.items() if re.search(part, names, re.M)}
    archive = ZipFile(BytesIO(package.repacked()))
    for name, path in sheet_paths(archive, fromstring(archive.read("xl/workbook.xml"))):
        row = 0
        for _, element in iterparse(archive.open(path)):
            tag, size = element.tag.rpartition("}")[2], element.get("ht") or element.get("width")
            is_hidden = element.get("hidden") in ("1", "true") or size in ("0", "0.0")
            if tag == "row":
                row = int(element.get("r", row + 1))
                layout.hidden[name].rows.update([row] * is_hidden)
                element.clear()
            elif tag == "col" and is_hidden:
                first, last = int(element.get("min", 1)), int(element.get("max", 1))
                layout.hidden[name].columns.update(range(first, min(last, _LAST_COLUMN) + 1))
    return layout


def _xls(file: CompoundFile) -> Layout:
    layout, stream = Layout(), file.read("Workbook")
    if any(name.startswith("MBD") for name in file.streams):
        layout.extras.add(ConcernKind.EMBEDDED)
    if "Revision Log" in file.streams:
        layout.extras.add(ConcernKind.TRACKED)
    for sheet in (body for kind, body in records(stream, 0) if kind == _BOUND_SHEET):
        lines = layout.hidden[read_text(sheet[7:], sheet[6])]
        for kind, body in records(stream, unpack_from("<I", sheet)[0]):
            if kind == _ROW and body[12] & 0x20:
                lines.rows.add(unpack_from("<H", body)[0] + 1)
            elif kind == _COLUMNS and body[8] & 1:
                first, last = unpack_from("<2H", body)
                lines.columns.update(range(first + 1, last + 2))
            elif kind == _NOTE:
                layout.extras.add(ConcernKind.COMMENTS)
    return layout


def _ods(archive: ZipFile) -> Layout:
    layout, lines, counts = Layout(), HiddenLines(), {"row": 0, "column": 0}
    for _, element in iterparse(archive.open("content.xml")):
        tag = element.tag.rpartition("}")[2]
        if tag in _ODS_EXTRAS:
            layout.extras.add(_ODS_EXTRAS[tag])
        elif tag in ("table-row", "table-column"):
            line = tag.removeprefix("table-")
            first, repeats = (
                counts[line] + 1,
                int(element.get(f"{_TABLE}number-{line}s-repeated", 1)),
            )
            counts[line] += repeats
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                hidden = lines.rows if line == "row" else lines.columns
                hidden.update(range(first, first + min(repeats, MAX_ROWS)))
            element.clear()
        elif element.tag == f"{_TABLE}table":
            layout.hidden[element.get(f"{_TABLE}name", "")] = lines
            lines, counts = HiddenLines(), {"row": 0, "column": 0}
    return layout
