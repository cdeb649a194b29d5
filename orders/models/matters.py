"""A matter, its drafts, its panels and their votes."""

from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Q

from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of
from audits.models import Report
from common import clock
from common.record.models import Permanent
from common.record.packing import unpack
from dockets.models import Deadline, Docket, Entry
from dockets.models.officers import dockets_before
from orders.models.conferences import Conference
from orders.questions import Ruling
from orders.words import Attachment, Words

DRAFTING = (*AUDIT_STAFF, Role.CLERK)
# Who sees a draft order, and the votes while they come in.
DELIBERATING = (Role.COMMISSIONER, *DRAFTING)


def _drafts_seen_by(viewer: Viewer) -> Q:
    """A hearing officer's draft is the officer's alone, since staff may be a party to the case."""
    inside = Q(docket__commission__in=commissions_of(viewer, *DELIBERATING), with_officer=False)
    return inside | Q(docket__in=dockets_before(viewer), with_officer=True)


class MatterQuerySet(models.QuerySet["Matter"]):
    """Select the matters that the viewer may see: issued ones, and drafts open to the viewer."""

    def visible_to(self, viewer: Viewer) -> Self:
        return self.filter(_drafts_seen_by(viewer) | Q(order__isnull=False))

    def with_drafts_for(self, viewer: Viewer) -> Self:
        """Select the matters whose drafts the viewer may read, even after an order has issued."""
        return self.filter(_drafts_seen_by(viewer))

    def pending(self) -> Self:
        return self.filter(order=None, withdrawn=False)


class Matter(models.Model):
    """What the commissioners or a hearing officer decide. `orders.kinds` has its kinds."""

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="matters")
    kind = models.CharField(max_length=30)
    report = models.OneToOneField(Report, models.PROTECT, null=True, related_name="matter")
    # The day by which the panel must have voted.
    deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")
    latest_draft = models.OneToOneField("Draft", models.PROTECT, null=True, related_name="+")
    panel = models.OneToOneField("Panel", models.PROTECT, null=True, related_name="+")
    withdrawn = models.BooleanField(default=False)
    # The docket's hearing officer drafts and signs it, and no panel votes on it.
    with_officer = models.BooleanField(default=False, db_default=False)
    # The hearing officer's proposed order, from which the panel's draft began.
    proposal = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="+")

    objects = MatterQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def get_absolute_url(self) -> str:
        return self.url("matter")

    def url(self, name: str, *args: object) -> str:
        return self.docket.url(name, self.pk, *args)

    @property
    def draft(self) -> "Draft":
        assert self.latest_draft, "A matter is opened with its first draft."
        return self.latest_draft


class Draft(Permanent):
    """One version of a draft order. A vote is cast on one version and applies only to it."""

    matter = models.ForeignKey(Matter, models.PROTECT, related_name="drafts")
    version = models.PositiveIntegerField()
    # One public sentence, for the agenda.
    asked = models.TextField()
    packed_terms = models.TextField()
    packed_words = models.TextField()
    packed_attachments = models.TextField(default="[]")
    packed_rulings = models.TextField(default="[]")
    # Amounts and rates that match no figure of the record, and that their author vouched for.
    typed_figures = models.JSONField(default=list)
    change = models.TextField()
    saved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    saved_at = models.DateTimeField(default=clock.now)

    # Only by withholding words.
    may_change = frozenset({"asked"})

    class Meta:
        ordering = ["matter_id", "version"]
        constraints = [models.UniqueConstraint(fields=["matter", "version"], name="one_draft")]

    @cached_property
    def words(self) -> Words:
        return unpack(self.packed_words, Words)

    @cached_property
    def attachments(self) -> tuple[Attachment, ...]:
        return unpack(self.packed_attachments, tuple[Attachment, ...])

    @cached_property
    def rulings(self) -> tuple[Ruling, ...]:
        return unpack(self.packed_rulings, tuple[Ruling, ...])


class Panel(models.Model):
    """The commissioners who hear a matter at one conference. Reassignment makes a new panel."""

    matter = models.ForeignKey(Matter, models.PROTECT, related_name="panels")
    conference = models.ForeignKey(Conference, models.PROTECT, related_name="panels")
    position = models.PositiveIntegerField()
    majority = models.PositiveSmallIntegerField()
    quorum = models.PositiveSmallIntegerField()

    class Meta:
        ordering = ["position", "pk"]


class Seat(Permanent):
    """One commissioner's place on a panel."""

    panel = models.ForeignKey(Panel, models.PROTECT, related_name="seats")
    commissioner = models.ForeignKey(User, models.PROTECT, related_name="+")
    # As of the conference.
    name = models.CharField(max_length=200)
    title = models.CharField(max_length=100)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["panel", "commissioner"], name="one_seat")]

    def __str__(self) -> str:
        return f"{self.title} {self.name}"


class Vote(Permanent):
    """A vote. A later row for the same seat and draft corrects a roll call or adds an opinion."""

    class Choice(models.TextChoices):
        CONCUR = "concur", "Concur"
        DISSENT = "dissent", "Dissent"
        ABSTAIN = "abstain", "Abstain"
        RECUSE = "recuse", "Recuse"
        DEFER = "defer", "Defer the matter"
        ABSENT = "absent", "Absent"

    seat = models.ForeignKey(Seat, models.PROTECT, related_name="votes")
    draft = models.ForeignKey(Draft, models.PROTECT, related_name="votes")
    choice = models.CharField(max_length=10, choices=Choice)
    opinion = models.TextField(blank=True)
    cast_on = models.DateField()
    aloud = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]


class RehearingPetition(Permanent):
    """Ties a petition for rehearing to the deadline for ruling on it."""

    entry = models.OneToOneField(Entry, models.PROTECT, related_name="+")
    deadline = models.OneToOneField(Deadline, models.PROTECT, related_name="rehearing")
