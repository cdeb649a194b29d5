"""The passages of the search index. Migrations build each database's index over `terms`."""

from django.db import models
from django.utils.functional import cached_property

from accounts.models import Commission, Utility
from dockets.models import Docket, Document, Entry

DOCKET = "docket"


class Passage(models.Model):
    """A caption, an entry's description, a page of the site, or a stretch of a document."""

    # What was indexed, such as `document:12`. Indexing it again replaces its passages.
    key = models.CharField(max_length=100, db_index=True)
    # Passages that share this are one result.
    result = models.CharField(max_length=100)
    # Filters only ever narrow what the text index has found, so they need no index of their own.
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="+", db_index=False)
    utility = models.ForeignKey(
        Utility, models.PROTECT, null=True, related_name="+", db_index=False
    )
    docket = models.ForeignKey(Docket, models.PROTECT, null=True, related_name="+", db_index=False)
    entry = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=20)
    day = models.DateField()
    # True for a caption or a description, as opposed to the inside of a file.
    is_heading = models.BooleanField()
    title = models.TextField()
    url = models.TextField()
    # A form feed separates pages.
    text = models.TextField()
    # One term for each word of `text`, in order, and then the terms of its titles and setting.
    terms = models.TextField()

    # Each of the rest is null in a passage of release 0.1.0, until the rebuild reaches it.
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    # The page on which `text` begins, in a file that has pages.
    page = models.PositiveIntegerField(null=True)
    # In words.
    length = models.PositiveIntegerField(null=True)
    # Pairs of an offset in `text` and the count of words before it, to find a term's word quickly.
    strides = models.JSONField(null=True)
    # The `composing.VERSION` that made its terms, and the `index.READING` that read its file.
    version = models.PositiveSmallIntegerField(null=True)
    reading = models.PositiveSmallIntegerField(null=True)

    # `loading.with_numbers` fills these in, so that a list of results loads no other model.

    @cached_property
    def docket_number(self) -> str | None:
        return self.docket.number if self.docket else None

    @cached_property
    def entry_number(self) -> int | None:
        return self.entry.number if self.entry else None

    @cached_property
    def entry_title(self) -> str | None:
        return self.entry.title if self.entry else None

    @cached_property
    def document_number(self) -> int | None:
        return self.document.number if self.document else None
