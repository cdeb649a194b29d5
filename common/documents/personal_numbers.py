"""Finding what look like Social Security, bank and customer account numbers in text.

A regulator's documents are full of figures, docket numbers and ledger accounts. So a number counts
only if its form is distinctive, or if the words before it say what it is.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

BLANKED = "[number]"


class NumberKind(StrEnum):
    """Each value completes the words "what looks like a"."""

    SOCIAL_SECURITY = "Social Security number"
    SOCIAL_INSURANCE = "social insurance number"
    BANK = "bank account number"
    CARD = "payment card number"
    CUSTOMER = "customer account number"


@dataclass(frozen=True)
class PersonalNumber:
    kind: NumberKind
    start: int
    end: int


def find_personal_numbers(text: str) -> list[PersonalNumber]:
    """Find the personal numbers in `text`, in order. Each span holds the number alone.

    >>> [(str(n.kind), n.start, n.end) for n in find_personal_numbers("SSN 219-09-9999")]
    [('Social Security number', 4, 15)]
    """
    found: list[PersonalNumber] = []
    taken: set[int] = set()
    for start, end in _stretches(text):
        for kind, pattern, is_plausible in _RULES:
            for match in pattern.finditer(text, start, end):
                span = range(*match.span("number"))
                if taken.isdisjoint(span) and is_plausible(match["number"]):
                    taken.update(span)
                    found.append(PersonalNumber(kind, span.start, span.stop))
    return sorted(found, key=lambda number: number.start)


def secret_numbers(text: str) -> list[PersonalNumber]:
    """Find each personal number but a customer's, which a complaint is looked up by."""
    return [each for each in find_personal_numbers(text) if each.kind != NumberKind.CUSTOMER]


def without_numbers(text: str) -> str:
    """Blank out each personal number but a customer's."""
    kept, at = [], 0
    for number in secret_numbers(text):
        kept.append(text[at : number.start])
        at = number.end
    return BLANKED.join([*kept, text[at:]])


def _stretches(text: str) -> list[tuple[int, int]]:
    """Find the few stretches around long numbers, so that the rules need not read all the text."""
    stretches: list[tuple[int, int]] = []
    for match in _LONG_NUMBER.finditer(text):
        start, end = max(match.start() - _BEFORE, 0), match.end() + _AFTER
        if stretches and start <= stretches[-1][1]:
            start = stretches.pop()[0]
        stretches.append((start, end))
    return stretches


def _digits(number: str) -> str:
    return re.sub(r"\D", "", number)


def _could_be_issued(number: str) -> bool:
    digits = _digits(number)
    return digits[:3] not in ("000", "666") and digits[3:5] != "00" and digits[5:] != "0000"


def _is_card(number: str) -> bool:
    """Cards end in a check digit, by Luhn's formula."""
    digits = [int(digit) for digit in reversed(_digits(number))]
    return (sum(digits[::2]) + sum(sum(divmod(2 * each, 10)) for each in digits[1::2])) % 10 == 0


def _is_iban(number: str) -> bool:
    compact = number.replace(" ", "")
    return int("".join(str(int(each, 36)) for each in compact[4:] + compact[:4])) % 97 == 1


def _has_digits(least: int) -> Callable[[str], bool]:
    return lambda number: least <= len(_digits(number)) <= 20 and not _NO_ACCOUNT.fullmatch(number)


_DASH = r"[-\u2010-\u2015\u2212]"
# What each rule's number holds: six digits, nine in groups, or the start of an IBAN.
_LONG_NUMBER = re.compile(
    rf"\d(?:(?:(?:{_DASH}| )?\d){{5,}}|\d\d\D?\d\d\D?\d{{4}}"
    r"|\d(?<=[A-Z]{2}\d\d) ?[A-Z0-9]{4})"
)
# Room for the longest label before such digits, and for the rest of the number after them.
_BEFORE, _AFTER = 160, 50
_BEGIN = rf"(?<![\w$/])(?<!\w{_DASH})(?<!\d[.,])"
_END = rf"(?![\w/%]|{_DASH}\w|[.,]\d)"
_LINK = r"(?:[\s:#.,=()-]|\b(?:numbers?|num|nbr|nos?|id|is|was)(?![a-z])){0,12}"
_NINE = rf"\d{{3}}(?:{_DASH}|[ .])?\d{{2}}(?:{_DASH}|[ .])?\d{{4}}"
_ACCOUNT = (
    rf"(?:[a-z]{{1,3}}{_DASH}?)?(?:\d{{2,5}}(?: \d{{3,6}}){{1,4}}|\d{{1,20}})"
    rf"(?:{_DASH}\d{{1,12}}){{0,5}}"
)
_ACCOUNT_WORD = r"(?:account|acct|a/c)"
# A span of years, a date, or a row of three-digit accounts of the Uniform System of Accounts.
_NO_ACCOUNT = re.compile(
    r"(?:19|20)\d\d(?:\D(?:19|20)\d\d)+|(?:19|20)\d\d\D\d\d\D\d\d|\d\d?\D\d\d?\D(?:19|20)\d\d"
    r"|(\d)\d\d(?:\D\1\d\d)+"
)
_NOT_OF_A_LEDGER = r"(?<!ferc )(?<!ledger )(?<!gl )(?<!g/l )(?<!usoa )(?<!naruc )(?<!expense )"


def _alone(number: str) -> re.Pattern[str]:
    return re.compile(rf"{_BEGIN}(?P<number>{number}){_END}")


def _after(label: str, number: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{label}){_LINK}(?P<number>{number}){_END}", re.IGNORECASE)


# Where two rules match the same number, the earlier one names it.
_RULES: list[tuple[NumberKind, re.Pattern[str], Callable[[str], bool]]] = [
    (
        NumberKind.BANK,
        _after(
            rf"(?:bank|checking|chequing|savings)(?:\s{_ACCOUNT_WORD})?"
            r"|routing(?:\stransit)?|aba",
            _ACCOUNT,
        ),
        _has_digits(7),
    ),
    (
        NumberKind.BANK,
        _alone(r"[A-Z]{2}\d\d(?: ?[A-Z0-9]{4}){3,7}(?: ?[A-Z0-9]{1,3})?"),
        _is_iban,
    ),
    (
        NumberKind.CUSTOMER,
        _after(
            rf"(?:my|our|his|her|their|customer(?:['’]s)?)\s(?:\w+\s)?{_ACCOUNT_WORD}"
            r"|customer\s?(?:number|no\b|id\b|#)",
            _ACCOUNT,
        ),
        _has_digits(6),
    ),
    (NumberKind.CUSTOMER, _after(_NOT_OF_A_LEDGER + _ACCOUNT_WORD, _ACCOUNT), _has_digits(8)),
    (NumberKind.SOCIAL_SECURITY, _after(r"ssn?|social(?:\ssecurity)?|s\.s\.n?", _NINE), bool),
    (NumberKind.SOCIAL_SECURITY, _alone(rf"\d{{3}}{_DASH}\d\d{_DASH}\d{{4}}"), _could_be_issued),
    (
        NumberKind.SOCIAL_INSURANCE,
        _after(r"sin|social\sinsurance", r"\d{3}[- ]?\d{3}[- ]?\d{3}"),
        bool,
    ),
    (NumberKind.CARD, _after(r"card|visa|mastercard|amex", r"[2-6](?:[- ]?\d){14,15}"), _is_card),
    (NumberKind.CARD, _alone(r"(?<!\d )[3-6]\d{3}(?:[- ]\d{4}){3}(?! \d)"), _is_card),
]
