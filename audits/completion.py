"""The date on which staff completed an audit, which its report and its order state."""

from datetime import date

from audits.progress import Progress
from common.refusals import Refused
from common.wording import long_date


def completed_on(progress: Progress) -> date:
    """Return the date that staff entered, unless the audit has been recalculated since.

    Otherwise it is the date on which the findings were last sent, or today if none was sent.
    """
    audit, earliest = progress.audit, _recalculated_on(progress)
    if audit.completed_on and audit.completed_on >= earliest:
        return audit.completed_on
    sent = [item.sent.sent_on for item in progress.items if item.sent]
    return max(earliest, *sent) if sent else audit.docket.commission.today()


def require_possible(day: date, progress: Progress) -> None:
    """Refuse a date of completion that the record contradicts."""
    if day > progress.audit.docket.commission.today():
        raise Refused("Enter today's date or an earlier one.", field="completed_on")
    if day < (earliest := _recalculated_on(progress)):
        raise Refused(
            f"The audit was last recalculated on {long_date(earliest)}, so it cannot have been "
            "completed before that date.",
            field="completed_on",
        )


def _recalculated_on(progress: Progress) -> date:
    return progress.audit.docket.commission.profile.day_of(progress.finished_run().finished_at)
