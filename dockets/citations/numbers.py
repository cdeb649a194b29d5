"""Finding a commission's docket, order and letter numbers in text.

A filing is full of dates, ranges and other agencies' numbers. So a number counts only after a word
that says what it is, or where it has the whole of a docket number's distinctive form.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from string import Formatter

from msgspec.structs import astuple

from accounts.models import Commission, Utility
from accounts.profile import Profile
from dockets.citations.agencies import names_another_body
from dockets.models import Citation

DOCKET, ORDER, LETTER = Citation.Kind.DOCKET, Citation.Kind.ORDER, Citation.Kind.LETTER

_DASH = "[-–]"
_NUMBER_WORD = r"[\s:]{0,3}(?:(?P<said>(?:no|number)(?P<plural>s)?\b\.?|\#)[\s:]{0,3})?"
# Any number that an earlier system may have given, such as `A.15-07-014`.
_ANY_DOCKET = (
    rf"(?:[a-z]{{1,4}}[-.]?)?[0-9][a-z0-9]{{0,12}}(?:(?:{_DASH}|[._])[a-z0-9]{{1,12}}){{0,5}}"
)
_LETTER = rf"[0-9]{{1,6}}(?:{_DASH}?(?-i:[A-Z]))?"
_END = rf"(?![\w/%]|{_DASH}\w|[.,][0-9]|\s(?:days?|months?|years?|percent)\b)"
_AND = r"(?:\s?[,;]\s?(?:and\s|&\s)?|\s(?:and|&|or)\s)"
_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:account|acct|check|contract|invoice|meter|order|permit|policy|project|receipt|report)"
    r"[\s.:#]*(?:(?:no|number)[\s.:#]*)?$",
    re.IGNORECASE,
)
_LOOK_BACK = 80
_BEGINNINGS = b"docket dkt case proceeding order resolution decision advice".split()
_INITIALS = re.compile("AL")


@dataclass(frozen=True)
class Cited:
    """A cited number, which compares equal to other spellings of the same number."""

    kind: Citation.Kind
    key: str
    utility_id: int | None = None
    written: str = field(default="", compare=False)

    @classmethod
    def of(cls, kind: Citation.Kind, number: str, utility_id: int | None = None) -> "Cited":
        """Normalize a number, so that `18-24` equals `18-00024` and `3744A` equals `3744-A`."""
        parts = re.findall(r"[A-Z]+|[0-9]+", number.upper())
        key = "-".join(part.lstrip("0") or "0" for part in parts)
        return cls(kind, key[:60], utility_id, number.replace("–", "-"))


@dataclass(frozen=True)
class Mention:
    """A cited number and its position in a text."""

    cited: Cited
    start: int
    end: int


class Finder:
    """Finds the numbers in the documents of a docket of `utility_id`."""

    def __init__(self, commission: Commission, utility_id: int | None) -> None:
        self._commission, self._utility_id = commission, utility_id
        profile = commission.profile
        orders, digits = profile.panel.orders, profile.serial_digits
        formats = filter(None, (orders.number, orders.resolution_number))
        name = profile.tariffs.letter if profile.tariffs else ""
        letter = r"\s".join(map(re.escape, name.split()))
        self._labels = {
            DOCKET: r"docket|dkt\.?|case|proceeding",
            ORDER: "order|resolution|decision",
            LETTER: "|".join(filter(None, (letter, r"advice(?:\sletter)?(?:\s\(AL\))?|(?-i:AL)"))),
        }
        # Every label begins with one of these.
        self._beginnings = [*_BEGINNINGS, *map(_folded, name.split()[:1])]
        own = [_docket_pattern(profile, each, "[0-9]{1,9}") for each in profile.number_formats]
        self._numbers = {
            DOCKET: "|".join((_ANY_DOCKET, *own)),
            ORDER: "|".join(_pattern(each, "[0-9]{1,9}") for each in formats),
            LETTER: _LETTER,
        }
        self._own_docket = re.compile("|".join(own), re.IGNORECASE)
        # A bare serial number is recognized as a docket number only after a label.
        distinct = (each for each in profile.number_formats if each != "{serial}")
        whole = "|".join(_docket_pattern(profile, each, f"[0-9]{{{digits}}}") for each in distinct)
        self._whole = re.compile(whole, re.IGNORECASE)
        self._bare = re.compile(rf"(?=\w)(?<![\w$/.,–-])(?:{whole}){_END}", re.IGNORECASE)

    def mentions_in(self, text: str) -> list[Mention]:
        """Find each number, in order. A span covers only the number, without its label."""
        found: dict[int, Mention] = {}
        labelled: set[int] = set()
        for label in _matches_at(self._label, text, self._label_starts(text)):
            kind = next(kind for kind in self._labels if label[kind])
            before = text[max(label.start() - _LOOK_BACK, 0) : label.start()]
            for number in self._numbers_after(label, kind):
                labelled.add(number.start(1))
                if self._is_cited(kind, label, number[1], before):
                    whose = self._whose(before) if kind == LETTER else None
                    if whose or kind != LETTER:
                        cited = Cited.of(kind, number[1], whose)
                        if kind == DOCKET:
                            cited = docket_cited(number[1], self._commission)
                        found[number.start(1)] = Mention(cited, *number.span(1))
        for number in _matches_at(self._bare, text, _starts(self._whole, text)):
            before = text[max(number.start() - _LOOK_BACK, 0) : number.start()]
            if number.start() not in labelled and _is_distinctive(number[0], before):
                found[number.start()] = Mention(Cited.of(DOCKET, number[0]), *number.span())
        return [found[start] for start in sorted(found)]

    def _label_starts(self, text: str) -> list[int]:
        """Find where labels may begin. A plain search is ten times as fast as a pattern."""
        folded, starts = _folded(text), set(_starts(_INITIALS, text))
        for word in self._beginnings:
            at = -1
            while (at := folded.find(word, at + 1)) >= 0:
                starts.add(at)
        return sorted(starts)

    @cached_property
    def _label(self) -> re.Pattern[str]:
        kinds = "|".join(f"(?P<{kind}>{label})" for kind, label in self._labels.items())
        return re.compile(rf"\b(?:{kinds})(?P<many>s)?(?![a-z]){_NUMBER_WORD}", re.IGNORECASE)

    def _numbers_after(self, label: re.Match[str], kind: Citation.Kind) -> Iterator[re.Match[str]]:
        number = f"({self._numbers[kind]}){_END}"
        found = re.compile(number, re.IGNORECASE).match(label.string, label.end())
        while found:
            yield found
            if not (label["many"] or label["plural"]):
                return
            found = re.compile(_AND + number, re.IGNORECASE).match(label.string, found.end())

    def _is_cited(
        self, kind: Citation.Kind, label: re.Match[str], number: str, before: str
    ) -> bool:
        if names_another_body(before, self._commission.profile):
            return False
        if label["said"]:
            return True
        if kind == DOCKET:
            # "Rate case 2016-17" and "docket 3 of 4" cite nothing.
            is_own = self._own_docket.fullmatch(number) and not _is_span_of_years(number)
            has_code = re.fullmatch(rf"[0-9]+{_DASH}[A-Z]+{_DASH}[0-9]+", number)
            return bool(is_own or has_code or (label[DOCKET].lower()[0] == "d" and len(number) > 4))
        is_address = label[LETTER] == "AL" and re.fullmatch(r"[0-9]{5}", number)
        return not is_address and label[kind][0].isupper()

    def _whose(self, before: str) -> int | None:
        """Find a letter's utility: the one named just before it, or else the docket's."""
        words = re.sub(r"(?:['’]s?)?\W*$", "", " ".join(before.lower().split()))
        for utility in self._utilities:
            for name in (utility.name, utility.short_name):
                if name and re.search(rf"\b{re.escape(name.lower().rstrip('.'))}$", words):
                    return utility.pk
        return self._utility_id

    @cached_property
    def _utilities(self) -> list[Utility]:
        return sorted(self._commission.utilities.all(), key=lambda each: -len(each.short_name))


def docket_cited(number: str, commission: Commission) -> Cited:
    """Normalize a docket number, even one run together, as `1800024` is for `18-00024`."""
    profile = commission.profile
    for each in profile.number_formats:
        parts = _docket_pattern(profile, each, f"[0-9]{{{profile.serial_digits}}}").split(_DASH)
        if joined := re.fullmatch("".join(f"({part})" for part in parts), number, re.IGNORECASE):
            return Cited.of(DOCKET, "-".join(joined.groups()))
    return Cited.of(DOCKET, number)


def spellings(cited: Cited, commission: Commission) -> set[str]:
    """List the ways a number may be stored: as written, and in the commission's format."""
    profile, found = commission.profile, {cited.written, cited.written.upper(), cited.key}
    if cited.kind == DOCKET:
        found.add(cited.written.replace("-", ""))
    if cited.kind == ORDER:
        found.add(re.sub(r"^0+", "", cited.written))
    for each in profile.number_formats if cited.kind == DOCKET else ():
        pattern = _docket_pattern(profile, each, "(?P<serial>[0-9]{1,9})")
        if own := re.fullmatch(pattern, cited.written, re.IGNORECASE):
            (start, end), number = own.span("serial"), cited.written.upper()
            serial = f"{int(own['serial']):0{profile.serial_digits}}"
            found.add(f"{number[:start]}{serial}{number[end:]}")
    return found


def _folded(text: str) -> bytes:
    """Return a text in lower case, with one byte for each character."""
    return text.encode("ascii", "replace").lower()


def _starts(pattern: re.Pattern[str], text: str) -> Iterator[int]:
    """Yield each place where a pattern matches, even inside another match."""
    at = -1
    while found := pattern.search(text, at + 1):
        yield (at := found.start())


def _matches_at(
    pattern: re.Pattern[str], text: str, starts: Iterable[int]
) -> Iterator[re.Match[str]]:
    """Do as `finditer` does, for a pattern that can match only at `starts`."""
    end = 0
    for start in starts:
        if start >= end and (found := pattern.match(text, start)):
            yield found
            end = found.end()


def _docket_pattern(profile: Profile, number_format: str, serial: str) -> str:
    codes = "|".join(astuple(profile.industry_codes))
    return _pattern(number_format, serial, industry=f"(?:{codes})")


def _pattern(number_format: str, serial: str, industry: str = "") -> str:
    """Turn a profile's format, such as `{yy}-G-{serial}`, into a regular expression."""
    fields = {"serial": serial, "yy": "[0-9][0-9]", "year": "(?:19|20)[0-9]{2}", None: ""}
    fields["industry"] = industry
    return "".join(
        "".join({"-": _DASH, " ": r"\s"}.get(each, re.escape(each)) for each in literal)
        + fields[name]
        for literal, name, _, _ in Formatter().parse(number_format)
    )


def _is_distinctive(number: str, before: str) -> bool:
    """Tell a docket number from a range or a date, by a letter or a padded or long serial."""
    has_form = re.search(r"[A-Za-z]|\D0[0-9]{2}|\D[0-9]{5}", number)
    return bool(has_form) and not _OF_SOMETHING_ELSE.search(before)


def _is_span_of_years(number: str) -> bool:
    years = re.fullmatch(r"(?:19|20)?([0-9]{2})\D(?:19|20)?([0-9]{2})", number)
    return bool(years and int(years[2]) - int(years[1]) == 1)
