"""Text with named fields, such as `{company}`. Filling them looks names up and runs no code."""

import re
from collections.abc import Container, Mapping

_FIELD = re.compile(r"\{([^{}\n]*)\}")


def fill(text: str, values: Mapping[str, str]) -> str:
    """Replace each field that has a value, and leave the others as they are."""
    return _FIELD.sub(lambda field: values.get(field[1].strip(), field[0]), text)


def fields_in(text: str) -> list[str]:
    return list(dict.fromkeys(name.strip() for name in _FIELD.findall(text)))


def unknown_fields(text: str, known: Container[str]) -> list[str]:
    return [f"{{{name}}}" for name in fields_in(text) if name not in known]


def without_fields(text: str) -> str:
    return _FIELD.sub(" ", text)
