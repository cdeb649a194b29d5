"""The shipped definitions that a commission may start from, without other states' law."""

from typing import NamedTuple

from msgspec.structs import replace

from accounts.models import Commission
from ratemaking.aca.definitions import Definition, parse_definition, shipped_definitions
from ratemaking.aca.definitions.words import PASSAGES

# For each definition that quotes one state's law: that state, and its name and title elsewhere.
_OF_ONE_STATE = {
    "tennessee": ("Tennessee", "gas-prime", "A gas cost account with interest at the prime rate"),
    "tennessee-demand-commodity": (
        "Tennessee",
        "gas-demand-commodity",
        "A gas cost account with separate demand and commodity balances",
    ),
}


class StartingPoint(NamedTuple):
    name: str
    title: str
    definition: Definition


def starting_points(commission: Commission) -> dict[str, StartingPoint]:
    """Return each starting point by name. Another state's definition loses its legal text."""
    points = {}
    for name, text in shipped_definitions().items():
        point = StartingPoint(name, text.partition("\n")[0].lstrip("# "), parse_definition(text))
        if name in _OF_ONE_STATE:
            state, neutral_name, title = _OF_ONE_STATE[name]
            if state != commission.profile.jurisdiction:
                words = replace(point.definition.words, **dict.fromkeys(PASSAGES, ""))
                point = StartingPoint(neutral_name, title, replace(point.definition, words=words))
        points[name] = point
    return points
