"""Reading who pays each row's rate, where a cell lists all classes, several or none."""

import re
from collections.abc import Iterator, Sequence

from common.spreadsheets import Question, Review, Row
from ratemaking.billing.succession import Payer
from ratemaking.billing.tables.columns import RATES

_EVERYONE = re.compile(
    r"\*|(?:all|any|every)(?: (?:customer|rate|service))?"
    r"(?: (?:class(?:es)?|customers?|schedules?|rates|services?|divisions?))?",
    re.IGNORECASE,
)
_SEPARATOR = re.compile(r"\s*(?:[,;/&+]|\band\b)(?:\s*and\b)?\s*")
# `SC 1`, `SC-1` and `SC1` are one class.
_LOOSE = re.compile(r"(?<=[A-Za-z])[ -]+(?=\d)")
_BLANK_CLASS = Question(
    f"{RATES.name}:blank class",
    "Who pays a rate whose class is blank?",
    [("above", "The class named above it"), ("all", "Every class")],
)


def with_payers(rows: Sequence[Row], review: Review) -> Iterator[tuple[Row, Payer]]:
    """Give each row once for each class that it names."""
    spellings: dict[str, str] = {}
    written = [spellings.setdefault(_LOOSE.sub("", name), name) for name in _classes(rows, review)]
    known = {name.casefold() for name in written if name}
    # A utility's only division may be named All customers.
    has_divisions = len({row.text("division").casefold() for row in rows} - {""}) > 1
    for row, text in zip(rows, written, strict=True):
        division = _or_blank(row.text("division")) if has_divisions else row.text("division")
        parts = [*dict.fromkeys(filter(None, _SEPARATOR.split(text)))]
        # `Residential, heating` is one class. A list has classes that other rows name alone.
        is_list = sum(part.casefold() in known for part in parts) > 1
        for name in parts if is_list else [text]:
            yield row, Payer(_or_blank(name), _or_blank(row.text("service")), division)


def _or_blank(name: str) -> str:
    return "" if _EVERYONE.fullmatch(name) else name


def _classes(rows: Sequence[Row], review: Review) -> list[str]:
    """A blank is every class, unless each class is written once, as it is in merged cells."""
    names = [row.text("class") for row in rows]
    filled = [n for n, name in enumerate(names) if name]
    if not filled or filled[0] or len({names[n] for n in filled}) < len(filled):
        return names
    if "" not in names[: filled[-1]]:
        return names
    place = rows[names.index("")].place("class")
    if review.ask(_BLANK_CLASS, "Write the class, or “All”, on every row.", place) == "above":
        for n in range(1, len(names)):
            names[n] = names[n] or names[n - 1]
    return names
