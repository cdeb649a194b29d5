"""Normalizing the text of a tariff's term before it is parsed."""

import re

_DASHES = re.compile("[\u2010-\u2015\u2212]")


def plain(text: str) -> str:
    """Give `text` in lower case, with single spaces and one kind of dash."""
    return " ".join(_DASHES.sub("-", text.casefold()).split())
