"""Letters that change a tariff, their workpapers, and protests against them."""

import uuid
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import User, Utility
from accounts.profile.tariffs import Effect, Tariffs
from accounts.roles import Viewer, utilities_of
from common import clock
from common.record.models import Permanent, StoredFile
from dockets.models import Deadline, Docket, Document, Entry
from tariffs.models import Amendment, Book, Revision
from tariffs.models.book import RevisionQuerySet


class LetterQuerySet(models.QuerySet["Letter"]):
    def visible_to(self, viewer: Viewer) -> Self:
        return self.filter(~Q(state=Letter.State.DRAFT) | Q(utility__in=utilities_of(viewer)))

    def open(self) -> Self:
        return self.filter(state__in=(Letter.State.PENDING, Letter.State.SUSPENDED))


class Letter(models.Model):
    """An advice letter or other filing that changes a utility's tariff."""

    class State(models.TextChoices):
        DRAFT = "draft", "Draft"
        PENDING = "pending", "Pending"
        SUSPENDED = "suspended", "Suspended"
        APPROVED = "approved", "Approved"
        REJECTED = "rejected", "Rejected"
        WITHDRAWN = "withdrawn", "Withdrawn"
        SUPPLEMENTED = "supplemented", "Supplemented"

    class UtilityType(models.TextChoices):
        GAS = "GAS", "Gas"
        ELECTRIC = "ELC", "Electric"
        PIPELINE = "PLC", "Pipeline"
        HEAT = "HEAT", "Heat"
        WATER = "WATER", "Water"
        TELEPHONE = "TEL", "Telephone"

    class Frequency(models.TextChoices):
        MONTHLY = "monthly", "Monthly"
        QUARTERLY = "quarterly", "Quarterly"
        ANNUAL = "annual", "Annual"
        ONE_TIME = "one-time", "One-time"
        OTHER = "other", "Other"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    utility = models.ForeignKey(Utility, models.PROTECT, related_name="letters")
    amendment = models.OneToOneField(Amendment, models.PROTECT, related_name="letter")
    state = models.CharField(max_length=12, choices=State, default=State.DRAFT)
    # None where an order drafted it. The filer then cannot move its date.
    drafted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    drafted_at = models.DateTimeField(default=clock.now)
    version = models.PositiveIntegerField(default=1)
    supplements = models.OneToOneField("self", models.PROTECT, null=True, related_name="supplement")
    replaces_whole = models.BooleanField(default=False)
    # What a supplement changes, in its filer's words.
    changes_stated = models.TextField(blank=True)

    subject = models.CharField(max_length=200)
    text = models.TextField(blank=True)
    tier = models.CharField(max_length=20)
    requested_on = models.DateField()
    # Either of these lifts the notice period: the reason for a waiver, or the order's citation.
    waiver = models.TextField(blank=True)
    ordered_by = models.CharField(max_length=200, blank=True)

    # The rest of the summary form.
    utility_type = models.CharField(max_length=5, choices=UtilityType, default=UtilityType.GAS)
    contact_name = models.CharField(max_length=200, blank=True)
    contact_phone = models.CharField(max_length=40, blank=True)
    contact_email = models.EmailField(blank=True)
    keywords = models.CharField(max_length=200, blank=True)
    frequency = models.CharField(max_length=10, choices=Frequency, default=Frequency.ONE_TIME)
    complies_with = models.CharField(max_length=200, blank=True)
    prior_letter = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    differences = models.TextField(blank=True)
    revenue_effect = models.DecimalField(max_digits=7, decimal_places=3, null=True)
    rate_effect = models.DecimalField(max_digits=7, decimal_places=3, null=True)
    class_effects = models.TextField(blank=True)
    service_changes = models.TextField(blank=True)

    # Fixed at filing.
    number = models.CharField(max_length=20, blank=True)
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="letter")
    tier_name = models.TextField(blank=True)
    effect = models.CharField(max_length=20, blank=True)
    may_be_deemed_approved = models.BooleanField(default=False)
    # The first day that its notice allows.
    earliest_on = models.DateField(null=True)
    # The numbers of the pending letters that then revised the same sheets.
    overlapped = models.JSONField(default=list)
    # What the typical household would pay under its rates: `$7.46 (1.3%) more a year`.
    typical_payment = models.TextField(blank=True)

    protest_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")
    reply_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")
    review_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")
    suspended_until = models.DateField(null=True)
    # Deemed approval was delayed past its due date, so the letter cannot take effect as of then.
    was_held = models.BooleanField(default=False)
    referred_on = models.DateField(null=True)
    effective_on = models.DateField(null=True)
    took_effect = models.BooleanField(default=False)
    closed_on = models.DateField(null=True)
    disposition = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")

    objects = LetterQuerySet.as_manager()

    class Meta:
        ordering = ["-amendment__sequence", "-drafted_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["utility", "number"], condition=~Q(number=""), name="one_letter"
            )
        ]

    def __str__(self) -> str:
        return self.amendment.name or f"Draft {self.rules.letter.lower()}"

    def get_absolute_url(self) -> str:
        return self.url("letter")

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.utility.commission.slug, self.pk, *args])

    @property
    def book(self) -> Book:
        return self.amendment.book

    @property
    def rules(self) -> Tariffs:
        return self.utility.commission.profile.tariffs or Tariffs()

    @property
    def docket(self) -> Docket:
        assert self.amendment.docket, "A draft has no docket."
        return self.amendment.docket

    @property
    def is_draft(self) -> bool:
        return self.state == self.State.DRAFT

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.PENDING, self.State.SUSPENDED)

    @property
    def needs_vote(self) -> bool:
        return self.effect == Effect.BY_ORDER or self.referred_on is not None

    def at_stake(self) -> RevisionQuerySet:
        """Select the undecided sheets in its docket, including any of a supplemented letter."""
        return Revision.objects.filter(amendment__docket=self.docket).undecided()


class Workpaper(models.Model):
    letter = models.ForeignKey(Letter, models.CASCADE, related_name="workpapers")
    title = models.CharField(max_length=200)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)

    class Meta:
        ordering = ["pk"]


class PartyPaper(Permanent):
    """A protest or a reply: text that a party typed, and its attachments."""

    entry = models.OneToOneField(Entry, models.PROTECT, related_name="+")

    class Meta:
        abstract = True

    @cached_property
    def attachments(self) -> list[Document]:
        files = self.entry.documents.filter(examined__isnull=False)
        return list(files.select_related("file", "entry__docket__commission"))

    @property
    def public_attachments(self) -> list[Document]:
        return [each for each in self.attachments if not each.sealed]


class Protest(PartyPaper):
    letter = models.ForeignKey(Letter, models.PROTECT, related_name="protests")
    email = models.EmailField()
    grounds = models.JSONField()
    text = models.TextField()
    late = models.BooleanField()
    # None where it was accepted after the letter was disposed of.
    reply_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")

    # The text changes only when the clerk redacts it.
    may_change = frozenset({"text"})

    class Meta:
        ordering = ["pk"]


class Reply(PartyPaper):
    letter = models.ForeignKey(Letter, models.PROTECT, related_name="replies")
    text = models.TextField()
    late = models.BooleanField()

    # The text changes only when the clerk redacts it.
    may_change = frozenset({"text"})

    class Meta:
        ordering = ["pk"]
