"""The demonstration's conferences, votes and orders."""

from demo.decisions import manitoba, tennessee
from demo.stage import Stage


def build(stages: dict[str, Stage]) -> None:
    tennessee.follow_up(stages["tn"])
    manitoba.issue_interim_order(stages["mb"])
