"""A cached lookup of a page's address by its name, since a list may ask for hundreds."""

from functools import lru_cache

from django.urls import reverse


@lru_cache(maxsize=10_000)
def address(name: str, *args: object) -> str:
    """Return the address of a named page. The arguments must be text, numbers or UUIDs."""
    return reverse(name, args=args)
