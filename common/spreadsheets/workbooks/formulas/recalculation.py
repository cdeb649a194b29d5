"""Compares each formula's stored result with what the formula gives.

Each formula is first evaluated alone, from stored values. If all agree, the whole workbook does,
and a formula that the library cannot evaluate casts no doubt on those that use it. Only when some
differ is the workbook calculated through, to find every cell that they affect.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from math import isclose

from common.spreadsheets.workbooks.formulas import functions
from common.spreadsheets.workbooks.formulas.book import Book, Value
from common.spreadsheets.workbooks.formulas.engine import Key, all_together, each_alone
from common.spreadsheets.workbooks.formulas.notation import Formula, references

_DAYS_BETWEEN_EPOCHS = 1462
_EXTERNAL = "it refers to another workbook, a table or a name that could not be followed"
_UNREADABLE = "it is of a kind that could not be read"
_DIFFERENT = "spreadsheet programs do not all calculate it alike"
_FAILED = "it gave an error, or depends on its own result"


@dataclass
class Recalculation:
    # What the formula gives, where its stored result is something else.
    differing: dict[Key, Value] = field(default_factory=dict)
    # Why the stored result could be neither confirmed nor refuted.
    unconfirmed: dict[Key, str] = field(default_factory=dict)
    # Text results that the file stored as 0.
    texts: dict[Key, str] = field(default_factory=dict)


def recalculate(book: Book) -> Recalculation:
    """Checks every formula. Text that was stored as 0 is also put right in `book`."""
    found = Recalculation()
    formulas: dict[Key, Formula] = {}
    for page in book.pages:
        for at, formula in page.formulas.items():
            if page.marks.faults.get(at):
                continue
            if volatile := functions.VOLATILE.intersection(formula):
                # A date or a file name at the top of a sheet is not a figure.
                if page.has_number(at):
                    found.unconfirmed[page, at] = f"the result of {min(volatile)[:-1]} varies"
            elif reason := obstacle(book, (page, at), formula):
                found.unconfirmed[page, at] = reason
            else:
                formulas[page, at] = formula
    if book.marks.may_store_text_as_zero:
        _restore_texts(book, formulas, found)
    _compare(book, formulas, found)
    for page, at in list(found.unconfirmed):
        if at in page.marks.faults:
            del found.unconfirmed[page, at]
    return found


def obstacle(book: Book, key: Key, formula: Formula) -> str:
    """Says why a formula cannot be evaluated at all, or gives "" if it can."""
    page, at = key
    if not formula:
        return _UNREADABLE
    for reference in references(formula):
        if not book.page(reference.sheet, page) or min(reference.area(at).first) < 1:
            return _EXTERNAL
    if not functions.is_plain(formula):
        return _UNREADABLE if "{" in formula or ":" in formula else _EXTERNAL
    return "it uses INDIRECT" if "INDIRECT(" in formula else ""


def doubt(book: Book, key: Key, formula: Formula) -> str:
    """Says why the library's result may confirm a stored one but not refute it, or gives ""."""
    page, at = key
    if calls := functions.untrusted_calls(formula):
        return f"it uses {calls[0][:40]}"
    written = page.marks.formulas.get(at)
    if (written and written.is_array) or functions.has_loose_range(formula, at):
        return "it is an array formula"
    if functions.may_count_blanks(formula):
        return _DIFFERENT
    if book.marks.dates_from_1904 and functions.DATES.intersection(formula):
        return _DIFFERENT
    return ""


def _restore_texts(book: Book, formulas: dict[Key, Formula], found: Recalculation) -> None:
    zeros = {
        (page, at): formula
        for (page, at), formula in formulas.items()
        if page.value(at) == 0 and not doubt(book, (page, at), formula)
    }
    for (page, at), result in all_together(book, zeros).items():
        if isinstance(result, str):
            page.stored[at] = found.texts[page, at] = result


def _compare(book: Book, formulas: dict[Key, Formula], found: Recalculation) -> None:
    alone = each_alone(book, formulas)
    suspects = {key for key, result in alone.items() if not _agrees(book, key, result)}
    variants = {key: functions.near_misses(formulas[key]) for key in suspects}
    while trial := {key: rest.pop() for key, rest in variants.items() if rest}:
        suspects -= {k for k, result in each_alone(book, trial).items() if _agrees(book, k, result)}
    if not suspects:
        return

    live: dict[Key, Formula] = {}
    for key, formula in formulas.items():
        stored, result = key[0].value(key[1]), alone[key]
        reason = doubt(book, key, formula)
        if isinstance(stored, str) and stored and functions.WORDING.intersection(formula):
            reason = reason or _DIFFERENT
        if reason:
            if key in suspects:
                found.unconfirmed[key] = reason
        elif key not in suspects and isinstance(stored, str) and stored and "=" in formula:
            continue  # A check such as IF(A1-B1=0,"OK","Out") could turn on float noise.
        elif key in suspects or result == stored:
            live[key] = formula
        elif isinstance(stored, float) and isinstance(result, float):
            # A difference that was excused must not add up further down the sheet.
            live[key] = ("(", *formula, ")", "+", stored - result)
    if not suspects.intersection(live):
        return
    together = all_together(book, live)
    if failed := {key for key in suspects if key in live and together[key] is None}:
        found.unconfirmed |= dict.fromkeys(failed, _FAILED)
        together = all_together(book, {k: f for k, f in live.items() if k not in failed})
    for (page, at), result in together.items():
        if not (result is None or at in page.marks.faults or _agrees(book, (page, at), result)):
            found.differing[page, at] = result


def _agrees(book: Book, key: Key, result: Value | None) -> bool:
    page, at = key
    stored = page.value(at)
    if result is None or at in page.marks.faults:
        return False
    if isinstance(stored, str) or isinstance(result, str):
        # A formula that only names an empty cell is 0 in one program and blank in another.
        is_copy = len(page.formulas[at]) == 1 and stored == "" and result == 0
        return is_copy or str(stored).split() == str(result).split()
    noise = 0.005 if book.marks.iterates and abs(result) >= 10 else 2e-6
    if isclose(stored, result, rel_tol=1e-11, abs_tol=noise):
        return True
    if book.marks.dates_from_1904 and abs(stored - result) == _DAYS_BETWEEN_EPOCHS:
        return True
    # A program may store a result as it is displayed.
    places = -int(Decimal(f"{stored:.15g}").as_tuple().exponent)
    if book.marks.precision_as_displayed:
        return abs(stored - result) <= 0.5001 * 10.0 ** -max(places, 0)
    return abs(stored - result) <= min(0.5001 * 10.0 ** -max(places, 2), abs(result) / 1000)
