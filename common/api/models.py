"""The stored response for each idempotency key."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Replay(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    # A hash of the request's method, address, fields and files.
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    # As text, since PostgreSQL's JSON would reorder it.
    body = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_replay")]
