"""Filings submitted to the clerk, which enter the record only when they are accepted."""

import uuid
from datetime import date
from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import Commission, Industry, Role, User, Utility
from accounts.profile.cases import CaseType
from accounts.roles import Viewer, commissions_of, utilities_of
from common.documents.personal_numbers import find_personal_numbers
from common.record.models import StoredFile
from dockets.models.record import RULED, Docket, Entry


class SubmissionQuerySet(models.QuerySet["Submission"]):
    def owned_by(self, viewer: Viewer) -> Self:
        """Select the viewer's own filings and those of the utilities for which they file."""
        if not viewer.is_authenticated:
            return self.none()
        as_clerk = Q(on_paper=True, commission__in=commissions_of(viewer, Role.CLERK))
        own = Q(author=viewer) & (Q(on_behalf_of=None, on_paper=False) | as_clerk)
        return self.filter(own | Q(on_behalf_of__in=utilities_of(viewer), on_paper=False))

    def visible_to(self, viewer: Viewer) -> Self:
        """Select the viewer's own filings and, for a clerk, all that have been submitted."""
        to_clerk = Q(commission__in=commissions_of(viewer, Role.CLERK)) & ~Q(state="draft")
        return self.filter(Q(pk__in=Submission.objects.owned_by(viewer).values("pk")) | to_clerk)


class Submission(models.Model):
    """A filing, from its draft to the clerk's acceptance or rejection."""

    class State(models.TextChoices):
        DRAFT = "draft", "Draft"
        SENT = "sent", "Pending review"
        ACCEPTED = "accepted", "Accepted"
        REJECTED = "rejected", "Rejected"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="submissions")
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    # None for a comment from someone who has only confirmed an e-mail address.
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    email = models.EmailField(blank=True)
    filed_by = models.CharField(max_length=200)
    on_behalf_of = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")
    on_paper = models.BooleanField(default=False)

    # None where the filing is to open a docket, about `utility` if it concerns one.
    docket = models.ForeignKey(Docket, models.PROTECT, null=True, related_name="submissions")
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")
    case_type = models.CharField(max_length=20, blank=True, default="", db_default="")
    industry = models.CharField(
        max_length=10, choices=Industry, blank=True, default="", db_default=""
    )
    kind = models.CharField(max_length=20)
    responds_to = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")
    # For a paper ruling or order, the outcome of the motion to which it responds.
    outcome = models.CharField(max_length=10, choices=RULED, blank=True, default="", db_default="")
    title = models.TextField()
    text = models.TextField(blank=True)
    # The grounds of a protest.
    grounds = models.JSONField(default=list)

    receipt = models.PositiveIntegerField(null=True)
    received_at = models.DateTimeField(null=True)
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="submission")
    rejection = models.TextField(blank=True)

    objects = SubmissionQuerySet.as_manager()

    class Meta:
        ordering = [models.F("received_at").desc(nulls_first=True)]
        constraints = [
            models.UniqueConstraint(fields=["commission", "receipt"], name="one_receipt")
        ]

    def get_absolute_url(self) -> str:
        return self.url("submission")

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.commission.slug, self.pk, *args])

    def get_kind_display(self) -> str:
        return self.commission.profile.filing_name(self.kind)

    @property
    def case_rules(self) -> CaseType | None:
        return self.commission.profile.case_type(self.case_type)

    @property
    def is_draft(self) -> bool:
        return self.state == self.State.DRAFT

    @property
    def personal_numbers(self) -> list[str]:
        """The apparent Social Security or account numbers in the typed text."""
        typed = (self.title, self.filed_by, self.text)
        found = (text[n.start : n.end] for text in typed for n in find_personal_numbers(text))
        return list(dict.fromkeys(found))

    @property
    def counts_as_filed_on(self) -> date | None:
        """The date on which it is deemed filed, after the cut-off time and closures are applied."""
        return self.commission.profile.filing_day(self.received_at) if self.received_at else None


class SubmittedFile(models.Model):
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)
    sealed = models.BooleanField(default=False)
    redacts = models.OneToOneField("self", models.CASCADE, null=True, related_name="redaction")

    class Meta:
        ordering = ["pk"]

    def get_absolute_url(self) -> str:
        return self.submission.url("submitted-file", self.pk)
