"""The recording of each recurring duty's last outcome, for the status page."""

import logging

from django.db import DatabaseError

from common import clock
from common.jobs.models import Outcome

logger = logging.getLogger(__name__)
Duty = Outcome.Duty


def note_outcome(duty: Duty, summary: str, *, passed: bool = True) -> None:
    """Replace the duty's last outcome. The duty itself never fails for want of this note."""
    facts = {"at": clock.now(), "passed": passed, "summary": summary.replace("\0", "")}
    try:
        Outcome.objects.update_or_create(duty=duty, defaults=facts)
    except DatabaseError as error:  # A backup may be made of a database that is not yet migrated.
        logger.info("The outcome of the %s was not noted: %s", duty, error)
