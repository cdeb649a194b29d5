"""The fields of a case's schedule, hearings and exhibit list that the clerk may redact."""

from collections.abc import Iterator

from dockets.models import Docket
from dockets.withholding.places import Place


def places_in_case(docket: Docket) -> Iterator[Place]:
    for version in docket.schedule_versions.all():
        yield Place("the history of the schedule", version, "changes")
    for hearing in docket.hearings.all():
        yield Place("the place of a hearing", hearing, "place")
        yield Place("the place of a hearing", hearing, "link")
    for exhibit in docket.exhibits.all():
        yield Place("the exhibit list", exhibit, "sponsor")
