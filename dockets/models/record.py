"""Dockets, their numbered entries, and each entry's documents."""

from django.db import models
from django.urls import reverse

from accounts.models import Commission, User, Utility
from common.pdf.rendering import PDF
from common.record.models import Permanent, StoredFile


class Docket(models.Model):
    class Status(models.TextChoices):
        OPEN = "open", "Open"
        DECIDED = "decided", "Decided"
        CLOSED = "closed", "Closed"

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="dockets")
    number = models.CharField(max_length=40)
    kind = models.CharField(max_length=60)
    caption = models.TextField()
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="dockets")
    opened_on = models.DateField()
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    # Plain, public sentences on where the matter stands and what it means for a bill.
    standing = models.TextField(blank=True)

    class Meta:
        ordering = ["-opened_on", "-pk"]
        constraints = [models.UniqueConstraint(fields=["commission", "number"], name="one_docket")]

    def __str__(self) -> str:
        return f"Docket {self.number}"

    def get_absolute_url(self) -> str:
        return self.url("docket")

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.commission.slug, self.number, *args])

    @property
    def log_stream(self) -> str:
        return f"docket:{self.pk}"


class Entry(Permanent):
    class Kind(models.TextChoices):
        FILING = "filing", "Filing"
        PETITION = "petition", "Petition"
        MOTION = "motion", "Motion"
        TESTIMONY = "testimony", "Testimony"
        COMMENT = "comment", "Comment"
        INTERVENTION = "intervention", "Request to intervene"
        PROTEST = "protest", "Protest"
        REPLY = "reply", "Reply"
        COMPLIANCE = "compliance", "Compliance filing"
        NOTICE = "notice", "Notice"
        LETTER = "letter", "Letter"
        MEMO = "memo", "Memorandum"
        REPORT = "report", "Report"
        ORDER = "order", "Order"

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="entries")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Kind)
    title = models.TextField()
    # The party, under its name of that day.
    filed_by = models.TextField()
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    received_at = models.DateTimeField()
    filed_on = models.DateField()

    class Meta:
        ordering = ["docket_id", "number"]
        verbose_name_plural = "entries"
        constraints = [models.UniqueConstraint(fields=["docket", "number"], name="one_entry")]
        indexes = [models.Index(fields=["kind", "-filed_on"])]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return self.docket.url("entry", self.number)

    @property
    def pdf(self) -> "Document | None":
        return next((each for each in self.documents.all() if each.is_pdf), None)


class Document(Permanent):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="documents")
    number = models.PositiveSmallIntegerField()
    title = models.TextField()
    filename = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["entry_id", "number"]
        constraints = [models.UniqueConstraint(fields=["entry", "number"], name="one_document")]

    def get_absolute_url(self) -> str:
        return self.entry.docket.url("document", self.entry.number, self.number, self.filename)

    @property
    def is_pdf(self) -> bool:
        return self.media_type == PDF

    @property
    def format(self) -> str:
        _, dot, suffix = self.filename.rpartition(".")
        return "PDF" if self.is_pdf else suffix.upper() if dot else "file"
