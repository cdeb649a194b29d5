"""Working out a docket's deadlines, tasks and summary from its record."""

from collections import defaultdict
from collections.abc import Sequence

from django.db import transaction

from common.record.models import Event
from dockets import hooks
from dockets.business import Business, Standing, Timing
from dockets.clerks_work import ClerksWork
from dockets.entries import lock, set_standing
from dockets.models import Docket
from dockets.queues import settle_tasks


@transaction.atomic(savepoint=False)
def refresh_docket(docket: Docket) -> None:
    """Bring the deadlines, tasks and summary into line with the record. Call it after any act.

    It does not know which act came before it, so a correction needs no undoing of its own.
    """
    lock(docket)
    docket.refresh_from_db(fields=["standing", "status", "closing"])
    business = _business_of(docket)
    if _settle_deadlines(docket, business):
        business = _business_of(docket)
    for each in business:
        each.follow()
    settle_tasks(docket, business)
    status = docket.status
    _settle_summary(docket, business)
    if docket.status != status:  # Some tasks end with the decision, and resume with a rehearing.
        settle_tasks(docket, _business_of(docket))


def _business_of(docket: Docket) -> list[Business]:
    others = (each for found in hooks.docket_business(docket) for each in found)
    return [ClerksWork(docket), *others]


def _settle_deadlines(docket: Docket, business: Sequence[Business]) -> bool:
    """Return whether any changed. Where several acts can meet a deadline, the first does."""
    timings: dict[int, list[Timing]] = defaultdict(list)
    for each in business:
        for timing in each.timings():
            timings[timing.deadline_id].append(timing)
    changed = False
    for deadline in docket.deadlines.filter(pk__in=timings):
        said = timings[deadline.pk]
        met_on = min((each.met_on for each in said if each.met_on), default=None)
        withdrawn = not met_on and any(each.withdrawn for each in said)
        if (met_on, withdrawn) != (deadline.met_on, deadline.withdrawn):
            deadline.met_on, deadline.withdrawn, changed = met_on, withdrawn, True
            deadline.save(update_fields=["met_on", "withdrawn"])
    return changed


def _settle_summary(docket: Docket, business: Sequence[Business]) -> None:
    """Update the summary and status only if they differ, so followers see no false change."""
    standings = [standing for each in business if (standing := each.standing())]
    if not standings:
        return
    standings.sort(key=lambda each: each.entry_number)
    decision = next((each for each in reversed(standings) if each.status), None)
    status = None
    if decision and docket.takes_filings and decision.status != docket.status:
        status = None if _reopened_since(docket, decision) else decision.status
    if status or standings[-1].text != docket.standing:
        set_standing(docket, standings[-1].text, status)


def _reopened_since(docket: Docket, decision: Standing) -> bool:
    """Tell whether the clerk reopened the docket after this decision, so that it stays open."""
    log = Event.objects.filter(stream=docket.log_stream).order_by("number")
    if not (reopening := log.filter(action="docket.reopened").last()):
        return False
    entered_since = log.filter(action="entry.added", number__gt=reopening.number).count()
    return docket.entries.filter(number__gte=decision.entry_number).count() > entered_since
