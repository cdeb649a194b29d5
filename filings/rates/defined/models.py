"""A method that staff are writing, and the approved versions of those in use."""

from datetime import date
from hashlib import sha256
from typing import Self

from django.db import models

from accounts.models import Commission, Role, User
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of, holders
from common import clock
from common.record.models import Permanent, PermanentQuerySet
from common.record.packing import unpack
from common.web.addresses import address
from filings.rates.defined.outlines import Outline
from ratemaking.methods.definitions import (
    Definition,
    definition_as_toml,
    method_from_toml,
    read_definition,
)
from ratemaking.methods.method import Method

# Those who write and approve methods, and keep the mechanisms.
RATE_STAFF = (*AUDIT_STAFF, Role.ADMINISTRATOR)


class MethodVersionQuerySet(PermanentQuerySet["MethodVersion"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Every approved version is public."""
        return self.select_related("commission", "approved_by")

    def in_effect_on(self, day: date) -> "MethodVersion | None":
        """Find which of one method's versions governs rates that take effect on a day."""
        return self.filter(effective_on__lte=day).last()


class MethodVersion(Permanent):
    """An approved text of a method, with its examples."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="method_versions")
    key = models.CharField(max_length=60)
    number = models.PositiveIntegerField()
    title = models.TextField()
    text = models.TextField()
    # It governs the filings whose rates take effect on or after this day.
    effective_on = models.DateField()
    authority = models.CharField(max_length=200)
    authors = models.ManyToManyField(User, related_name="+")
    approved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    approved_at = models.DateTimeField(default=clock.now)

    objects = MethodVersionQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["key", "number"]
        constraints = [
            models.UniqueConstraint(
                fields=["commission", "key", "number"], name="one_method_version"
            )
        ]

    def __str__(self) -> str:
        return f"{self.title}, version {self.number}"

    def get_absolute_url(self) -> str:
        return self.url("method-version")

    def url(self, name: str) -> str:
        return address(name, self.commission.slug, self.key, self.number)

    @property
    def definition(self) -> Definition:
        return read_definition(self.text)

    @property
    def method(self) -> Method:
        return method_from_toml(self.text)


class MethodDraftQuerySet(models.QuerySet["MethodDraft"]):
    def visible_to(self, viewer: Viewer) -> Self:
        return self.filter(commission__in=commissions_of(viewer, *RATE_STAFF))


class MethodDraft(models.Model):
    """A method that staff are writing, which may have errors. It is deleted on approval."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="method_drafts")
    # The version that it is to supersede. A new method has none.
    follows = models.OneToOneField(MethodVersion, models.PROTECT, null=True, related_name="+")
    packed_outline = models.TextField()
    version = models.PositiveIntegerField(default=1)
    # Everyone who started or changed it. None of them may approve it.
    authors = models.ManyToManyField(User, related_name="+")
    submitted = models.BooleanField(default=False)
    # Why a reviewer last sent it back.
    returned = models.TextField(blank=True)

    objects = MethodDraftQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        title = self.outline.title or "Untitled method"
        return f"{title}, version {self.follows.number + 1}" if self.follows else title

    def get_absolute_url(self) -> str:
        return self.url("method-draft")

    def url(self, name: str) -> str:
        return address(name, self.commission.slug, self.pk)

    @property
    def outline(self) -> Outline:
        return unpack(self.packed_outline, Outline)

    @property
    def text(self) -> str:
        return definition_as_toml(self.outline.definition)

    @property
    def reviewers(self) -> list[User]:
        """The members of staff who may approve it."""
        return list(holders(self.commission, *RATE_STAFF).exclude(pk__in=self.authors.all()))

    @property
    def digest(self) -> str:
        """What a reviewer's form carries, to show which text was read."""
        return sha256(self.text.encode()).hexdigest()


def versions_of(commission: Commission, key: str) -> MethodVersionQuerySet:
    """List a method's versions, the first one first."""
    return commission.method_versions.filter(key=key)
