"""What is searched. The second migration builds each database's own index over `terms`."""

from django.db import models

from accounts.models import Commission, Utility
from dockets.models import Docket, Entry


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
    # True for a caption or a description, which rank above the inside of a file.
    is_heading = models.BooleanField()
    title = models.TextField()
    url = models.TextField()
    text = models.TextField()
    # One term for each word of `text`, in order, and then the terms of its setting and its labels.
    terms = models.TextField()
