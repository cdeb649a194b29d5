"""The status of an audit, which is derived from the record each time and never stored."""

from enum import Enum, auto
from functools import cached_property
from hashlib import sha256

from accounts.models import User
from accounts.roles import AUDIT_STAFF, require
from audits.balances import superseded_by
from audits.items import Item as Item
from audits.items import latest_response as latest_response
from audits.models import Approval, Audit, Finding, Recalculation, Report, SentFinding
from audits.periods import breaks_of
from audits.scope import AuditScope
from audits.staleness import WORDING, Input, changed_inputs, named
from audits.statements import Statement, own_statement, statement
from common.record.packing import pack
from common.refusals import Refused
from common.wording import listed
from dockets.entries import lock
from ratemaking.aca.results import AuditResult, Kind


class Stage(Enum):
    RECALCULATING = auto()
    STOPPED = auto()
    DRAFTING = auto()
    WITH_COMPANY = auto()
    READY = auto()
    REPORTED = auto()


class Progress:
    """An audit's current run, findings, stage and approval, as read at one moment."""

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
        result = self.run.result
        return [
            Item(
                number,
                finding,
                _as_it_reads(finding, result),
                _last_sent(finding),
                _sent_back(finding),
                self.run,
            )
            for number, finding in enumerate(self._standing(result), start=1)
        ]

    @cached_property
    def scope(self) -> AuditScope:
        """What the latest run covers, with the auditors' own work. There must be a run."""
        assert self.run
        return AuditScope(self.run, [item.statement for item in self.items])

    def items_as_sent(self, run: Recalculation) -> list[Item]:
        """List the findings of `run` as they were last sent to the company."""
        sendings = filter(None, map(_last_sent, self._standing(run.result)))
        return [
            Item(number, sent.finding, sent.statement, sent, run=run)
            for number, sent in enumerate(sendings, start=1)
        ]

    def items_of(self, report: Report) -> list[Item]:
        """Give a report's findings as it was filed, though it may have been withdrawn since."""
        if report.current_for_id:
            return self.items_as_sent(report.run)
        ids = report.reopening.sendings
        found = SentFinding.objects.select_related("finding").in_bulk(ids)
        return [
            Item(number, found[pk].finding, found[pk].statement, found[pk], run=report.run)
            for number, pk in enumerate(ids, start=1)
        ]

    @property
    def to_review(self) -> list[Finding]:
        """Findings, and withdrawals that the report prints, that an auditor must look at again."""
        findings = (*(item.finding for item in self.items), *self.withdrawals_to_report)
        return [finding for finding in findings if finding.review_because]

    @property
    def is_decided(self) -> bool:
        """Whether an order has adopted the audit. From then on it no longer follows its inputs."""
        adopted = self.audit.runs.filter(fixed_balances__isnull=False)
        return self.stage is Stage.REPORTED and adopted.exists()

    @cached_property
    def changes(self) -> list[Input]:
        """The inputs that have changed since the latest run. With any, the audit is stale."""
        if not self.run or self.stage in (Stage.RECALCULATING, Stage.STOPPED) or self.is_decided:
            return []
        # A filed report keeps the words of its day.
        settled = [Input(WORDING)] if self.stage is Stage.REPORTED else []
        return [each for each in changed_inputs(self.run) if each not in settled]

    @property
    def what_changed(self) -> str:
        return named(self.changes)

    @property
    def withdrawals(self) -> list[Finding]:
        return [finding for finding in self._findings if finding.withdrawn_because]

    @property
    def withdrawals_sent(self) -> list[Finding]:
        return [finding for finding in self.withdrawals if _last_sent(finding)]

    @property
    def withdrawals_to_report(self) -> list[Finding]:
        """The withdrawals that the report discloses: all but an auditor's own unsent drafts."""
        return [finding for finding in self.withdrawals if finding.kind or _last_sent(finding)]

    @cached_property
    def fingerprint(self) -> str:
        """A digest of everything that the report would say, except its date and signature."""
        audit, utility = self.audit, self.audit.filing.upload.utility
        content = [
            (audit.job_id, self.run and self.run.pk),
            [(item.statement, item.response and item.response.pk) for item in self.items],
            [(each.title, each.withdrawn_because) for each in self.withdrawals_to_report],
            (audit.billing_month, audit.monthly_monitoring, audit.quarterly_reports),
            audit.data_requests.not_withdrawn().count(),
            (audit.further_recommendations, audit.confirmed_figures),
            ([each.sentence for each in breaks_of(audit)], [b.pk for b in superseded_by(audit)]),
            (audit.completed_on, [each.other_states for each in utility.divisions.all()]),
            [field.value_to_string(utility) for field in utility._meta.fields],
            *((item.number, item.reply) for item in self.items if item.reply),
            *(self.scope.content if self.run else ()),
        ]
        return sha256(pack(content).encode()).hexdigest()

    @cached_property
    def last_review(self) -> Approval | None:
        return self.audit.approvals.last()

    @property
    def review(self) -> Approval | None:
        """The last step of the manager's review, unless the report has changed since."""
        last = self.last_review
        return last if last and last.fingerprint == self.fingerprint and not self.changes else None

    @property
    def approved(self) -> bool:
        return self.review is not None and self.review.step == Approval.Step.APPROVED

    @cached_property
    def stage(self) -> Stage:
        job = self.audit.job
        if self.audit.is_reported:
            return Stage.REPORTED
        if job and job.unfinished:
            return Stage.RECALCULATING
        if not self.run or (job and job.failed):
            return Stage.STOPPED
        if self.to_review or not all(item.sent for item in self.items):
            return Stage.DRAFTING
        return Stage.READY if all(item.response for item in self.items) else Stage.WITH_COMPANY

    def finished_run(self) -> Recalculation:
        """Return the current run, or refuse if it is unfinished, stopped or out of date."""
        if self.stage is Stage.RECALCULATING:
            raise Refused("The audit is being recalculated. Try again when that has finished.")
        if self.stage is Stage.STOPPED or not self.run:
            raise Refused(
                "The recalculation has stopped. Correct the cause, and then recalculate the audit."
            )
        if self.changes and self.stage is not Stage.REPORTED:
            raise Refused(
                f"There has been a change in {self.what_changed} since the last recalculation. "
                "Try again when the audit has been recalculated."
            )
        return self.run

    def require_reviewed(self) -> None:
        if titles := listed(f"“{finding.title}”" for finding in self.to_review):
            raise Refused(f"An input has changed, so an auditor must first review {titles}.")

    @cached_property
    def _findings(self) -> list[Finding]:
        return list(self.audit.findings.prefetch_related("sendings__responses"))

    def _standing(self, result: AuditResult) -> list[Finding]:
        """In the report's order. Interest is last, since it follows from all the others."""
        standing = [finding for finding in self._findings if not finding.withdrawn_because]
        by_kind = {finding.kind: finding for finding in standing}
        computed = [by_kind[kind] for kind in result.kinds if kind in by_kind]
        own = [finding for finding in standing if not finding.kind]
        return sorted(computed + own, key=lambda finding: finding.kind == Kind.INTEREST)


def take_up(audit: Audit) -> Progress:
    """Lock an audit for an act and reload it. Refuse if its report has been filed."""
    lock(audit.docket)
    audit.refresh_from_db()
    if audit.is_reported:
        raise Refused("The report has been filed, so the audit can no longer be changed.")
    return Progress(audit)


def take_up_as_staff(audit: Audit, by: User) -> Progress:
    """Require that `by` is on the audit staff, and then lock the audit as `take_up` does."""
    require(by, audit.docket.commission, *AUDIT_STAFF)
    return take_up(audit)


def _as_it_reads(finding: Finding, result: AuditResult) -> Statement:
    if finding.kind:
        return statement(Kind(finding.kind), finding.exception, finding.discussion, result)
    return own_statement(finding.key, finding.title, finding.exception, finding.discussion, result)


def _last_sent(finding: Finding) -> SentFinding | None:
    return max(finding.sendings.all(), key=lambda sent: sent.pk, default=None)


def _sent_back(finding: Finding) -> bool:
    sent = _last_sent(finding)
    return bool(sent and sent.run_id < (finding.sent_back_by_id or 0))
