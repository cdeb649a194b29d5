"""The examination of a file for content that may not be meant for publication."""

from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO

from common.documents.concerns import Concern, ConcernKind
from common.documents.kinds import Unusable, media_type_of
from common.documents.reading import read_file
from common.wording import listed

_MOST_PLACES = 8
_SENTENCES = {
    ConcernKind.COVERED: "Text is covered{where}, but it is still in the file and can be copied.",
    ConcernKind.MARKED: "Text is marked for redaction{where}, but the redaction was not applied.",
    ConcernKind.BLACKED_OUT: "Text is blacked out with shading, but it is still in the file.",
    ConcernKind.PERSONAL_NUMBER: "There is what looks like a {detail}{where}.",
    ConcernKind.TRACKED: "It has tracked changes, so anything that was deleted can still be read.",
    ConcernKind.COMMENTS: "It has comments{where}.",
    ConcernKind.HIDDEN_TEXT: "It has hidden text{where}.",
    ConcernKind.HIDDEN_SHEET: "It has at least one hidden sheet, with content{where}.",
    ConcernKind.HIDDEN_CELLS: "It has hidden rows or columns{where}.",
    ConcernKind.EMBEDDED: "It contains an embedded or linked file{where}, which was not examined.",
    ConcernKind.UNEXAMINED: "It could not be examined in full.",
}


@dataclass(frozen=True)
class Caution:
    """All the concerns of one kind in a file, in a sentence."""

    kind: ConcernKind
    message: str
    concerns: tuple[Concern, ...]

    @property
    def places(self) -> list[str]:
        return [concern.place for concern in self.concerns if concern.place]


def examine(data: bytes, *, seconds: int = 0) -> list[Concern]:
    """Find a file's concerns, for at most `seconds` if that is given. Scans are not read by OCR."""
    unexamined = Concern(ConcernKind.UNEXAMINED)
    try:
        media_type = media_type_of(BytesIO(data))
    except Unusable:
        return [unexamined]
    pieces = read_file(data, media_type, seconds=seconds)
    found = (each or unexamined for each in pieces if isinstance(each, Concern | None))
    return list(dict.fromkeys(found))


def cautions_about(concerns: Iterable[Concern]) -> list[Caution]:
    """Summarize concerns in sentences, the most serious first."""
    groups: dict[tuple[ConcernKind, str], list[Concern]] = {}
    for concern in sorted(concerns, key=lambda each: list(ConcernKind).index(each.kind)):
        groups.setdefault((concern.kind, concern.detail), []).append(concern)
    return [
        Caution(kind, _SENTENCES[kind].format(where=_where(group), detail=detail), tuple(group))
        for (kind, detail), group in groups.items()
    ]


def _where(concerns: list[Concern]) -> str:
    """Turn "page 1" and "page 3" into " on pages 1 and 3"."""
    places = [each.place.partition(" ") for each in concerns if each.place]
    if not places:
        return ""
    names = [name for _, _, name in places]
    if len(names) > _MOST_PLACES + 1:
        names[_MOST_PLACES:] = [f"{len(names) - _MOST_PLACES:,} others"]
    return f" on {places[0][0]}{'s' * (len(places) > 1)} {listed(names)}"
