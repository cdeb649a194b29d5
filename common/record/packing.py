"""Typed values to and from the JSON of a database column. Decimals travel as text."""

from typing import TypeVar

import msgspec

T = TypeVar("T")


def pack(value: object) -> str:
    """Text rather than a JSON column, which PostgreSQL would give back in another order."""
    return msgspec.json.encode(value).decode()


def unpack(text: str, kind: type[T]) -> T:
    return msgspec.json.decode(text, type=kind)
