"""The words that give a finding's direction, as fields that follow the sign of its amount."""

import re

from common.fields import without_fields
from ratemaking.aca.results import Kind

LOWERS = "lowers/raises"
COLLECTION = "an over-collection/an under-collection"

_STORED_CONSEQUENCE = re.compile(
    r"The correction (?:lowers|raises) the ending balance by \{(\S+) unsigned\}, "
    r"in (?:customers'|the Company's) favor\."
)
_STORED_VERB = re.compile(
    r"The Company (?:over|under)stated (this state's share|the [^.{}]+ that it recovered|"
    r"the interest due to customers|the interest due from customers)"
)
_TYPED = re.compile(
    r"\b(?:(?:over|under)[- ]?(?:stat|collect|recover|charg)\w*|lower(?:s|ed)|raise[sd]|"
    r"(?:in|de)crease[sd]|reduce[sd]|favou?r|cancel|offset|(?:owed|due) (?:to|from))\b",
    re.IGNORECASE,
)


def misstated(*, raises_balance: bool) -> str:
    """Give the verbs for an entry that raises the balance, or for one that lowers it."""
    return "overstated/understated" if raises_balance else "understated/overstated"


def with_direction_fields(text: str, kind: Kind, key: str) -> str:
    """Turn into fields the directions in the sentences that release 0.1.0 drafted as plain text."""

    def verb(match: re.Match[str]) -> str:
        raises = match[1].endswith(("share", "from customers"))
        return f"The Company {{{key} {misstated(raises_balance=raises)}}} {match[1]}"

    text = _STORED_CONSEQUENCE.sub(
        rf"The correction {{\1 {LOWERS}}} the ending balance by {{\1 unsigned}}, "
        r"in {\1 customers'/the Company's} favor.",
        text,
    )
    has_verb = kind in (Kind.ALLOCATION, Kind.RECOVERY, Kind.INTEREST)
    return _STORED_VERB.sub(verb, text) if has_verb else text


def typed_directions(text: str) -> list[str]:
    """List the words of direction that are typed, and so would not follow a change of sign."""
    # After a verb that is a field, this phrase holds whichever way the amount goes.
    text = re.sub(r"\} the interest due (?:to|from)", "}", text)
    return list(dict.fromkeys(_TYPED.findall(without_fields(text))))
