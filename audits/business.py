"""An audit's part in its docket's deadlines, tasks and summary."""

from collections.abc import Iterator

from django.db.models import Max, Min

from audits import reopening, time_limit, work
from audits.models import Audit, SentFinding
from audits.progress import Progress
from dockets.business import Business, Standing, Timing, Work
from dockets.models import Docket


def audit_business(docket: Docket) -> list[Business]:
    """List the docket's audit, if it has one."""
    audits = Audit.objects.filter(docket=docket).select_related("filing__deadline", "notice", "job")
    if not (audit := audits.first()):
        return []
    audit.docket = audit.filing.deadline.docket = docket
    return [_Audit(audit)]


class _Audit(Business):
    def __init__(self, audit: Audit) -> None:
        self.audit, self.progress = audit, Progress(audit)

    def timings(self) -> Iterator[Timing]:
        audit, deadline = self.audit, self.audit.filing.deadline
        yield Timing(deadline.pk, audit.notice.filed_on if audit.notice else None)
        if audit.response_deadline_id:
            yield self._response(audit.response_deadline_id)

    def _response(self, deadline_id: int) -> Timing:
        """The company's time lapses if no finding is left for it to answer."""
        if work.awaits_company(self.progress):
            return Timing(deadline_id, withdrawn=self.audit.is_reported)
        sendings = SentFinding.objects.filter(finding__audit=self.audit)
        days = sendings.annotate(answered=Min("responses__given_on")).aggregate(
            last_sent=Max("sent_on"), last_answered=Max("answered")
        )
        answered = days["last_answered"]
        met_on = answered if answered and answered >= days["last_sent"] else None
        return Timing(deadline_id, met_on, withdrawn=True)

    def follow(self) -> None:
        time_limit.send_word(self.audit)
        reopening.call_for_reopening(self.progress)

    def task_keys(self) -> list[str]:
        return [work.task_key(self.audit, "")]

    def work(self) -> Iterator[Work]:
        yield from work.waiting(self.progress)
        yield from time_limit.waiting(self.audit)
        yield from reopening.waiting(self.progress)

    def standing(self) -> Standing | None:
        """From the report on, the matter before the panel supplies the summary."""
        return None if self.audit.is_reported else Standing(time_limit.standing_of(self.audit))
