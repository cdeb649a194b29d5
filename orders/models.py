"""A matter goes to a panel at a conference; the panel votes; an order issues."""

from django.db import models

from accounts.models import Commission, User
from audits.models import Report
from common import clock
from common.record.models import Permanent
from dockets.models import Docket, Entry


class Conference(models.Model):
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="conferences")
    held_on = models.DateField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["commission", "held_on"], name="one_conference")
        ]


class Matter(models.Model):
    """What the commissioners are asked to decide."""

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="matters")
    report = models.OneToOneField(Report, models.PROTECT, related_name="matter")

    def get_absolute_url(self) -> str:
        return self.docket.url("matter", self.pk)

    def url(self, name: str) -> str:
        return self.docket.url(name, self.pk)

    def current_panel(self) -> "Panel | None":
        return self.panels.order_by("pk").last()


class Panel(Permanent):
    """Assigning a matter again makes a new panel. The earlier one stays, with its votes."""

    matter = models.ForeignKey(Matter, models.PROTECT, related_name="panels")
    conference = models.ForeignKey(Conference, models.PROTECT, related_name="panels")
    majority = models.PositiveSmallIntegerField()


class Seat(Permanent):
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
    class Choice(models.TextChoices):
        CONCUR = "concur", "Concur"
        DISSENT = "dissent", "Dissent"
        ABSTAIN = "abstain", "Abstain"

    seat = models.OneToOneField(Seat, models.PROTECT, related_name="vote")
    choice = models.CharField(max_length=10, choices=Choice)
    opinion = models.TextField(blank=True)
    cast_at = models.DateTimeField(default=clock.now)


class Order(Permanent):
    matter = models.OneToOneField(Matter, models.PROTECT, related_name="order")
    panel = models.OneToOneField(Panel, models.PROTECT, related_name="order")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="order")


class Directive(Permanent):
    """One ordering paragraph."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="directives")
    number = models.PositiveSmallIntegerField()
    text = models.TextField()
    due_on = models.DateField(null=True)

    class Meta:
        ordering = ["order_id", "number"]
