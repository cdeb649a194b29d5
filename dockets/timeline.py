"""The stages through which a docket passes, as its page draws them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from common.hooks import Hook
from dockets.models import Docket


@dataclass(frozen=True)
class Stage:
    name: str
    is_done: bool
    # The date on which it ended, or is expected to end.
    on: date | None = None
    # The words before that date, such as `Due`.
    preface: str = ""
    # Whether it is already running beside the current stage, as a comment period is.
    is_open: bool = False


@dataclass(frozen=True)
class Timeline:
    stages: Sequence[Stage]
    # None once nothing is left to happen.
    current: Stage | None


# A docket's stages in order, from the package whose kind of case it is. The first answer is used.
docket_stages: Hook[[Docket], list[Stage]] = Hook()


def timeline_of(docket: Docket) -> Timeline | None:
    """Give a docket's stages and the one that it is in, from the public record alone.

    A docket that was closed part of the way shows none of the stages that it did not reach.
    """
    if not (stages := next(filter(None, docket_stages(docket)), None)):
        return None
    current = next((stage for stage in stages if not stage.is_done), None)
    if current and docket.status == Docket.Status.CLOSED:
        return Timeline([*(each for each in stages if each.is_done), Stage("Closed", True)], None)
    return Timeline(stages, current)
