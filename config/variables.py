"""Readers of environment variables, which refuse an unusable value by its variable's name.

No message repeats a value, since it may contain a password.
"""

import os
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

_FLAGS = dict.fromkeys(("true", "yes", "on", "1"), True)
_FLAGS |= dict.fromkeys(("false", "no", "off", "0"), False)


def text(name: str, default: str = "") -> str:
    """Read a variable. A blank value, as from `NAME=` in a .env file, counts as unset."""
    return os.environ.get(name, "") or default


def required(name: str, wanted: str) -> str:
    """Read a variable that must be set. `wanted` describes it in the refusal."""
    return text(name) or refuse(name, wanted)


def matching(name: str, default: str, pattern: str, wanted: str) -> str:
    """Read a variable that must match `pattern`."""
    if (value := text(name, default)) and not re.fullmatch(pattern, value):
        refuse(name, wanted)
    return value


def flag(name: str) -> bool:
    if (value := _FLAGS.get(text(name, "false").lower())) is None:
        refuse(name, "true or false")
    return value


def url(name: str, example: str, schemes: str, parse: Callable[[str], Any] = str) -> Any:
    """Read a URL and return `parse` of it, or None if it is unset. `schemes` is a pattern."""
    if not (value := text(name)):
        return None
    with suppress(ValueError, UserWarning, ImproperlyConfigured):
        parts = urlsplit(value)
        parts.port  # noqa: B018 (raises unless it is a number)
        if re.match(f"({schemes})://", value) and not parts.fragment:
            with warnings.catch_warnings(action="error", category=UserWarning):
                return parse(value)
    wanted = f"an address like {example}, with any / # or ? in a password percent-encoded"
    return refuse(name, wanted)


def refuse(name: str, wanted: str) -> NoReturn:
    raise ImproperlyConfigured(f"Set {name} to {wanted}.")
