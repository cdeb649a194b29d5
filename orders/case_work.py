"""The tasks of a case's hearing officer, and of the clerk and staff in a case without one."""

from collections.abc import Iterator

from accounts.models import Role, User
from common.wording import counted, long_date
from dockets.business import Business, Work
from dockets.hearings.business import Case, is_general_case
from dockets.hearings.models import Exhibit
from dockets.hearings.officers import officer_of
from dockets.models import Deadline, Docket
from orders.kinds.free_form import FreeForm, final_orders
from orders.kinds.procedural import ProceduralRuling, is_for_rehearing, open_requests
from orders.kinds.scheduling import Scheduling
from orders.models import DRAFTING

_KEY = "case:"


class CaseWork(Business):
    def __init__(self, docket: Docket) -> None:
        self.docket, self.case = docket, Case(docket)

    def task_keys(self) -> list[str]:
        return [_KEY]

    def work(self) -> Iterator[Work]:
        docket = self.docket
        if not docket.takes_filings:
            return
        officer = officer_of(docket)
        if officer:
            yield from self._rulings(officer)
        if is_general_case(docket) and docket.status == Docket.Status.OPEN:
            yield from self._next_step(officer)

    def _rulings(self, officer: User) -> Iterator[Work]:
        docket = self.docket
        url = docket.url("propose-order", ProceduralRuling.key)
        for entry in open_requests(docket):
            if not is_for_rehearing(entry):
                what = f"{entry.get_kind_display().lower()} in entry {entry.number}"
                yield self._for(officer, f"entry{entry.number}", f"Rule on the {what}", url)
        if offered := docket.exhibits.filter(state=Exhibit.State.OFFERED).count():
            title = f"Rule on {counted(offered, 'exhibit')}"
            yield self._for(officer, "exhibits", title, docket.url("exhibits"))

    def _next_step(self, officer: User | None) -> Iterator[Work]:
        docket, case = self.docket, self.case
        if not (officer or case.is_submitted):
            if self._is_unscheduled():
                title = "Assign a hearing officer or set the schedule"
                yield Work(self._key("assign"), title, docket.url("schedule"), (Role.CLERK,))
            return
        drafting = set(docket.matters.pending().values_list("kind", flat=True))
        if case.is_submitted and not self._is_to_be_reheard():
            url = docket.url("propose-order", FreeForm.key)
            if FreeForm.key not in drafting and officer:
                yield self._for(officer, "decision", "Draft a proposed order", url)
            elif FreeForm.key not in drafting:
                yield Work(self._key("decision"), "Draft the final order", url, DRAFTING)
            return
        if not officer:
            return
        if not (case.milestones and case.to_come) and not drafting & {Scheduling.key, FreeForm.key}:
            url = docket.url("propose-order", Scheduling.key)
            yield self._for(officer, "schedule", "Set the procedural schedule", url)
        for line in case.to_come[:1]:
            deadline = None if line.is_hearing else docket.deadlines.get(pk=line.id or 0)
            title = f"{line.name} on {long_date(line.on)}" if line.is_hearing else line.name
            yield self._for(officer, "next", title, docket.url("schedule"), deadline, awaited=True)

    def _is_unscheduled(self) -> bool:
        """Say whether a case filed here needs a hearing, and has no schedule or draft order."""
        docket, rules = self.docket, self.docket.case_rules
        return bool(
            rules
            and any(step.kind == "hearing" for step in rules.schedule)
            and docket.entries.filter(number=1, submission__isnull=False).exists()
            and not (docket.schedule_versions.exists() or docket.matters.filter(withdrawn=False))
        )

    def _is_to_be_reheard(self) -> bool:
        """Say whether the case has had no new schedule since its final order."""
        version = self.docket.schedule_versions.select_related("entry").last()
        since = version.entry.number if version else 0
        return any(order.entry.number > since for order in final_orders(self.docket))

    def _key(self, name: str) -> str:
        return f"{_KEY}{self.docket.pk}:{name}"

    def _for(
        self,
        officer: User,
        name: str,
        title: str,
        url: str,
        deadline: Deadline | None = None,
        *,
        awaited: bool = False,
    ) -> Work:
        roles = (Role.HEARING_OFFICER,)
        return Work(self._key(name), title, url, roles, deadline, officer, awaited=awaited)
