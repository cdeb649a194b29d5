"""The markup that a draft may use: headings, footnotes, tables and inserts.

Markup is read before fields are filled in, so a field's value is never treated as markup.

    # A heading
    A paragraph, with [[a footnote]].
    | A | table |
    {name of a table or a chart}
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from orders.kinds.base import Insert
from tariffs.prose import heading_in

_FOOTNOTE = re.compile(r" ?\[\[(.+?)\]\]", re.DOTALL)
_LINE_OF_ITS_OWN = re.compile(r"^(#+ .*|\{[^{}\n]*\})[ \t]*$", re.MULTILINE)
_LAST_WORD = re.compile(r"\S{1,30}\Z")
_RULE = re.compile(r"[\s|:-]+")
_FIGURE = re.compile(r"[($+−-]*[\d.,]+[%¢)]*")
# WeasyPrint cannot carry one footnote over to the next page, and would cut a long one short.
LONGEST_FOOTNOTE = 1200


@dataclass(frozen=True)
class Run:
    text: str
    # Its call follows the text, which is then one word: the two must share a line.
    footnote: str = ""
    footnote_number: int = 0


@dataclass(frozen=True)
class Block:
    """One of a heading, a paragraph's runs, a table's rows and an insert."""

    heading: str = ""
    number: int = 0
    runs: tuple[Run, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    insert: Insert | None = None

    @cached_property
    def figure_columns(self) -> set[int]:
        columns = zip_longest(*self.rows[1:], fillvalue="")
        return {
            n for n, cells in enumerate(columns) if all(map(_FIGURE.fullmatch, filter(None, cells)))
        }


@dataclass
class Reader:
    """Parses a draft's markup into blocks and runs, filling in fields as it goes."""

    fill: Callable[[str], str]
    inserts: Mapping[str, Insert]
    # Footnotes too long for the foot of a page, which follow the order.
    endnotes: list[str] = field(default_factory=list)
    headings: int = 0
    footnotes: list[str] = field(default_factory=list)

    def blocks(self, text: str) -> list[Block]:
        # A blank line inside a footnote does not end its paragraph.
        whole_notes = _FOOTNOTE.sub(lambda note: " ".join(note[0].split()), text)
        parted = _LINE_OF_ITS_OWN.sub(_set_apart, whole_notes)
        chunks = (chunk.strip() for chunk in re.split(r"\n\s*\n", parted))
        return [self._block(chunk) for chunk in chunks if chunk]

    def runs(self, text: str) -> tuple[Run, ...]:
        return tuple(self._runs(text))

    def _block(self, chunk: str) -> Block:
        if heading := heading_in(chunk):
            self.headings += 1
            return Block(heading=self.fill(heading), number=self.headings)
        if chunk[0] + chunk[-1] == "{}" and (insert := self.inserts.get(chunk[1:-1].strip())):
            return Block(insert=insert)
        lines = [line.strip() for line in chunk.splitlines()]
        if all(line.startswith("|") for line in lines):
            kept = (line for n, line in enumerate(lines) if not _is_rule(line, n))
            rows = (line[1:].removesuffix("|").split("|") for line in kept)
            return Block(rows=tuple(tuple(self.fill(c.strip()) for c in r) for r in rows))
        return Block(runs=self.runs(chunk))

    def _runs(self, text: str) -> Iterator[Run]:
        *pieces, rest = map(self.fill, _FOOTNOTE.split(text))
        for words, note in zip(pieces[::2], pieces[1::2], strict=True):
            if len(note) > LONGEST_FOOTNOTE:
                self.endnotes.append(note)
                note = f"See Note {len(self.endnotes)}, which follows the signatures."
            last = "".join(_LAST_WORD.findall(words))
            yield Run(words.removesuffix(last))
            self.footnotes += [note] if note else []
            yield Run(last, note, len(self.footnotes))
        yield Run(rest)


def _set_apart(line: re.Match[str]) -> str:
    return f"\n{line[1]}\n" if line[1][0] == "{" or heading_in(line[1]) else line[0]


def _is_rule(line: str, position: int) -> bool:
    """Say whether a line is a table's rule. A later row of single dashes is data, not a rule."""
    return bool(_RULE.fullmatch(line)) and (position == 1 or "---" in line)


def without_footnotes(text: str) -> str:
    return _FOOTNOTE.sub("", text)
