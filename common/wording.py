"""Lists, dates and counts as they are written in a sentence."""

from collections.abc import Iterable
from datetime import date

from common.months import consecutive_runs, month_name

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_ORDINALS = (
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
)


def listed(items: Iterable[object]) -> str:
    """Join items as in a sentence: `a`, `a and b`, `a, b and c`."""
    *others, last = list(map(str, items)) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, noun: str) -> str:
    """Write a count with its noun: `no findings`, `one finding`, `12 findings`."""
    number = _NUMBERS[count] if count < len(_NUMBERS) else f"{count:,}"
    return f"{number} {noun}" if count == 1 else f"{number} {noun}s"


def ordinal(number: int) -> str:
    """Write an ordinal: `first`, `tenth`, `11th`, `22nd`."""
    if 1 <= number <= len(_ORDINALS):
        return _ORDINALS[number - 1]
    last = 0 if number % 100 in (11, 12, 13) else number % 10
    return f"{number}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(last, 'th') }"


def with_article(words: str) -> str:
    """Put `a` or `an` first. Initials are read letter by letter: `an FCR factor`, `a PGA rate`."""
    first = words.partition(" ")[0]
    vowel_sounds = "AEFHILMNORSX" if first.isupper() else "AEIOaeio"
    return f"{'an' if first[:1] in vowel_sounds else 'a'} {words}"


def long_date(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def listed_months(months: Iterable[date]) -> str:
    """Name months, with runs as ranges: `March 2017 and May 2017 through July 2017`."""
    parts: list[str] = []
    for run in consecutive_runs(months):
        if len(run) > 2:
            parts.append(f"{month_name(run[0])} through {month_name(run[-1])}")
        else:
            parts.extend(month_name(month) for month in run)
    return listed(parts)


def full_stop(text: str) -> str:
    """End a sentence with a period, unless it already has one, as `Acme, Inc.` does."""
    return text if text.endswith((".", "?", "!")) else f"{text}."
