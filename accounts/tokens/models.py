"""The API token model. Only a hash of each token is stored."""

from typing import Self

from django.db import models

from accounts.models import User
from common import clock


class TokenQuerySet(models.QuerySet["Token"]):
    def in_force(self) -> Self:
        return self.filter(revoked_at=None, expires_at__gt=clock.now(), user__is_active=True)


class Token(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    # Its last characters, by which its holder tells it from others.
    ending = models.CharField(max_length=4)
    may_act = models.BooleanField()
    created_at = models.DateTimeField(default=clock.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= clock.now()
