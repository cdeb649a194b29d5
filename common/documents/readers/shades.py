"""How light a color looks, and whether text of one color is lost against another."""

import re

from common.documents.concerns import ConcernKind


def shade_of(red: int, green: int, blue: int) -> int:
    """Return a color's lightness, from 0 for black to 255 for white."""
    return (30 * red + 59 * green + 11 * blue) // 100


def concealment(ink: str, ground: str) -> ConcernKind | None:
    """Tell how text of one color, such as "1F1F1F", is lost against another, if it is."""
    if not all(re.fullmatch(r"#?[0-9A-Fa-f]{6}", color) for color in (ink, ground)):
        return None
    text, paper = (bytes.fromhex(color.lstrip("#")) for color in (ink, ground))
    if any(abs(one - other) > 40 for one, other in zip(text, paper, strict=True)):
        return None
    return ConcernKind.HIDDEN_TEXT if shade_of(*paper) > 230 else ConcernKind.BLACKED_OUT
