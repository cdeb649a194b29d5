"""The text of a sheet or a letter, which is shown as it was typed but for a few marks.

    # A heading
    Words in **bold** or in *italics*.
    | A table | Rate |
    | --- | ---: |

This is not Markdown, which renumbers lists and takes for its own the stars, dashes and underscores
that a tariff uses as text. Nothing here counts: a paragraph's number is only the one typed.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

MAX_CHARACTERS = 20_000
_DEEPEST = 8
# A table with more columns is set in smaller type, so that it stays within the page.
_MANY_COLUMNS = 6

# A paragraph that says only this is where the sheet's rates go: all, or those of one component.
_RATES = re.compile(r"\{rates(?::(?P<component>[^{}\n]+))?\}", re.IGNORECASE)

_ORDINAL = r"(?:\d{1,3}(?:\.\d{1,3})*|[A-Za-z]|[ivxl]{2,6}|[IVXL]{2,6})"
_NUMBER = rf"(?:\({_ORDINAL}\)|{_ORDINAL}[.)]|\d{{1,3}}(?:\.\d{{1,3}})+(?= +[A-Z]))"
# What hangs to the left of a paragraph. A dash before a figure is its sign, and does not.
_LABEL = re.compile(
    rf"((?:[-•] )?{_NUMBER}|•|[-–+](?!\s+[$\d.])|\*{{1,3}}|[†‡¹²³⁴⁵⁶⁷⁸⁹]+)\s+(?=\S)"
)
# In "# of meters" and "# 2 fuel oil", the sign means "number".
_HEADING = re.compile(rf"#{{1,6}} +(?={_NUMBER} |(?![a-z]|\d+ [a-z])\S)")
_TABLE_RULE = re.compile(r":?-+:?")
_SIGNS = r"[\\`*_|#<>&]"
# Stars are marks only in pairs that enclose whole words of one line. A single star that begins a
# line introduces a footnote.
_INLINE = re.compile(
    rf"\\(?P<sign>{_SIGNS})"
    r"|(?<![^\s(“\"])\*\*(?![\s*).,;:])(?P<strong>(?:\\.|[^\\*])+)(?<!\s)\*\*(?![\w*])"
    r"|(?<=[\s(“\"])\*(?=[^\W\d])(?P<em>(?:\\.|[^\\*])+)(?<![\s\d])\*(?![\w*])"
)


def paragraphs(text: str) -> list[str]:
    """Split at blank lines. A paragraph keeps its indent, which shows what it is part of."""
    return [part.lstrip("\r\n").rstrip() for part in re.split(r"\n\s*\n", text) if part.strip()]


def rates_placed_by(paragraph: str) -> str | None:
    """Return the component in a `{rates: …}` paragraph, "" for `{rates}`, or else None."""
    match = _RATES.fullmatch(paragraph.strip())
    return (match["component"] or "").strip().casefold() if match else None


def heading_in(line: str) -> str:
    """Give the words of a line that is marked as a heading, and "" for any other line."""
    match = _HEADING.match(line)
    return line[match.end() :].strip() if match else ""


def as_html(text: str, heading_level: int = 3) -> SafeString:
    """Set the text as HTML, in which each number, letter and sign is the one that was typed."""
    parts = (part.expandtabs(4).splitlines() for part in paragraphs(text))
    return SafeString("\n".join(each for part in parts for each in _blocks(part, heading_level)))


def literal(text: str) -> str:
    """Put `text` on one line, escaped so that none of it is read as markup."""
    return re.sub(_SIGNS, r"\\\g<0>", " ".join(text.split()))


def plain(text: str) -> str:
    """Give the words that `as_html` shows, without its marks."""
    worded = (part for part in paragraphs(text) if rates_placed_by(part) is None)
    return "\n\n".join("\n".join(_plain_lines(part.splitlines())) for part in worded)


def _plain_lines(lines: Sequence[str]) -> Iterator[str]:
    for n, line in enumerate(each.strip() for each in lines):
        if not (n and _starts_table(lines[n - 1 : n + 1])):
            yield _unmarked(heading_in(line) or line)


def _unmarked(words: str) -> str:
    return _INLINE.sub(lambda m: m["sign"] or _unmarked(m["strong"] or m["em"]), words)


def _blocks(lines: list[str], level: int) -> Iterator[str]:
    start = 0
    while start < len(lines):
        if heading := heading_in(lines[start].strip()):
            taken = 1
            yield f"<h{level}>{_inline(heading)}</h{level}>"
        elif _starts_table(lines[start : start + 2]):
            rows = list(takewhile(lambda line: len(_split(line)) > 1, lines[start:]))
            taken = len(rows)
            yield _table(rows)
        else:
            taken = 1
            while _continues(lines[start], lines[start + taken : start + taken + 2]):
                taken += 1
            yield _paragraph(lines[start : start + taken])
        start += taken


def _continues(first: str, following: Sequence[str]) -> bool:
    """Tell whether the next of the `following` lines belongs to the paragraph begun by `first`."""
    if not following or _starts_table(following):
        return False
    line = following[0].strip()
    if heading_in(line) or _LABEL.match(line):
        return False
    return bool(_LABEL.match(first.strip())) or _depth(first) == _depth(following[0])


def _depth(line: str) -> int:
    return min((len(line) - len(line.lstrip()) + 1) // 2, _DEEPEST)


def _paragraph(lines: Sequence[str]) -> str:
    first, *rest = (line.strip() for line in lines)
    classes, lead = [f"indent-{depth}"] if (depth := _depth(lines[0])) else [], ""
    if label := _LABEL.match(first):
        classes.append("clause")
        lead = format_html('<span class="clause-label">{} </span>', label[1])
        first = first[label.end() :]
    opening = f'<p class="{" ".join(classes)}">' if classes else "<p>"
    return opening + lead + "<br>\n".join(map(_inline, (first, *rest))) + "</p>"


def _inline(words: str) -> SafeString:
    pieces, end = list[str](), 0
    for match in _INLINE.finditer(words):
        pieces.append(escape(words[end : match.start()]))
        tag, end = match.lastgroup or "", match.end()
        pieces.append(
            escape(match[tag]) if tag == "sign" else f"<{tag}>{_inline(match[tag])}</{tag}>"
        )
    return SafeString("".join(pieces) + escape(words[end:]))


def _split(line: str) -> list[str]:
    return [cell.strip() for cell in re.split(r"(?<!\\)\|", line)]


def _cells(line: str) -> list[str]:
    cells = _split(line)
    return cells[not cells[0] : len(cells) - (not cells[-1])]


def _starts_table(lines: Sequence[str]) -> bool:
    """A table is a line of headings, and then a rule with as many columns."""
    if len(lines) < 2 or min(len(_split(line)) for line in lines) < 2:
        return False
    headings, rule = map(_cells, lines)
    return len(headings) == len(rule) > 0 and all(map(_TABLE_RULE.fullmatch, rule))


def _table(lines: Sequence[str]) -> str:
    """A row with more cells than there are headings widens the table, so that none is lost."""
    headings, rule, *rows = map(_cells, lines)
    width = max(map(len, (headings, *rows)))
    right = {n for n, dashes in enumerate(rule) if dashes[-1] == ":" != dashes[0]}

    def row(cells: list[str], tag: str) -> str:
        padded = enumerate([*cells, *[""] * (width - len(cells))])
        parts = (
            (tag if cell else "td", SafeString(' class="num"' * (n in right)), _inline(cell))
            for n, cell in padded
        )
        return "<tr>" + format_html_join("\n", "<{0}{1}>{2}</{0}>", parts) + "</tr>"

    body = "\n".join(row(cells, "td") for cells in rows)
    opening = '<table class="many-columns">' if width > _MANY_COLUMNS else "<table>"
    return f"{opening}<thead>{row(headings, 'th')}</thead>\n<tbody>{body}</tbody></table>"
