"""Takes a stream out of a compound file, the container of xls workbooks ([MS-CFB])."""

from collections.abc import Sequence
from struct import unpack_from

COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_LAST_SECTOR = 0xFFFFFFFA  # Higher numbers mark the end of a chain, or an unused sector.
_ENTRY_SIZE = 128
_MINI_SECTOR_SIZE = 64


class CompoundFile:
    def __init__(self, data: bytes) -> None:
        self._size = 1 << unpack_from("<H", data, 30)[0]
        self._body = data[self._size :]
        directory, _, self._mini_cutoff, self._mini_table, _, more, more_count = unpack_from(
            "<7I", data, 48
        )
        table_sectors = _numbers(data[76:512])
        for _ in range(min(more_count, len(data) // self._size)):
            *sectors, more = _numbers(self._sector(more))
            table_sectors += sectors
        self._table = _numbers(b"".join(map(self._sector, table_sectors)))

        entries = self._chain(directory)
        # Each stream's first sector and length, by name.
        self.streams: dict[str, tuple[int, int]] = {}
        for at in range(0, len(entries) - _ENTRY_SIZE + 1, _ENTRY_SIZE):
            name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
            self.streams.setdefault(name, unpack_from("<2I", entries, at + 116))
        self._mini_start: int = unpack_from("<I", entries, 116)[0]

    def read(self, name: str) -> bytes:
        start, length = self.streams[name]
        if length >= self._mini_cutoff:
            return self._chain(start)[:length]
        body, table = self._chain(self._mini_start), _numbers(self._chain(self._mini_table))
        return _follow(body, table, start, _MINI_SECTOR_SIZE)[:length]

    def _sector(self, number: int) -> bytes:
        return self._body[number * self._size : (number + 1) * self._size]

    def _chain(self, start: int) -> bytes:
        return _follow(self._body, self._table, start, self._size)


def _numbers(data: bytes) -> list[int]:
    return list(unpack_from(f"<{len(data) // 4}I", data))


def _follow(body: bytes, table: Sequence[int], sector: int, size: int) -> bytes:
    pieces: dict[int, bytes] = {}
    while sector <= _LAST_SECTOR and sector not in pieces:
        pieces[sector] = body[sector * size : (sector + 1) * size]
        sector = table[sector]
    return b"".join(pieces.values())
