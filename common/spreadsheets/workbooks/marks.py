"""The workbook details that calamine omits: formulas, errors and number formats."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

# Row and column, counted from 1.
Position = tuple[int, int]
# A sheet's filled cells, as calamine gives them.
Stored = dict[Position, object]

_BUILT_IN_PERCENT_FORMATS = (9, 10)
# A quoted or escaped percent sign is only decoration, and does not scale the number.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


@dataclass(frozen=True)
class Written:
    """A formula in Excel's notation, without its equals sign. It is "" if it could not be read."""

    text: str
    # The cell that it was written for, from which a shared formula is copied to others.
    origin: Position
    is_array: bool = False


@dataclass
class SheetMarks:
    percents: set[Position] = field(default_factory=set)
    # An error's text, or "" for a formula with no result.
    faults: dict[Position, str] = field(default_factory=dict)
    formulas: dict[Position, Written] = field(default_factory=dict)


@dataclass
class Marks:
    sheets: defaultdict[str, SheetMarks] = field(default_factory=lambda: defaultdict(SheetMarks))
    dates_from_1904: bool = False
    # What each defined name stands for, by its sheet ("" for all) and its name in capitals.
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    precision_as_displayed: bool = False
    iterates: bool = False
    # Some libraries store 0 for a formula, and ask the program that opens the file to calculate.
    asks_for_calculation: bool = False
    # LibreOffice stores 0 in an xls file for every formula that gives text.
    may_store_text_as_zero: bool = False


def is_percent_format(number: int, codes: dict[int, str]) -> bool:
    """Whether one of Excel's numbered formats shows 0.035 as 3.5%."""
    if number in codes:
        return "%" in _LITERAL.sub("", codes[number])
    return number in _BUILT_IN_PERCENT_FORMATS
