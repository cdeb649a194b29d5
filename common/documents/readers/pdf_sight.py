"""The detection of characters on a page that a reader cannot see, and of the reason.

The rendered page decides. A character is unseen if its place is one flat shade, whatever was drawn
there. So white words on a dark heading, highlights, rules and the OCR layer of a scan all pass.
"""

import re
from collections.abc import Iterator
from ctypes import c_double
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from pypdfium2 import raw

from common.documents.concerns import ConcernKind
from common.documents.readers import pdf_calls as calls
from common.documents.readers.pdf_layers import Box, Layer, Layers
from common.documents.readers.pdf_picture import DARK, NOISE_OF_A_SCAN, Picture

COVERED, MARKED, HIDDEN = ConcernKind.COVERED, ConcernKind.MARKED, ConcernKind.HIDDEN_TEXT

# What a sound redaction leaves under its box, in place of the words that it removed.
_PLACEHOLDER = re.compile(
    r"\b(?:redact\w*|confidential\w*|privileged?|sealed|omitted|removed|withheld|highly|begin|end"
    r"|name|text|information|and)\b|\(b\) ?\(\d\)(?:\(\w\))?|x{2,}",
    re.IGNORECASE,
)
_SMALLEST_LETTER = 2.5
# Marks and spaces cannot be judged alone. This many between unseen letters are unseen too.
_LONGEST_GAP = 6


@dataclass(frozen=True)
class Unseen:
    """A run of characters, or a part of a scan, that is in the file but not before the reader."""

    kind: ConcernKind
    box: Box
    span: range = range(0)
    # False for a stray letter or a placeholder, which is not worth anyone's attention.
    matters: bool = True


def characters_of(textpage: Any) -> str:
    """Return a page's text with one character for each of PDFium's indexes."""
    count, text = textpage.count_chars(), str(textpage.get_text_range())
    if len(text) == count:
        return text
    codes = (raw.FPDFText_GetUnicode(textpage.raw, n) for n in range(count))
    return "".join(chr(code) if code < 0x110000 else " " for code in codes)


class Sight:
    def __init__(self, page: Any, textpage: Any, layers: Layers, text: str) -> None:
        """`text` is from `characters_of`. A character that is blank in it is not judged."""
        self.picture = Picture(page)
        self._textpage, self._layers, self.text = textpage, layers, text
        self._marks = self._annotated(raw.FPDF_ANNOT_REDACT)
        drawn = (each for each in layers.annotations if each.subtype != raw.FPDF_ANNOT_WIDGET)
        # Annotations are drawn over everything else.
        self._covers = layers.shapes + [
            Layer(None, layers.count + 1, box) for each in drawn for box in each.boxes
        ]

    def unseen(self) -> Iterator[Unseen]:
        boxes = dict(self._doubtful())
        kinds = {index: self._judge(index, box) for index, box in boxes.items()}
        letters = (index for index, character in enumerate(self.text) if character.isalnum())
        for kind, group in groupby(letters, kinds.get) if any(kinds.values()) else ():
            for run in _runs(list(group)) if kind else ():
                assert kind
                box = Box.around([boxes[index] for index in run])
                span = range(run[0], run[-1] + 1)
                yield Unseen(kind, box, span, self._matters(kind, span, box))
        yield from self._unseen_in_scans()

    def _doubtful(self) -> Iterator[tuple[int, Box]]:
        """Yield each letter with its box, but for those that a glance shows to be in plain view."""
        edges, handle = (c_double * 4)(), self._textpage.raw
        places, along = calls.places_in(edges), self.picture.line_reader()
        covers = [*self._marks, *(each.box for each in self._dark_covers)]
        for index, character in enumerate(self.text):
            if character.isalnum():
                calls.character_box(handle, index, *places)
                left, right, bottom, top = edges[:]
                # With such contrast along its middle, no box around a letter has a flat shade.
                line = along(left, right, (bottom + top) / 2)
                is_seen = line and max(line) - min(line) > NOISE_OF_A_SCAN
                if covers or not is_seen:
                    box = Box(left, bottom, right, top)
                    if not is_seen or any(cover.holds(box) for cover in covers):
                        yield index, box

    def _judge(self, index: int, box: Box) -> ConcernKind | None:
        if self._marks and any(mark.holds(box) for mark in self._marks):
            return MARKED
        if max(box.top - box.bottom, box.right - box.left) < _SMALLEST_LETTER:
            return None
        is_on_scan = any(scan.box.holds(box) for scan in self._layers.scans)
        shade = self.picture.flat_shade(core_of(box), is_scan=is_on_scan)
        if shade is None and not any(cover.box.holds(box) for cover in self._dark_covers):
            return None
        if not (text := self._layers.text_at(self._textpage, index)):
            return None
        if shade is None:
            return COVERED if self._is_under_a_label(text, box) else None
        if text.shade is None:
            # An OCR layer is never painted, and seldom lies exactly over the words in its picture.
            is_on_image = any(image.box.holds(box) for image in self._layers.images)
            return COVERED if shade <= DARK else None if is_on_image else HIDDEN
        if not self._ink.crop(self.picture.pixels(box)).getbbox():
            # It is clipped, off the page, or in a font with no shapes, as some OCR layers are.
            return (COVERED if shade <= DARK else None) if is_on_scan else HIDDEN
        if shade <= DARK:
            # A narrow letter can fill its own box. The paper beside it then shows.
            is_dark_around = self.picture.darkness(box, margin=1) > 0.7
            return COVERED if is_dark_around else None
        if abs(text.shade - shade) > 40 and self._is_whited_out(text, box):
            return COVERED
        return None if is_on_scan or self.picture.flat_shade(box, 1) is None else HIDDEN

    def _is_under_a_label(self, text: Layer, box: Box) -> bool:
        """A black box may have a word printed on it, so that its shade is not flat."""
        return (
            text.shade is not None
            and text.shade <= DARK
            and any(each.order > text.order and each.box.holds(box) for each in self._dark_covers)
            and self.picture.darkness(box, margin=2) > 0.55
        )

    def _is_whited_out(self, text: Layer, box: Box) -> bool:
        """A light cover is a redaction if it is blank or says so. Otherwise it is a stamp."""
        return any(
            self.picture.flat_shade(cover.box, -3) is not None
            or "redact" in self._textpage.get_text_bounded(*cover.box).lower()
            for cover in self._covers
            if cover.order > text.order and cover.box.holds(box)
        )

    def _matters(self, kind: ConcernKind, span: range, box: Box) -> bool:
        if kind == MARKED:
            return True
        words = _PLACEHOLDER.sub(" ", self.text[span.start : span.stop])
        text = self._layers.text_at(self._textpage, span.start)
        is_on_scan = any(scan.box.holds(box) for scan in self._layers.scans)
        is_dark = self.picture.darkness(box) > 0.5
        if kind == COVERED and is_dark and text and text.shade is not None and not is_on_scan:
            return len(set(re.findall(r"[^\W_]", words))) > 1 or bool(re.search(r"[1-9]", words))
        # OCR reads a black bar as a few repeated letters, and layout programs leave stray marks.
        return any(
            len(set(filter(str.isalpha, word.lower()))) >= 4
            or (len(digits := re.sub(r"\D", "", word)) >= 3 and len(set(digits)) > 1)
            for word in words.split()
        )

    def _unseen_in_scans(self) -> Iterator[Unseen]:
        """A box drawn over a scan leaves the picture of the words under it."""
        scans = self._layers.scans
        suspects = [(MARKED, mark) for mark in self._marks if scans] + [
            (COVERED, cover.box)
            for cover in self._dark_covers
            if any(scan.order < cover.order and scan.box.holds(cover.box) for scan in scans)
            and self.picture.darkness(cover.box, margin=-2) > 0.97
        ]
        if suspects:
            bare = self.picture.without([*self._layers.shapes, *self._layers.texts])
            for kind, box in suspects:
                if box.thickness >= 6 and 0.03 < self.picture.inked(box, bare) < 0.45:
                    yield Unseen(kind, box)

    def _annotated(self, subtype: int) -> list[Box]:
        annotations = self._layers.annotations
        return [box for each in annotations if each.subtype == subtype for box in each.boxes]

    @cached_property
    def _dark_covers(self) -> list[Layer]:
        covers = (cover for cover in self._covers if (cover.shade or 0) <= DARK)
        return [cover for cover in covers if self.picture.darkness(cover.box) > 0.6]

    @cached_property
    def _ink(self) -> Any:
        """Where the text would mark the page if nothing else were drawn."""
        others = [*self._layers.shapes, *self._layers.images]
        return self.picture.without(others, paper=0).getchannel("A")


def core_of(box: Box) -> Box:
    """A cover often leaves the tips of tall letters showing."""
    tip = (box.top - box.bottom) / 5
    return Box(box.left, box.bottom + tip, box.right, box.top - tip)


def _runs(indexes: list[int]) -> Iterator[list[int]]:
    start = 0
    for at in range(1, len(indexes) + 1):
        if at == len(indexes) or indexes[at] - indexes[at - 1] > _LONGEST_GAP:
            yield indexes[start:at]
            start = at
