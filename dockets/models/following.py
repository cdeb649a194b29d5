"""Pending e-mail confirmations, subscriptions and their alerts."""

import uuid

from django.db import models
from django.urls import reverse

from accounts.models import Commission, Utility
from common import clock
from dockets.models.record import Docket, Entry


class Confirmation(models.Model):
    """An act that is pending until its author opens the link e-mailed to them."""

    key = models.UUIDField(primary_key=True, default=uuid.uuid4)
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="+")
    email = models.EmailField(db_index=True)
    purpose = models.TextField()
    handler = models.CharField(max_length=200)
    arguments = models.JSONField(default=list)
    asked_at = models.DateTimeField(default=clock.now)
    # The act's message to its author. Blank until it has run.
    outcome = models.TextField(blank=True)

    def get_absolute_url(self) -> str:
        return reverse("confirm", args=[self.commission.slug, self.key])


class Subscription(models.Model):
    """An e-mail subscription to a docket, a utility or a search."""

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="subscriptions")
    email = models.EmailField(db_index=True)
    docket = models.ForeignKey(Docket, models.PROTECT, null=True, related_name="+")
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")
    # The query string of the search page.
    search = models.TextField(blank=True)
    subject = models.TextField()
    daily = models.BooleanField(default=False)

    def get_absolute_url(self) -> str:
        return reverse("unfollow", args=[self.commission.slug, self.key])


class Alert(models.Model):
    """A notification to one subscriber about one entry, which is sent only once."""

    subscription = models.ForeignKey(Subscription, models.CASCADE, related_name="alerts")
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    sent = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["subscription", "entry"], name="one_alert")]
