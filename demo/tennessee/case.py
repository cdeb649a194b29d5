"""The steps of one audit, each taken by the user whose role it is."""

from dataclasses import dataclass
from datetime import date

from accounts.models import User, Utility
from audits.findings import send_findings
from audits.hand_work import record_work
from audits.models import Audit, HandWork
from audits.progress import Progress
from audits.reports import file_report, recommend
from audits.responses import Answer, findings_to_answer, respond
from common.web.uploads import Upload
from demo.stage import Stage
from dockets.deadlines import extend_deadline
from dockets.models import Delivery
from dockets.service import record_posting
from filings.aca.acts import add_papers, submit_filing, upload_ledger
from filings.aca.enclosures import Papers
from orders.issuing import issue_order
from orders.kinds import kind_of
from orders.models import Matter, Vote
from orders.panels import assign_panel
from orders.questions import Disposition, Ruling
from orders.rulings import propose_rulings
from orders.voting import cast_vote
from ratemaking.aca.definitions import COST


@dataclass
class Case:
    """An audit in the demonstration. Each method takes one step on the given date."""

    stage: Stage
    filer: User
    audit_id: int

    @classmethod
    def file(
        cls,
        stage: Stage,
        utility: Utility,
        filer: User,
        ledger: Upload,
        on: date,
        papers: Papers | None = None,
    ) -> "Case":
        with stage.on(on):
            draft = upload_ledger(utility, ledger, by=filer)
            if papers:
                add_papers(draft, papers, by=filer)
            filing = submit_filing(draft, by=filer)
            case = cls(stage, filer, Audit.objects.get(filing=filing).pk)
            case._post_copies()
        return case

    @property
    def audit(self) -> Audit:
        return Audit.objects.get(pk=self.audit_id)

    @property
    def matter(self) -> Matter:
        return Matter.objects.get(report__current_for=self.audit_id)

    def extend(self, on: date, to: date) -> None:
        reason = "No conference falls between the completion of the audit and the current deadline."
        with self.stage.on(on):
            extend_deadline(
                self.audit.filing.deadline, due=to, reason=reason, by=self.stage.manager
            )
            self._post_copies()

    def examine(self, on: date) -> None:
        """Record the auditor's sample of bills and review of costs that have no invoice list."""
        evidence = "This entry is constructed from the scope that the published report states."
        with self.stage.on(on):
            coverage = Progress(self.audit).scope.coverage
            assert coverage
            costs = (each for each in coverage.untested if each.entries.item == COST)
            record_work(
                self.audit,
                kind=HandWork.Kind.VOUCHING,
                description="Staff examined the Company's support for the gas cost that it "
                "recorded in each month of the period.",
                evidence=evidence,
                supports=[month for each in costs for month in each.by_month],
                by=self.stage.auditor,
            )
            record_work(
                self.audit,
                kind=HandWork.Kind.BILLS,
                description="Staff sampled customers' bills from all twelve months, covering "
                "residential, commercial and industrial customers in each division, and checked "
                "the PGA and ACA rates on them. The sampled bills were computed at the rates that "
                "the ledger shows as billed.",
                evidence=evidence,
                by=self.stage.auditor,
            )

    def send(self, on: date) -> None:
        with self.stage.on(on):
            send_findings(self.audit, by=self.stage.auditor)

    def answer(self, on: date, objection: str = "") -> None:
        """Respond for the company, agreeing with each finding unless it objects to the first."""
        with self.stage.on(on):
            sent = [item.sent.pk for item in findings_to_answer(Progress(self.audit)) if item.sent]
            answers = dict.fromkeys(sent, Answer(agrees=True))
            if objection:
                answers[sent[0]] = Answer(agrees=False, text=objection)
            respond(self.audit, answers, by=self.filer)

    def report(self, on: date, billing_month: date, completed_on: date | None = None) -> None:
        with self.stage.on(on):
            recommend(
                self.audit,
                billing_month=billing_month,
                completed_on=completed_on,
                by=self.stage.auditor,
            )
            file_report(self.audit, by=self.stage.manager)
            self._post_copies()

    def overrule(self, on: date, reason: str) -> None:
        """Propose, as staff, that the panel overrule each objection."""
        with self.stage.on(on):
            matter = self.matter
            keys = [question.key for question in kind_of(matter).unruled]
            rulings = [Ruling(key, Disposition.OVERRULED, reason) for key in keys]
            propose_rulings(matter, rulings, version=matter.draft.version, by=self.stage.manager)

    def set_down(self, on: date, conference_on: date) -> None:
        with self.stage.on(on):
            panel, clerk = self.stage.commissioners, self.stage.clerk
            assign_panel(self.matter, commissioners=panel, conference_on=conference_on, by=clerk)

    def adopt(self, on: date) -> None:
        with self.stage.on(on):
            for commissioner in self.stage.commissioners:
                cast_vote(self.matter, choice=Vote.Choice.CONCUR, by=commissioner)

    def order(self, on: date) -> None:
        with self.stage.on(on):
            issue_order(self.matter, by=self.stage.clerk)
            self._post_copies()

    def _post_copies(self) -> None:
        state = Delivery.State.TO_POST
        for delivery in Delivery.objects.filter(entry__docket=self.audit.docket, state=state):
            record_posting(delivery, by=self.stage.clerk)
