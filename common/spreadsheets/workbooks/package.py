"""Repacks an xlsx workbook the way Excel lays one out, which is the only way calamine knows.

Part names ignore case, and relationships say where each part is (ECMA-376, part 2). Some programs
also write backslashes, empty attributes or UTF-16, and Excel opens their files all the same.
"""

import io
import posixpath
import re
from urllib.parse import unquote
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring
from zipfile import ZipFile

_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_EMPTY_SHEET = b"<worksheet><sheetData/></worksheet>"
_DECLARATION = re.compile(rb"(?:\xef\xbb\xbf)?\s*<\?xml[^>]*>")
_EMPTY_ATTRIBUTE = re.compile(rb"""\s[rst]=(?:""|'')(?=[^<>]*>)""")
_PADDED_VALUE = re.compile(rb"<v>\s*([-+.\dEe]+)\s*</v>")
_PADDING = re.compile(rb"<v>\s|\s</v>")
_INLINE_VALUE = re.compile(rb't="inlineStr"(?=[^<>]*><v>[^<]*</v></c>)')
# calamine fails on an error that is newer than Excel 2007, such as #SPILL!, so it is given text.
_ERROR_TYPE = re.compile(rb"""\st=["']e["'](?=[^<>]*>)""")


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {_key(member.filename): member for member in archive.infolist()}
        named = [path for kind, path in self._links("").values() if kind == "officedocument"]
        # The part that holds the document, whichever program it belongs to.
        self.main = next((p for p in (*named, "xl/workbook.xml", "workbook.xml") if p in self), "")

    def __contains__(self, path: str) -> bool:
        return path in self._members

    def is_xlsx(self) -> bool:
        if not self.main or self.main.endswith(".bin"):
            return False
        return fromstring(self._read(self.main)).tag.rpartition("}")[2] == "workbook"

    def repacked(self) -> bytes:
        """Copies the parts that hold cells into a new archive, under their usual names."""
        out = io.BytesIO()
        workbook, links = self._read(self.main), self._links(self.main)
        by_kind = dict(links.values())
        listed = Element("Relationships", xmlns=_RELATIONSHIPS)
        with ZipFile(out, "w") as archive:
            archive.writestr("xl/workbook.xml", workbook)
            root = Element("Relationships", xmlns=_RELATIONSHIPS)
            _link(root, "main", "officeDocument", "xl/workbook.xml")
            archive.writestr("_rels/.rels", tostring(root))
            for name in ("styles", "sharedStrings"):
                usual = _key(f"{posixpath.dirname(self.main)}/{name}.xml")
                if found := [p for p in (by_kind.get(name.lower(), ""), usual) if p in self]:
                    archive.writestr(f"xl/{name}.xml", self._read(found[0]))
            sheets = fromstring(workbook).iterfind("{*}sheets/{*}sheet")
            for number, link in enumerate(dict.fromkeys(map(link_of, sheets))):
                # An old macro module is listed as a sheet that links to nothing.
                kind, path = links[link] if link else ("module", "")
                has_cells = kind not in ("module", "chartsheet", "dialogsheet")
                target = f"worksheets/sheet{number}.xml"
                cells = _tidied(self._read(path)) if has_cells else _EMPTY_SHEET
                archive.writestr(f"xl/{target}", cells)
                _link(listed, link, "worksheet", target)
            archive.writestr("xl/_rels/workbook.xml.rels", tostring(listed))
        return out.getvalue()

    def _read(self, path: str) -> bytes:
        """Returns a part in UTF-8."""
        data = self._archive.read(self._members[path])
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            return _DECLARATION.sub(b"", data.decode("utf-16").encode(), count=1)
        return data.removeprefix(b"\xef\xbb\xbf").lstrip()

    def _links(self, source: str) -> dict[str, tuple[str, str]]:
        """Returns the kind and the path of each part that a part refers to, by the link's id."""
        folder, name = posixpath.split(source)
        if (path := _key(f"{folder}/_rels/{name}.rels")) not in self:
            return {}
        links = {}
        for link in fromstring(self._read(path)):
            target = link.get("Target", "").replace("\\", "/")
            paths = [_key(posixpath.join(start, target)) for start in (folder, "")]
            kind = link.get("Type", "").rpartition("/")[2].lower()
            links[link.get("Id", "")] = kind, next((p for p in paths if p in self), paths[0])
        return links


def link_of(sheet: Element) -> str:
    """Returns the id of the link to a sheet's part, under whichever namespace it is written."""
    return next((value for key, value in sheet.items() if key.endswith("}id")), "")


def _link(links: Element, link: str, kind: str, target: str) -> None:
    SubElement(links, "Relationship", Id=link, Type=f"{_KINDS}/{kind}", Target=target)


def _key(path: str) -> str:
    return posixpath.normpath(unquote(path).replace("\\", "/").lstrip("/")).lower()


def _tidied(sheet: bytes) -> bytes:
    if b'=""' in sheet or b"=''" in sheet:
        sheet = _EMPTY_ATTRIBUTE.sub(b"", sheet)
    if _PADDING.search(sheet):
        sheet = _PADDED_VALUE.sub(rb"<v>\1</v>", sheet)
    sheet = _INLINE_VALUE.sub(b't="str"', sheet)
    return _ERROR_TYPE.sub(b' t="str" error="1"', sheet)
