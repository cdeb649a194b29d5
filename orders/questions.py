"""The questions that an order must answer before it can issue, and the rulings on them."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db import models

# Begins the name of the field that places a ruling in a draft: `{ruling on finding 2}`.
FIELD = "ruling on "


class Disposition(models.TextChoices):
    OVERRULED = "overruled", "Overrule the objection and adopt the finding"
    SUSTAINED = "sustained", "Sustain the objection and recalculate the account without the finding"
    WAIVED = "waived", "Waive the check and accept the filing"
    RESOLVED = "resolved", "Find that the discrepancy has been explained and resolved"
    EARLY = "early", "Issue before the protest period has ended"


@dataclass(frozen=True)
class Ruling:
    """The proposed disposition of one question, with its reason."""

    # The key of its question.
    question: str
    disposition: Disposition
    # It is part of the draft, and may use the draft's fields.
    reason: str


@dataclass(frozen=True)
class Question:
    """A disputed finding, a failed check, or a protest period that is still running."""

    # It changes with what is asked, so that a ruling never passes to another question.
    key: str
    # Completes `a ruling on …`.
    subject: str
    # What those who rule should read first.
    detail: str
    # What the order says for each ruling that can be made. With none, one can only wait.
    sentences: Mapping[Disposition, str]
    # The ruling that follows from the order's own terms, unless staff propose another.
    presumed: Ruling | None = None
    # Otherwise the panel may vote, and only the issuing waits.
    stops_vote: bool = True

    @property
    def field(self) -> str:
        return FIELD + self.key.replace("-", " ")
