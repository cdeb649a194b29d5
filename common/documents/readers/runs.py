"""The parts that word processor readers share: runs of text, and XML tags."""

import html
import re
from collections.abc import Iterable, Iterator
from zipfile import ZipFile

from common.documents.cleaning import cleaned
from common.documents.concerns import Concern, ConcernKind, Reading, Unread, Unseen, numbers_in

LARGEST_PART = 50 * 2**20
_LARGEST_LOGO = 20_000

# Some text, with the reason why a reader of the final version does not see it, if there is one.
Run = tuple[str, ConcernKind | None]
# A tag's name without its prefix, or "" for text; "<", ">" or "<>"; its attributes, or the text.
Token = tuple[str, str, str]

_PROPERTIES = re.compile(r"docProps/(core|custom|app)\.xml|meta\.xml")
_TOKEN = re.compile(r"<(/?)(?:[\w.-]+:)?([\w.-]+)([^<>]*)>|<[^<>]*>|([^<]+)")


def read_runs(runs: Iterable[Run]) -> Reading:
    """Join the runs that are seen, and report the others. An empty run is only a report."""
    seen: list[str] = []
    unseen: list[str] = []
    kinds: dict[ConcernKind, None] = {}
    for text, kind in runs:
        (unseen if kind else seen).append(text)
        if not kind and unseen and unseen[-1] != " ":
            unseen.append(" ")
        if kind and (not text or any(map(str.isalnum, text))):
            kinds[kind] = None
        if kind == ConcernKind.BLACKED_OUT:
            seen.append(" ")
    yield from map(Concern, kinds)
    # A soft hyphen here is only a place where the word might be divided.
    yield (text := "".join(seen).replace("\xad", ""))
    yield Unseen(rest := "".join(unseen))
    yield from numbers_in(cleaned(f"{text}\n{rest}"))


def read_properties(archive: ZipFile) -> Iterator[Unseen]:
    """Yield an office file's title, author and other properties."""
    for name in filter(_PROPERTIES.fullmatch, archive.namelist()):
        yield Unseen(" ".join(text for tag, _, text in tokens(archive, name) if not tag))


def note_pictures(archive: ZipFile, folder: str) -> Iterator[Unread]:
    """Say so if a document has a picture large enough to be a scan or an exhibit."""
    pictures = (each for each in archive.infolist() if each.filename.startswith(folder))
    if any(each.file_size > _LARGEST_LOGO for each in pictures):
        yield Unread("The pictures in it were not read.")


def tokens(archive: ZipFile, name: str) -> Iterator[Token]:
    """Yield the tags and text of an XML part. Unlike a parser, this reads past a flaw."""
    with archive.open(name) as part:
        data = part.read(LARGEST_PART)
    xml = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8", "replace")
    for match in _TOKEN.finditer(xml):
        closes, tag, attributes, text = match.groups()
        if text:
            yield "", "", html.unescape(text)
        elif tag:
            yield tag, ">" if closes else "<>" if attributes.endswith("/") else "<", attributes


def attribute(attributes: str, name: str) -> str:
    found = re.search(rf"""[\s:]{name}\s*=\s*(["'])(.*?)\1""", attributes)
    return found[2] if found else ""
