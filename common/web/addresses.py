"""A page's address from its name. A list asks for hundreds, most of them again and again."""

from functools import lru_cache

from django.urls import reverse


@lru_cache(maxsize=10_000)
def address(name: str, *args: object) -> str:
    """The arguments are text, numbers or UUIDs."""
    return reverse(name, args=args)
