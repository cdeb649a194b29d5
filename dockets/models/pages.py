"""The extracted text of public documents' pages, and the numbers that they cite.

Like the search index, these hold only what is public. Sealing or striking deletes them.
"""

from django.db import models

from accounts.models import Commission, Utility
from dockets.models.documents import Document


class DocumentPage(models.Model):
    """A page of a PDF or a scan, or a stretch of a file that has no fixed pages.

    Its fields are those of `common.documents.concerns.Page`.
    """

    document = models.ForeignKey(Document, models.PROTECT, related_name="pages", db_index=False)
    number = models.PositiveIntegerField()
    label = models.TextField(blank=True)
    origin = models.JSONField(null=True)
    unread = models.TextField(blank=True)
    text = models.TextField(blank=True)
    words = models.JSONField(default=list)

    class Meta:
        ordering = ["document_id", "number"]
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="one_page")]


class Citation(models.Model):
    """A number that a document cites. The docket, order or letter may not exist yet."""

    class Kind(models.TextChoices):
        DOCKET = "docket"
        ORDER = "order"
        LETTER = "letter"

    document = models.ForeignKey(Document, models.PROTECT, related_name="citations")
    # The first page that cites it.
    page = models.PositiveIntegerField()
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="+", db_index=False)
    kind = models.CharField(max_length=10, choices=Kind)
    # The number, in the form that its spellings share.
    key = models.CharField(max_length=60)
    # Whose letter it is, since each utility numbers its own.
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")

    class Meta:
        indexes = [models.Index(fields=["key", "kind", "commission"])]
