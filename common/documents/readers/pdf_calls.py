"""PDFium's functions that are called for every object or character of a page.

Checking a call's arguments takes ctypes longer than PDFium takes to answer. These copies check
nothing, so give them only PDFium's own handles, small integers and the results of `places_in`.
"""

from ctypes import CFUNCTYPE, byref, c_void_p, cast, sizeof
from typing import Any

from pypdfium2 import raw


def places_in(array: Any) -> list[Any]:
    """Return a pointer to each number of an array, for PDFium to write to."""
    return [byref(array, n * sizeof(array._type_)) for n in range(len(array))]


def _unchecked(function: Any) -> Any:
    copy = cast(cast(function, c_void_p), CFUNCTYPE(function.restype))
    copy.argtypes = None  # type: ignore[assignment]
    return copy


page_object = _unchecked(raw.FPDFPage_GetObject)
form_object = _unchecked(raw.FPDFFormObj_GetObject)
object_type = _unchecked(raw.FPDFPageObj_GetType)
bounds = _unchecked(raw.FPDFPageObj_GetBounds)
fill_color = _unchecked(raw.FPDFPageObj_GetFillColor)
render_mode = _unchecked(raw.FPDFTextObj_GetTextRenderMode)
has_transparency = _unchecked(raw.FPDFPageObj_HasTransparency)
clip_path = _unchecked(raw.FPDFPageObj_GetClipPath)
count_paths = _unchecked(raw.FPDFClipPath_CountPaths)
count_marks = _unchecked(raw.FPDFPageObj_CountMarks)
mark = _unchecked(raw.FPDFPageObj_GetMark)
mark_name = _unchecked(raw.FPDFPageObjMark_GetName)
character_box = _unchecked(raw.FPDFText_GetCharBox)
