"""What calamine leaves out: it gives errors as blanks, and numbers without their formats."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

# Row and column, counted from 1.
Position = tuple[int, int]

_BUILT_IN_PERCENT_FORMATS = (9, 10)
# A quoted or escaped percent sign is only decoration, and does not scale the number.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


@dataclass
class SheetMarks:
    percents: set[Position] = field(default_factory=set)
    # An error's text, or "" for a formula with no result.
    faults: dict[Position, str] = field(default_factory=dict)


@dataclass
class Marks:
    sheets: defaultdict[str, SheetMarks] = field(default_factory=lambda: defaultdict(SheetMarks))
    dates_from_1904: bool = False


def is_percent_format(number: int, codes: dict[int, str]) -> bool:
    """Whether one of Excel's numbered formats shows 0.035 as 3.5%."""
    if number in codes:
        return "%" in _LITERAL.sub("", codes[number])
    return number in _BUILT_IN_PERCENT_FORMATS
