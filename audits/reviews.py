"""Sending what an auditor wrote on a finding back for review when the audit's inputs change."""

from django.db.models import F, Q

from audits import staleness
from audits.models import Recalculation
from audits.staleness import differences, named, reading_of

# These are not evidence. Where they move a figure in a finding, it must be sent again anyway.
_INCIDENTAL = (staleness.PROJECTIONS, staleness.STAFFS_WORK, staleness.WORDING)


def send_back_for_review(before: Recalculation, after: Recalculation) -> None:
    """Mark each finding that an auditor wrote, edited or withdrew, if any evidence has changed.

    Only the auditor knows which evidence the text relies on, so a change in any line or division
    counts. A finding in the standard wording is simply drafted again.
    """
    changes = differences(reading_of(before), reading_of(after))
    if causes := named([each for each in changes if each.name not in _INCIDENTAL]):
        by_an_auditor = Q(kind="") | Q(amount_when_edited__isnull=False) | ~Q(withdrawn_because="")
        after.audit.findings.filter(by_an_auditor).update(
            review_because=causes, sent_back_by=after, version=F("version") + 1
        )
