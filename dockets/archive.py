"""A docket's public record as one ZIP, streamed so that its size costs no memory."""

import zipfile
from collections.abc import Iterator
from io import RawIOBase
from pathlib import PurePosixPath
from typing import Any

from common.spreadsheets import write_csv
from common.spreadsheets.writing import Writable
from dockets.models import Docket, Document, Entry

_HEADINGS = ("Entry", "Filed", "Type", "Description", "Filed by", "Note", "File", "SHA-256")
_CHUNK = 2**20
# In bytes. File systems allow 255, and Windows counts the folders too.
_LONGEST_NAME = 150


class _Outlet(RawIOBase):
    """Collects what the archive writes until it is taken away."""

    def __init__(self) -> None:
        self._written: list[bytes] = []

    def write(self, data: Any) -> int:
        self._written.append(bytes(data))
        return len(data)

    def take(self) -> bytes:
        taken, self._written = b"".join(self._written), []
        return taken


def docket_archive(docket: Docket) -> Iterator[bytes]:
    """Stream a ZIP of a docket's public documents, with an index of its entries.

    Sealed documents are omitted for every viewer, and the index marks where they belong.
    """
    entries = list(docket.entries.prefetch_related("documents__file"))
    outlet = _Outlet()
    # A streamed member's size follows its content. Java allows that only if it is deflated.
    with zipfile.ZipFile(outlet, "w", zipfile.ZIP_DEFLATED) as archive:
        rows = [row for entry in entries for row in _rows(entry)]
        archive.writestr(f"{docket.number}/index.csv", write_csv(_HEADINGS, rows))
        for entry in entries:
            for document in (each for each in entry.documents.all() if not each.sealed):
                filed = max(entry.filed_on.timetuple()[:6], (1980, 1, 1, 0, 0, 0))
                member = zipfile.ZipInfo(f"{docket.number}/{_name(document)}", filed)
                member.external_attr = 0o644 << 16
                member.compress_type, member.file_size = archive.compression, document.file.size
                with document.file.open() as source, archive.open(member, "w") as target:
                    while chunk := source.read(_CHUNK):
                        target.write(chunk)
                        yield outlet.take()
    yield outlet.take()


def _rows(entry: Entry) -> Iterator[list[Writable]]:
    start: list[Writable] = [entry.number, entry.filed_on, entry.get_kind_display()]
    start += [entry.title, entry.filed_by]
    note = f"Moved to {entry.moved_to.docket}" if entry.moved_to else entry.mark
    for document in entry.documents.all():
        if document.sealed:
            yield [*start, f"{note} Sealed".strip(), "", ""]
        else:
            yield [*start, note, _name(document), document.file_id]
    if not entry.documents.all():
        yield [*start, note, "", ""]


def _name(document: Document) -> str:
    portable = document.filename.translate(dict.fromkeys(map(ord, '<>:"|?*'), "_"))
    name = PurePosixPath(f"{document.entry.number:04}-{document.number}-{portable}")
    room = _LONGEST_NAME - len(name.suffix.encode())
    return name.stem.encode()[:room].decode(errors="ignore") + name.suffix
