"""Something that a person holds by virtue of a role, and that must not be left with them."""

from collections.abc import Callable
from dataclasses import dataclass

from accounts.models import User


@dataclass(frozen=True)
class Holding:
    # The heading under which it is listed, such as "Panel seats".
    kind: str
    title: str
    # Called with the successor, or None if there is none, and with whoever removes the person.
    hand_on: Callable[[User | None, User], object]
    url: str = ""
    # False for what is personal, such as a token. That ends, even if there is a successor.
    passes: bool = True
