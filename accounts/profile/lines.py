"""Finding the line of each setting in a TOML text, which the parser does not report."""

import re
import tomllib
from collections import deque

from accounts.profile.faults import Place

_TOKEN = re.compile(
    r"""
    (?P<blank> [ \t\r]+ | \#[^\n]* )
    | \"{3} (?: \\. | [^\\] )*? \"{3,5} | '{3} .*? '{3,5}
    | " (?: \\. | [^"\\] )* " | ' [^']* '
    | [\w-]+ | .
    """,
    re.VERBOSE | re.DOTALL,
)
_END = ""


class Lines:
    """An index of line numbers by setting. The text must be valid TOML."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Place, int] = {}
        # How many tables each [[heading]] has had so far.
        self._counts: dict[Place, int] = {}
        self._tokens: deque[tuple[str, int]] = deque()
        line = 1
        for token in _TOKEN.finditer(text):
            if not token["blank"]:
                self._tokens.append((token[0], line))
            line += token[0].count("\n")
        self._tokens.append((_END, line))
        self._read_document()

    def of(self, place: Place) -> int:
        """Give the line of a setting or, if it is not written, of the nearest table around it."""
        around = (place[:length] for length in range(len(place), 0, -1))
        return next((self._lines[each] for each in around if each in self._lines), 1)

    def _read_document(self) -> None:
        table: Place = ()
        while self._after("\n") != _END:
            if self._next == "[":
                table = self._read_heading()
            else:
                self._read_setting(table)

    def _read_heading(self) -> Place:
        self._take()
        if is_list := self._next == "[":
            self._take()
        *outer, last = self._read_key()
        place: Place = ()
        for key in outer:
            place = self._mark((*place, key))
            if place in self._counts:
                place = (*place, self._counts[place] - 1)
        place = self._mark((*place, last))
        if is_list:
            self._counts[place] = self._counts.get(place, 0) + 1
            place = self._mark((*place, self._counts[place] - 1))
        self._after("]")
        return place

    def _read_setting(self, place: Place) -> None:
        for key in self._read_key():
            place = self._mark((*place, key))
        self._take()
        self._read_value(place)

    def _read_key(self) -> list[str]:
        written = ""
        while self._next not in ("=", "]"):
            written += self._take()
        keys, table = [], tomllib.loads(f"{written} = {{}}")
        while table:
            ((key, table),) = table.items()
            keys.append(key)
        return keys

    def _read_value(self, place: Place) -> None:
        opening, index = self._take(), 0
        if opening not in ("[", "{"):
            while self._next not in (",", "]", "}", "\n", _END):
                self._take()
            return
        while self._after(",", "\n") not in ("]", "}"):
            if opening == "{":
                self._read_setting(place)
            else:
                self._read_value(self._mark((*place, index)))
                index += 1
        self._take()

    def _mark(self, place: Place) -> Place:
        self._lines.setdefault(place, self._tokens[0][1])
        return place

    @property
    def _next(self) -> str:
        return self._tokens[0][0]

    def _take(self) -> str:
        return self._tokens.popleft()[0]

    def _after(self, *passed_over: str) -> str:
        while self._next in passed_over:
            self._take()
        return self._next
