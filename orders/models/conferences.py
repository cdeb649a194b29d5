"""The models of conferences and of their published agendas and minutes."""

from dataclasses import dataclass
from functools import cached_property

from django.db import models
from django.urls import reverse

from accounts.models import Commission
from common import clock
from common.record.models import Permanent, StoredFile
from common.record.packing import unpack
from common.wording import long_date


class Conference(models.Model):
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="conferences")
    held_on = models.DateField()
    starts_at = models.TimeField(null=True)
    place = models.CharField(max_length=200, blank=True)
    cancelled = models.BooleanField(default=False)

    class Meta:
        ordering = ["held_on", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["commission", "held_on"],
                condition=models.Q(cancelled=False),
                name="one_conference",
            )
        ]

    def __str__(self) -> str:
        return f"Conference of {long_date(self.held_on)}"

    def get_absolute_url(self) -> str:
        return self.url("conference")

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.commission.slug, self.pk, *args])

    @property
    def when_and_where(self) -> str:
        hour = f" at {self.starts_at.hour % 12 or 12}:{self.starts_at:%M}" if self.starts_at else ""
        half = (" a.m." if self.starts_at.hour < 12 else " p.m.") if self.starts_at else ""
        place = f", {self.place}" if self.place else ""
        return f"{self.held_on:%A}, {long_date(self.held_on)}{hour}{half}{place}"

    def latest(self, kind: "ConferencePaper.Kind") -> "ConferencePaper | None":
        return next((paper for paper in self.papers.all() if paper.kind == kind), None)

    @property
    def agenda(self) -> "ConferencePaper | None":
        return self.latest(ConferencePaper.Kind.AGENDA)

    @property
    def minutes(self) -> "ConferencePaper | None":
        return self.latest(ConferencePaper.Kind.MINUTES)


@dataclass(frozen=True)
class Item:
    """A matter as it appears in an agenda or in minutes."""

    matter_id: int
    docket: str
    caption: str
    asked: str
    panel: str
    # In the minutes: what became of it.
    events: tuple[str, ...] = ()


@dataclass(frozen=True)
class Listing:
    """The contents of an agenda or of minutes."""

    when_and_where: str
    items: tuple[Item, ...]
    # In the minutes: who took part.
    present: str = ""


class ConferencePaper(Permanent):
    """An agenda or minutes as published. A later one of its kind revises it."""

    class Kind(models.TextChoices):
        AGENDA = "agenda", "Agenda"
        MINUTES = "minutes", "Minutes"

    conference = models.ForeignKey(Conference, models.PROTECT, related_name="papers")
    kind = models.CharField(max_length=10, choices=Kind)
    packed_listing = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    published_at = models.DateTimeField(default=clock.now)

    # Only by withholding words.
    may_change = frozenset({"packed_listing", "file"})

    class Meta:
        ordering = ["-pk"]

    def get_absolute_url(self) -> str:
        return self.conference.url("conference-paper", self.pk)

    @cached_property
    def listing(self) -> Listing:
        return unpack(self.packed_listing, Listing)
