"""The models of an audit, its recalculations, its findings and its report."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import takewhile
from typing import TYPE_CHECKING, Self

from django.db import models
from django.db.models import Exists, OuterRef, Q

from accounts.definitions import DivisionAccount
from accounts.models import Division, Role, User
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of, utilities_of
from audits.confidential import without_confidential
from audits.statements import Statement
from common import clock
from common.jobs.models import Job
from common.record.models import Permanent, PermanentQuerySet
from common.record.packing import unpack
from common.record.results import Calculated
from dockets.discovery.models import DataRequestQuerySet
from dockets.models import Deadline, Docket, Document, Entry, source_is_sealed
from filings.aca.models import AcaFiling, LedgerUpload
from filings.aca.sources import is_ledger
from ratemaking.aca.definitions import COST
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.results import AuditResult, Kind

if TYPE_CHECKING:
    from audits.models.reopening import Reopening


class Audit(models.Model):
    docket = models.OneToOneField(Docket, models.PROTECT, related_name="audit")
    # The latest, where the company has amended it.
    filing = models.ForeignKey(AcaFiling, models.PROTECT, related_name="+")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    response_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")

    # As staff entered it. `audits.completion` gives the day that the report states.
    completed_on = models.DateField(null=True)

    # Staff's recommendations.
    billing_month = models.DateField(null=True)
    monthly_monitoring = models.BooleanField(default=True)
    quarterly_reports = models.BooleanField(default=True)
    further_recommendations = models.TextField(blank=True)
    # Typed amounts that match no figure of the audit, and that staff have said are right.
    confirmed_figures = models.JSONField(default=list)

    # The audit period: written notice within it, the last warning, and what the docket was told.
    notice = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")
    last_warning = models.CharField(max_length=20, blank=True)
    deemed_sentence = models.TextField(blank=True)

    def get_absolute_url(self) -> str:
        return self.docket.url("audit")

    @property
    def data_requests(self) -> DataRequestQuerySet:
        return self.docket.data_requests.filter(in_audit=True)

    @property
    def is_reported(self) -> bool:
        """Whether a report is on file and has not been withdrawn."""
        return Report.objects.filter(current_for=self).exists()

    @property
    def reopenings(self) -> "list[Reopening]":
        withdrawn = self.reports.filter(current_for=None).order_by("pk")
        return [each.reopening for each in withdrawn.select_related("entry", "reopening__entry")]

    def latest_run(self) -> "Recalculation | None":
        return self.runs.filter(is_variation=False).order_by("number").last()


class RecalculationQuerySet(PermanentQuerySet["Recalculation"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Select the runs that a viewer may see.

        Audit staff see every run, and a company sees those sent to it. Commissioners and the clerk
        see variations. The run in a filed report and the run that an order adopted are public,
        unless the ledger, the report or the order is sealed.
        """
        sent = Exists(SentFinding.objects.filter(run=OuterRef("pk")))
        adopted = Recalculation.objects.filter(pk=OuterRef("pk"), fixed_balances__isnull=False)
        deciders = commissions_of(viewer, Role.COMMISSIONER, Role.CLERK)
        return self.filter(
            Q(audit__docket__commission__in=commissions_of(viewer, *AUDIT_STAFF))
            | Q(sent, audit__docket__utility__in=utilities_of(viewer))
            | Q(is_variation=True, audit__docket__commission__in=deciders)
            | Q(~source_is_sealed(viewer, reported_from()), report__isnull=False)
            | Q(Exists(adopted), ~source_is_sealed(viewer, adopted_from()), is_variation=True)
        )


def reported_from(run: str = "", report: str = "report") -> Q:
    """Select a run's ledger and its report. `run` is the outer query's path to the run."""
    ledger = Q(is_ledger(), entry=OuterRef(f"{run}filing__entry"))
    return ledger | Q(entry=OuterRef(f"{run}{report}__entry"))


def adopted_from(run: str = "") -> Q:
    """Select what an adopted run derives from, which includes the orders in its docket."""
    orders = Q(entry__docket=OuterRef(f"{run}audit__docket"), entry__kind=Entry.Kind.ORDER)
    return reported_from(run, "audit__report") | Q(orders, number=1)


class Recalculation(Calculated, Permanent):
    """One run of the audit, with everything that went into it."""

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    filing = models.ForeignKey(AcaFiling, models.PROTECT, related_name="+")
    # The reason for the run, which is shown to staff.
    occasion = models.TextField()
    # A run of the reported inputs without the findings, by number, that an order would reject.
    is_variation = models.BooleanField(default=False)
    rejected = models.JSONField(default=list)
    invoice_list = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    register = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    invoices_with_files = models.PositiveIntegerField(default=0)
    packed_inputs = models.TextField()
    packed_result = models.TextField()
    finished_at = models.DateTimeField(default=clock.now)

    objects = RecalculationQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        constraints = [models.UniqueConstraint(fields=["audit", "number"], name="one_run")]

    @cached_property
    def result(self) -> AuditResult:
        """The result without confidential detail, for anyone who may see the run."""
        return without_confidential(self.sealed_result)

    @cached_property
    def sealed_result(self) -> AuditResult:
        """The full result, with suppliers' invoice lines and customers' bills."""
        return self.unpacked(self.packed_result, AuditResult)

    @cached_property
    def sealed_inputs(self) -> AuditInputs:
        return self.unpacked(self.packed_inputs, AuditInputs)

    @cached_property
    def figures_url(self) -> str:
        """A figure's page is at this address, followed by its key and a slash."""
        return self.audit.docket.url("run", self.number)


@dataclass(frozen=True)
class Correction:
    """`amount` is the effect on the balance, so a disallowed cost is negative."""

    division: Division
    month: date
    amount: Decimal
    account: str = ""
    # The key of the account's line that it corrects.
    line: str = COST

    @property
    def of(self) -> DivisionAccount:
        return DivisionAccount(self.division, self.account)


class Finding(models.Model):
    """Staff's draft of one fault. Its figures are fields, not text.

    A computed one covers a kind of fault across divisions. An auditor's own has no kind.
    """

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="findings")
    kind = models.CharField(
        max_length=20, blank=True, choices=[(kind.value, kind.label) for kind in Kind]
    )
    title = models.CharField(max_length=100)
    exception = models.TextField()
    discussion = models.TextField()
    # What an auditor's own monetary finding does to the balance. `further_lines` has the rest.
    division = models.ForeignKey(Division, models.PROTECT, null=True, related_name="+")
    account = models.CharField(max_length=100, blank=True)
    month = models.DateField(null=True)
    amount = models.DecimalField(max_digits=15, decimal_places=2, null=True)
    line = models.CharField(max_length=40, default=COST)
    # The amount when the text was last edited. None while the text is the standard draft.
    amount_when_edited = models.DecimalField(max_digits=15, decimal_places=2, null=True)
    withdrawn_because = models.TextField(blank=True)
    version = models.PositiveIntegerField(default=1)
    # The inputs that changed after an auditor worked on it. Blank once it has been reviewed.
    review_because = models.TextField(blank=True)
    # The last run that sent it back. What the company said before that run no longer counts.
    sent_back_by = models.ForeignKey(Recalculation, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["audit", "kind"], condition=~Q(kind=""), name="one_finding"
            )
        ]

    @property
    def key(self) -> str:
        """Its name among the workpaper's figures."""
        return self.kind or f"staff-{self.pk}"

    @property
    def of(self) -> DivisionAccount | None:
        return DivisionAccount(self.division, self.account) if self.division else None

    @property
    def corrections(self) -> list[Correction]:
        """List the amounts of an auditor's own finding, by account and month."""
        if not (self.division and self.month and self.amount):
            return []
        further = self.further_lines.select_related("division")
        return [
            Correction(self.division, self.month, self.amount, self.account, self.line),
            *(Correction(e.division, e.month, e.amount, e.account, self.line) for e in further),
        ]


class SentFinding(Permanent):
    """A finding in the words and figures that the company received."""

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="sendings")
    run = models.ForeignKey(Recalculation, models.PROTECT, related_name="sendings")
    packed_statement = models.TextField()
    sent_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_on = models.DateField()

    class Meta:
        ordering = ["pk"]

    @cached_property
    def statement(self) -> Statement:
        return unpack(self.packed_statement, Statement)


class Response(Permanent):
    """The company's answer. Until the report is filed, a later one replaces it."""

    sent = models.ForeignKey(SentFinding, models.PROTECT, related_name="responses")
    agrees = models.BooleanField()
    text = models.TextField(blank=True)
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_on = models.DateField()

    class Meta:
        ordering = ["pk"]


class Reply(Permanent):
    """Staff's answer to a disagreement. A later one replaces it, and a blank one removes it."""

    response = models.ForeignKey(Response, models.PROTECT, related_name="replies")
    text = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "replies"


class Report(Permanent):
    """A filed report. `audit.report` is the current one, and `audit.reports` has them all."""

    may_change = frozenset({"current_for"})

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="reports")
    # The same audit, until it is reopened.
    current_for = models.OneToOneField(Audit, models.PROTECT, null=True, related_name="report")
    run = models.OneToOneField(Recalculation, models.PROTECT, related_name="report")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="report")
    # None for a report that does not say when its audit was completed.
    completed_on = models.DateField(null=True)

    @property
    def filed_on(self) -> date:
        return self.entry.filed_on

    @property
    def supersedes(self) -> "Report | None":
        return self.audit.reports.filter(pk__lt=self.pk).order_by("pk").last()

    @property
    def variations(self) -> list[Recalculation]:
        """The runs without some of its findings. They come straight after its own."""
        later = self.audit.runs.filter(number__gt=self.run.number).order_by("number")
        return list(takewhile(lambda run: run.is_variation, later))


class Approval(Permanent):
    """One step in a manager's review. It lapses when the report's content changes."""

    class Step(models.TextChoices):
        ASKED = "asked", "Approval requested"
        APPROVED = "approved", "Approved"
        RETURNED = "returned", "Returned for changes"

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="approvals")
    step = models.CharField(max_length=10, choices=Step)
    fingerprint = models.CharField(max_length=64)
    note = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["pk"]


class Precheck(Calculated):
    """The audit's tests on a draft, for the utility alone. It is deleted with the draft."""

    upload = models.OneToOneField(LedgerUpload, models.CASCADE, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    # The draft's files when it was checked.
    enclosures = models.JSONField(default=list)
    packed_result = models.TextField(blank=True)

    @cached_property
    def result(self) -> AuditResult:
        return self.unpacked(self.packed_result, AuditResult)

    @cached_property
    def figures_url(self) -> str:
        return self.upload.url("precheck")
