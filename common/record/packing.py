"""Typed values to and from the JSON of a database column. Decimals travel as text."""

from decimal import Decimal
from typing import TypeVar

import msgspec

T = TypeVar("T")


def pack(value: object) -> str:
    """Encode a value as JSON text. A JSON column is not used, since PostgreSQL would reorder it."""
    return msgspec.json.encode(value).decode()


def unpack(text: str, kind: type[T]) -> T:
    return msgspec.json.decode(text, type=kind)


def without_sources(value: object) -> object:
    """Reduce a value to plain data that compares equal wherever its figures came from."""
    return _stripped(msgspec.to_builtins(value, builtin_types=(Decimal,), str_keys=True))


def _stripped(plain: object) -> object:
    if isinstance(plain, dict):
        return {key: _stripped(each) for key, each in plain.items() if key != "source"}
    return [_stripped(each) for each in plain] if isinstance(plain, list | tuple) else plain
