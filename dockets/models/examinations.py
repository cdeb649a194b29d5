"""The results of examining public files, and filers' declarations about them."""

from collections.abc import Iterable
from dataclasses import asdict

from django.db import models

from accounts.models import Commission, User
from common import clock
from common.documents.child import concern_from
from common.documents.concerns import Concern, ConcernKind
from common.record.models import Permanent
from dockets.models.record import Entry


class Examination(models.Model):
    """The concerns about one file. A refused file is not stored, so its SHA-256 is the key."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    found = models.JSONField(default=list)

    @property
    def concerns(self) -> list[Concern]:
        return [concern_from(each) for each in self.found]

    @concerns.setter
    def concerns(self, concerns: Iterable[Concern]) -> None:
        self.found = [asdict(each) for each in dict.fromkeys(concerns)]

    @property
    def is_unfinished(self) -> bool:
        return Concern(ConcernKind.UNEXAMINED) in self.concerns


class Declaration(Permanent):
    """A filer's statement to a commission that the covered text in a file is not confidential."""

    examination = models.ForeignKey(Examination, models.PROTECT, related_name="declarations")
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="+")
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=clock.now)
    reason = models.TextField()

    class Meta:
        ordering = ["pk"]


class ExaminedFile(Permanent):
    """A file that was sent to be published in an entry."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="examined_files")
    examination = models.ForeignKey(Examination, models.PROTECT, related_name="uses")
    # The document that it became. A letter's workpaper is attached later, or joins another file.
    document = models.OneToOneField(
        "dockets.Document", models.PROTECT, null=True, related_name="examined"
    )
    # The name shown when it has no document.
    name = models.CharField(max_length=200, blank=True)
    # True if it was entered under seal because of what was found.
    held = models.BooleanField(default=False)

    # Only when the clerk moves the filing to another docket.
    may_change = frozenset({"entry"})

    class Meta:
        ordering = ["pk"]
