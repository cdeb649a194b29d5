"""An audit and all that it keeps."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q

from accounts.models import Division, User
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of, utilities_of
from audits.statements import Statement
from common import clock
from common.jobs.models import Job
from common.record.models import Permanent, PermanentQuerySet
from common.record.packing import unpack
from dockets.models import Deadline, Docket, Entry
from filings.aca.models import AcaFiling
from ratemaking.aca.results import AuditResult, Kind
from ratemaking.steps import Given, Source


class Audit(models.Model):
    docket = models.OneToOneField(Docket, models.PROTECT, related_name="audit")
    filing = models.ForeignKey(AcaFiling, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    response_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")

    # Staff's recommendations.
    billing_month = models.DateField(null=True)
    monthly_monitoring = models.BooleanField(default=True)
    quarterly_reports = models.BooleanField(default=True)
    further_recommendations = models.TextField(blank=True)

    def get_absolute_url(self) -> str:
        return self.docket.url("audit")

    @property
    def is_reported(self) -> bool:
        return Report.objects.filter(audit=self).exists()

    def latest_run(self) -> "Recalculation | None":
        return self.runs.order_by("number").last()


class RecalculationQuerySet(PermanentQuerySet["Recalculation"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Staff see every run; a company, those sent to it; everyone, the one in a filed report."""
        sent = Exists(SentFinding.objects.filter(run=OuterRef("pk")))
        return self.filter(
            Q(audit__docket__commission__in=commissions_of(viewer, *AUDIT_STAFF))
            | Q(sent, audit__docket__utility__in=utilities_of(viewer))
            | Q(report__isnull=False)
        )


class Recalculation(Permanent):
    """One run of the audit, with everything that went into it."""

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    packed_inputs = models.TextField()
    packed_result = models.TextField()
    finished_at = models.DateTimeField(default=clock.now)

    objects = RecalculationQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        constraints = [models.UniqueConstraint(fields=["audit", "number"], name="one_run")]

    @cached_property
    def result(self) -> AuditResult:
        return unpack(self.packed_result, AuditResult)

    @cached_property
    def figures_url(self) -> str:
        """A figure's page is at this address, followed by its key and a slash."""
        return self.audit.docket.url("run", self.number)


class Finding(models.Model):
    """Staff's draft of one kind of fault, across divisions. Its figures are fields, not text."""

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="findings")
    kind = models.CharField(max_length=20, choices=[(kind.value, kind.label) for kind in Kind])
    exception = models.TextField()
    discussion = models.TextField()
    # The amount that the last editor had before them. None while the words are the job's own.
    amount_when_edited = models.DecimalField(max_digits=15, decimal_places=2, null=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["audit", "kind"], name="one_finding")]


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


class Report(Permanent):
    audit = models.OneToOneField(Audit, models.PROTECT, related_name="report")
    run = models.OneToOneField(Recalculation, models.PROTECT, related_name="report")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="report")
    # The pages as they were filed. An order takes its exhibit from here.
    html = models.TextField()

    @property
    def filed_on(self) -> date:
        return self.entry.filed_on


class CitedFigure(Permanent):
    """A figure that an audit takes from outside the ledger. The latest row counts."""

    division = models.ForeignKey(Division, models.PROTECT, related_name="+")
    value = models.DecimalField(max_digits=15, decimal_places=2)
    citation = models.TextField()
    link = models.CharField(max_length=300, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        abstract = True
        ordering = ["pk"]

    @property
    def given(self) -> Given:
        return Given(Decimal(self.value), Source(citation=self.citation, link=self.link))


class AuditedBalance(CitedFigure):
    as_of = models.DateField()


class Projection(CitedFigure):
    """Sales that staff expect, to divide the balance by in place of the period's own."""

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="projections")
