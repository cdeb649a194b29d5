"""The models of uploaded ledgers, their filings and quarterly balance reports."""

import uuid
from datetime import date
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse

from accounts.definitions import DivisionAccount, with_unit
from accounts.models import Division, User, Utility
from accounts.roles import Viewer, utilities_of
from common import clock
from common.record.models import Permanent, StoredFile
from common.record.packing import unpack
from common.wording import listed, long_date
from dockets.models import Deadline, Docket, Document, Entry
from ratemaking.aca.definitions import Definition
from ratemaking.aca.inputs import Invoice, Ledger
from ratemaking.aca.tables.reader.shown import ShownSheet


class LedgerUploadQuerySet(models.QuerySet["LedgerUpload"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Select the uploads of the viewer's own utilities. Others see only what is filed."""
        return self.filter(utility__in=utilities_of(viewer))


class LedgerUpload(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    utility = models.ForeignKey(Utility, models.PROTECT, related_name="ledger_uploads")
    amends = models.ForeignKey("AcaFiling", models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)
    # What was read is kept, so that the audit works on exactly what the filer confirmed.
    as_read = models.TextField()
    # The definition under which it was read. Blank if that was before accounts had definitions.
    packed_definition = models.TextField(blank=True)
    # The files' own sheets with how each was read, and what the utility had said of its files.
    packed_sheets = models.TextField(blank=True)
    answers = models.JSONField(default=list)
    starts_on = models.DateField()
    ends_on = models.DateField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)

    objects = LedgerUploadQuerySet.as_manager()

    def get_absolute_url(self) -> str:
        return self.url("check-ledger")

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.utility.commission.slug, self.pk, *args])

    @cached_property
    def ledger(self) -> Ledger:
        return unpack(self.as_read, Ledger)

    @cached_property
    def definition(self) -> Definition:
        definition = unpack(self.packed_definition or "{}", Definition)
        return with_unit(definition, self.utility.commission)

    @cached_property
    def sheets(self) -> list[ShownSheet]:
        return unpack(self.packed_sheets or "[]", list[ShownSheet])

    def has_account(self, of: DivisionAccount) -> bool:
        kept = [(each.division, each.name) for each in self.ledger.accounts]
        return of.division.utility_id == self.utility_id and (of.division.name, of.name) in kept

    @cached_property
    def ledger_files(self) -> list["Enclosure"]:
        return list(self.enclosures.filter(kind=Enclosure.Kind.LEDGER))

    @property
    def filename(self) -> str:
        return listed(file.filename for file in self.ledger_files)

    @property
    def period(self) -> str:
        return f"{long_date(self.starts_on)} through {long_date(self.ends_on)}"


class Enclosure(models.Model):
    """A file of a filing. It becomes a document of the docket when it is filed."""

    class Kind(models.TextChoices):
        LEDGER = "ledger", "Ledger"
        INVOICE_LIST = "invoice_list", "Invoice list"
        INVOICE = "invoice", "Invoice"
        REGISTER = "register", "Bill register"
        ATTACHMENT = "attachment", "Attachment"

    upload = models.ForeignKey(LedgerUpload, models.CASCADE, related_name="enclosures")
    kind = models.CharField(max_length=20, choices=Kind)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)
    sealed = models.BooleanField(default=False)
    # An invoice list's rows.
    as_read = models.TextField(blank=True)
    # What the reader skipped or interpreted, for the filer to confirm.
    notes = models.JSONField(default=list)
    # What the filer answered about a register, which each audit of it reads afresh.
    answers = models.JSONField(default=dict)
    document = models.OneToOneField(Document, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    @cached_property
    def invoices(self) -> tuple[Invoice, ...]:
        return unpack(self.as_read or "[]", tuple[Invoice, ...])


class RememberedAnswer(models.Model):
    """What a utility said a heading or a value means. Next year's file is read the same way."""

    utility = models.ForeignKey(Utility, models.PROTECT, related_name="remembered_answers")
    key = models.TextField()
    value = models.TextField()
    question = models.TextField()
    answer = models.TextField()

    class Meta:
        ordering = ["pk"]


class AcaFiling(Permanent):
    upload = models.OneToOneField(LedgerUpload, models.PROTECT, related_name="filing")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="aca_filing")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="amendment")
    # The day after which the account is deemed in compliance. An amendment does not move it.
    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="+")

    @property
    def filed_on(self) -> date:
        return self.entry.filed_on

    @cached_property
    def original(self) -> "AcaFiling":
        return self.supersedes.original if self.supersedes else self

    @property
    def reading_url(self) -> str:
        return self.entry.docket.url("aca-reading", self.entry.number)

    @property
    def changes_url(self) -> str:
        return self.entry.docket.url("aca-changes", self.entry.number)


class ReportingDuty(models.Model):
    """A utility must report its balances after each quarter, from `first_quarter` on."""

    utility = models.ForeignKey(Utility, models.PROTECT, related_name="reporting_duties")
    first_quarter = models.DateField()
    citation = models.TextField()
    docket = models.ForeignKey(Docket, models.PROTECT, null=True, related_name="+")
    ended_on = models.DateField(null=True)
    last_reminder = models.CharField(max_length=20, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["utility"], condition=models.Q(ended_on=None), name="one_reporting_duty"
            )
        ]


class QuarterlyReport(Permanent):
    """A quarter's unaudited balances. A later report for the quarter corrects it."""

    utility = models.ForeignKey(Utility, models.PROTECT, related_name="quarterly_reports")
    quarter = models.DateField()
    remarks = models.TextField(blank=True)
    filed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    filed_on = models.DateField()

    class Meta:
        ordering = ["pk"]


class ReportedBalance(Permanent):
    report = models.ForeignKey(QuarterlyReport, models.PROTECT, related_name="balances")
    division = models.ForeignKey(Division, models.PROTECT, related_name="+")
    # The sub-account. Blank where the division has only one account.
    account = models.CharField(max_length=100, blank=True)
    value = models.DecimalField(max_digits=15, decimal_places=2)

    class Meta:
        ordering = ["pk"]

    @property
    def of(self) -> DivisionAccount:
        return DivisionAccount(self.division, self.account)
