"""Deadlines, their extensions and reminders, and the tasks in work queues."""

import uuid
from datetime import date
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.db.models.functions import Coalesce

from accounts.models import Commission, Role, User, Utility
from accounts.roles import AUDIT_STAFF, Viewer, appointments, commissions_of, utilities_of
from common.record.models import Permanent
from dockets.models.record import Docket, Entry
from dockets.models.service import Party, parties_of


class DeadlineQuerySet(models.QuerySet["Deadline"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Select public deadlines, and those of an audit for its staff and its utility."""
        if not viewer.is_authenticated:
            return self.filter(public=True, withdrawn=False)
        in_audit = Q(docket__commission__in=commissions_of(viewer, *AUDIT_STAFF))
        in_audit |= Q(docket__utility__in=utilities_of(viewer))
        # The due date of a party's data request is shown, and extended, with the request alone.
        in_audit &= ~Q(data_requests__in_audit=False)
        return self.filter(Q(public=True) | in_audit, withdrawn=False)

    def without_spent_dates(self, today: date) -> Self:
        """Leave out a procedural schedule's dates that are met or past, or whose case is over."""
        spent = Q(due__lt=today) | Q(met_on__isnull=False) | ~Q(docket__status=Docket.Status.OPEN)
        return self.exclude(spent & Q(milestone__isnull=False))


class Deadline(models.Model):
    docket = models.ForeignKey(Docket, models.PROTECT, related_name="deadlines")
    title = models.TextField()
    original_due = models.DateField()
    due = models.DateField()
    counted = models.TextField()
    # One that is not public is between the audit staff and the utility, or two parties.
    public = models.BooleanField(default=True)
    met_on = models.DateField(null=True)
    # True if no act on the site meets it. The clerk marks it as met, or it simply passes.
    kept_by_clerk = models.BooleanField(default=False)
    withdrawn = models.BooleanField(default=False)

    objects = DeadlineQuerySet.as_manager()

    class Meta:
        ordering = ["due", "pk"]

    @property
    def days_left(self) -> int:
        return (self.due - self.docket.commission.today()).days

    @property
    def overdue(self) -> bool:
        return self.met_on is None and self.days_left < 0


class Extension(Permanent):
    """A change of a deadline to a later date."""

    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="extensions")
    previous_due = models.DateField()
    due = models.DateField()
    reason = models.TextField()
    # The memorandum that records it, where the deadline is public.
    entry = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]


class Reminder(Permanent):
    """A record that a reminder was sent, so that it is not sent twice."""

    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="reminders")
    due = models.DateField()
    days_before = models.SmallIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["deadline", "due", "days_before"], name="one_reminder")
        ]


class CalendarKey(models.Model):
    """The secret in the address of a person's calendar feed."""

    user = models.OneToOneField(User, models.PROTECT, related_name="+")
    key = models.UUIDField(default=uuid.uuid4, unique=True)


class TaskQuerySet(models.QuerySet["Task"]):
    def waiting_for(self, viewer: Viewer) -> Self:
        """Select the viewer's tasks, with the earliest deadline first."""
        held = appointments(viewer).filter(commission=OuterRef("commission"), role=OuterRef("role"))
        as_filer = Q(utility__in=utilities_of(viewer))
        by_role = Q(Exists(held)) & (Q(utility=None) | as_filer)
        return (
            self.filter(by_role | Q(party__in=parties_of(viewer, or_asking=True)))
            .filter(Q(assignee=None) | Q(assignee=viewer.pk))
            .select_related("commission", "docket__commission", "docket__utility")
            .select_related("deadline__docket__commission")
            .order_by(Coalesce("deadline__due", "due").asc(nulls_last=True), "pk")
        )


class Task(models.Model):
    """A line in a work queue. It is deleted when the work is done; the log keeps the act."""

    key = models.CharField(max_length=100, db_index=True)
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="+")
    docket = models.ForeignKey(Docket, models.PROTECT, null=True, related_name="tasks")
    # Blank where the task is a party's, whose representatives need hold no appointment.
    role = models.CharField(max_length=20, choices=Role)
    party = models.ForeignKey(Party, models.CASCADE, null=True, related_name="+")
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    title = models.TextField()
    url = models.CharField(max_length=300)
    deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")
    # For work that has a due date but no docket, and so no deadline.
    due = models.DateField(null=True)
    # Someone else must act next, and the holder only waits for them.
    awaited = models.BooleanField(default=False, db_default=False)

    objects = TaskQuerySet.as_manager()

    @property
    def timing(self) -> "Deadline | Task | None":
        return self.deadline or (self if self.due else None)

    @property
    def days_left(self) -> int | None:
        return (self.due - self.commission.today()).days if self.due else None

    @property
    def overdue(self) -> bool:
        return (self.days_left or 0) < 0
