"""The bulk export: JSON Lines tables in one ZIP, streamed to keep memory use low."""

import json
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from hashlib import sha256
from io import RawIOBase
from typing import Any

from common.api.shapes import Shape
from common.record.models import StoredFile

_CHUNK = 2**18


@dataclass(frozen=True)
class Table:
    """One file of the export, with the shape and the source of its rows."""

    name: str
    shape: type[Shape]
    # Its rows for one owner, such as a commission.
    rows: Callable[[Any], Iterable[Any]]

    @property
    def filename(self) -> str:
        return f"{self.name}.jsonl"

    @property
    def shape_name(self) -> str:
        return self.shape.__name__.removesuffix("Shape")


class _Outlet(RawIOBase):
    def __init__(self) -> None:
        self.waiting = bytearray()

    def write(self, data: Any) -> int:
        self.waiting += data
        return len(data)

    def take(self) -> bytes:
        taken, self.waiting = bytes(self.waiting), bytearray()
        return taken


def export(
    owner: Any,
    tables: Iterable[Table],
    schema: Mapping[str, Any],
    about: Mapping[str, Any],
    files: Iterable[StoredFile] = (),
) -> Iterator[bytes]:
    """Stream a ZIP of the owner's tables and files.

    The manifest, with each table's count and hash, comes last, so a truncated download is evident.
    """
    outlet, manifest = _Outlet(), {}
    with zipfile.ZipFile(outlet, "w") as archive:
        archive.writestr(_member("schema.json"), json.dumps(schema, indent=2, ensure_ascii=False))
        yield outlet.take()
        for table in tables:
            shape, digest, count = table.shape(), sha256(), 0
            with archive.open(_member(table.filename), "w", force_zip64=True) as member:
                for row in table.rows(owner):
                    # In ASCII, so that no character in a title can be taken for a line's end.
                    line = f"{json.dumps(shape.to_representation(row))}\n".encode()
                    member.write(line)
                    digest.update(line)
                    count += 1
                    if outlet.waiting:
                        yield outlet.take()
            manifest[table.filename] = {"rows": count, "sha256": digest.hexdigest()}
        for file in files:
            entry = _member(f"files/{file.sha256}", zipfile.ZIP_STORED)
            with file.open() as source, archive.open(entry, "w", force_zip64=True) as member:
                while chunk := source.read(_CHUNK):
                    member.write(chunk)
                    yield outlet.take()
        summary = json.dumps({**about, "tables": manifest}, indent=2)
        archive.writestr(_member("manifest.json"), summary)
    yield outlet.take()


def _member(name: str, compression: int = zipfile.ZIP_DEFLATED) -> zipfile.ZipInfo:
    member = zipfile.ZipInfo(name, time.gmtime()[:6])
    member.compress_type, member.external_attr = compression, 0o644 << 16
    return member
