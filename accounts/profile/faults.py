"""What is wrong with a profile, and where."""

from dataclasses import dataclass

# The keys and list positions that lead to a setting, such as ("names", 0, "short").
Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    place: Place
    message: str
