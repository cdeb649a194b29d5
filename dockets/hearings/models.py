"""A case's hearing officer, the dates of its schedule, its hearings and its exhibits."""

from datetime import date, time

from django.db import models

from accounts.models import User
from common import clock
from common.record.models import Permanent
from dockets.models import Deadline, Docket, Document, Entry


class Assignment(models.Model):
    """The hearing officer who now presides over a case. The docket's notices name earlier ones."""

    docket = models.OneToOneField(Docket, models.PROTECT, related_name="assignment")
    officer = models.ForeignKey(User, models.PROTECT, related_name="+")
    assigned_on = models.DateField()


class Milestone(models.Model):
    """A deadline on the procedural schedule, with the filing that meets it."""

    class Filer(models.TextChoices):
        APPLICANT = "applicant", "The applicant"
        OTHERS = "others", "The other parties"

    deadline = models.OneToOneField(Deadline, models.PROTECT, related_name="milestone")
    # The type of filing that is due, and whose. Blank where the schedule does not say.
    filing_kind = models.CharField(max_length=40, blank=True)
    filer = models.CharField(max_length=10, choices=Filer, blank=True)
    closes_comment = models.BooleanField(default=False)
    # The ruling or notice that first set it. Only a later filing can meet it.
    set_by = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    # None where it is not met, or was marked as met by a person.
    met_by = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")


class ScheduleVersion(Permanent):
    """One setting or revision of a procedural schedule."""

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="schedule_versions")
    # The ruling, order or notice that made it.
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    # One sentence for each date that was set, moved or removed.
    changes = models.TextField()

    # Only by withholding words.
    may_change = frozenset({"changes"})

    class Meta:
        ordering = ["pk"]

    @property
    def sentences(self) -> list[str]:
        return self.changes.splitlines()


class Hearing(models.Model):
    """A hearing or a prehearing conference, with its time and its place or link."""

    class Kind(models.TextChoices):
        PREHEARING = "prehearing", "Prehearing conference"
        PUBLIC_COMMENT = "public_comment", "Public comment hearing"
        EVIDENTIARY = "evidentiary", "Evidentiary hearing"

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="hearings")
    kind = models.CharField(max_length=20, choices=Kind)
    starts_at = models.DateTimeField(db_index=True)
    place = models.CharField(max_length=200, blank=True)
    link = models.URLField(max_length=500, blank=True)
    cancelled = models.BooleanField(default=False)
    # The latest notice or ruling that set, moved or canceled it.
    notice = models.ForeignKey(Entry, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["starts_at", "pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"{self.docket.url('schedule')}#hearing-{self.pk}"

    @property
    def title(self) -> str:
        return self.get_kind_display()

    @property
    def held_on(self) -> date:
        return clock.local(self.starts_at, self._zone).date()

    @property
    def hour(self) -> time:
        return clock.local(self.starts_at, self._zone).time()

    @property
    def when(self) -> str:
        return f"{self.held_on:%A}, {clock.written_instant(self.starts_at, self._zone)}"

    @property
    def is_past(self) -> bool:
        return self.held_on < self.docket.commission.today()

    @property
    def _zone(self) -> str:
        return self.docket.commission.profile.days.time_zone


class Exhibit(models.Model):
    """An entry, or one of its documents, that a party has offered in evidence."""

    class State(models.TextChoices):
        OFFERED = "offered", "Offered"
        ADMITTED = "admitted", "Admitted"
        REFUSED = "refused", "Refused"
        WITHDRAWN = "withdrawn", "Withdrawn"

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="exhibits")
    number = models.CharField(max_length=40)
    sponsor = models.CharField(max_length=200)
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.OFFERED)
    offered_on = models.DateField()
    ruled_on = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["docket", "number"], name="one_exhibit")]

    def __str__(self) -> str:
        return f"Exhibit {self.number}"

    @property
    def description(self) -> str:
        """Its public description. A sealed document's title may itself be confidential."""
        if not self.document:
            return self.entry.title
        if self.document.sealed:
            return f"Sealed document {self.document.number} of entry {self.entry.number}"
        return f"{self.entry.title}: {self.document.title}"
