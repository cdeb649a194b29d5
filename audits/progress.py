"""Where an audit stands. This is read from the record each time, and never stored."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, require
from audits.models import Audit, Finding, Recalculation, Response, SentFinding
from audits.statements import Statement, statement
from common.refusals import Refused
from dockets.entries import lock
from dockets.queues import clear_task, set_task
from ratemaking.aca.results import Kind


class Stage(Enum):
    RECALCULATING = auto()
    STOPPED = auto()
    DRAFTING = auto()
    WITH_COMPANY = auto()
    READY = auto()
    REPORTED = auto()


@dataclass(frozen=True)
class Item:
    """A finding of one run, with how far it has gone."""

    number: int
    finding: Finding
    statement: Statement
    last_sent: SentFinding | None

    @property
    def sent(self) -> SentFinding | None:
        """The sending of these very words and figures."""
        same = self.last_sent and self.last_sent.statement == self.statement
        return self.last_sent if same else None

    @property
    def response(self) -> Response | None:
        return latest_response(self.sent) if self.sent else None

    @property
    def amount_moved_since_edit(self) -> bool:
        return self.finding.amount_when_edited not in (None, self.statement.amount)


def latest_response(sent: SentFinding) -> Response | None:
    return max(sent.responses.all(), key=lambda response: response.pk, default=None)


class Progress:
    def __init__(self, audit: Audit) -> None:
        self.audit = audit

    @cached_property
    def run(self) -> Recalculation | None:
        return self.audit.latest_run()

    @cached_property
    def items(self) -> list[Item]:
        """Staff's findings as they now read."""
        if not self.run:
            return []
        result, items = self.run.result, []
        for number, kind in enumerate(result.kinds, start=1):
            finding = self._findings[kind]
            words = statement(kind, finding.exception, finding.discussion, result)
            items.append(Item(number, finding, words, _last_sent(finding)))
        return items

    def items_as_sent(self, run: Recalculation) -> list[Item]:
        """The findings of `run` in the last words that left the staff's hands."""
        findings = (self._findings[kind] for kind in run.result.kinds)
        return [
            Item(number, finding, sent.statement, sent)
            for number, finding in enumerate(findings, start=1)
            if (sent := _last_sent(finding))
        ]

    @cached_property
    def stage(self) -> Stage:
        job = self.audit.job
        if self.audit.is_reported:
            return Stage.REPORTED
        if job and job.unfinished:
            return Stage.RECALCULATING
        if not self.run or (job and job.failed):
            return Stage.STOPPED
        if not all(item.sent for item in self.items):
            return Stage.DRAFTING
        return Stage.READY if all(item.response for item in self.items) else Stage.WITH_COMPANY

    def finished_run(self) -> Recalculation:
        """The run to work on. Refuses while there is none to rely on."""
        if self.stage is Stage.RECALCULATING:
            raise Refused("The audit is being recalculated. Try again when that has finished.")
        if self.stage is Stage.STOPPED or not self.run:
            raise Refused("The recalculation has stopped. Mend its cause and run it again.")
        return self.run

    @cached_property
    def _findings(self) -> dict[Kind, Finding]:
        findings = self.audit.findings.prefetch_related("sendings__responses")
        return {Kind(finding.kind): finding for finding in findings}


def take_up(audit: Audit) -> Progress:
    """Lock an audit for an act, and read it afresh. After its report is filed, nothing changes."""
    lock(audit.docket)
    audit.refresh_from_db()
    if audit.is_reported:
        raise Refused("The report is filed, so the audit can no longer change.")
    return Progress(audit)


def take_up_as_staff(audit: Audit, by: User) -> Progress:
    require(by, audit.docket.commission, *AUDIT_STAFF)
    return take_up(audit)


_STAFF_WORK = {
    Stage.RECALCULATING: "Follow the recalculation",
    Stage.STOPPED: "The recalculation stopped: see why",
    Stage.DRAFTING: "Review the draft findings and send them",
    Stage.WITH_COMPANY: "Await the company's response",
    Stage.READY: "Add recommendations and file the report",
}


def update_queues(audit: Audit) -> None:
    """Call after each act, to put the audit in front of whoever must act next."""
    audit.refresh_from_db()
    progress, docket = Progress(audit), audit.docket
    staff, company = f"audit:{audit.pk}:staff", f"audit:{audit.pk}:company"
    if title := _STAFF_WORK.get(progress.stage):
        url = audit.get_absolute_url()
        set_task(staff, docket, title, url, AUDIT_STAFF, deadline=audit.filing.deadline)
    else:
        clear_task(staff)

    unanswered = any(
        item.last_sent and not latest_response(item.last_sent) for item in progress.items
    )
    if unanswered and progress.stage is not Stage.REPORTED:
        title, url = "Respond to staff's findings", docket.url("respond")
        set_task(company, docket, title, url, [Role.FILER], deadline=audit.response_deadline)
    else:
        clear_task(company)


def _last_sent(finding: Finding) -> SentFinding | None:
    return max(finding.sendings.all(), key=lambda sent: sent.pk, default=None)
