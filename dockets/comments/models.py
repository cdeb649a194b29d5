"""Models for groups of matching comments and for the clerk's bulk decisions.

None of this is part of the record, and the words kept here are never shown to the public.
"""

from django.db import models

from accounts.models import User
from dockets.models import Docket, Submission


class Group(models.Model):
    """The comments in a docket that say one thing. With two or more, it is a form letter."""

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="comment_groups")
    # Those of its first comment, as a `likeness.Letter` has them.
    sentences = models.JSONField()


class GroupKey(models.Model):
    """One of the numbers by which a new comment finds the few groups that it may belong to."""

    group = models.ForeignKey(Group, models.CASCADE, related_name="keys")
    docket = models.ForeignKey(Docket, models.PROTECT, related_name="+", db_index=False)
    value = models.BigIntegerField()

    class Meta:
        indexes = [models.Index(fields=["docket", "value"])]


class Batch(models.Model):
    """The clerk's one decision on several comments, which a job carries out."""

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="+")
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    count = models.PositiveIntegerField()
    # The reason for rejecting them. It is blank if they are accepted.
    rejection = models.TextField(blank=True)


class Comment(models.Model):
    """A comment that has been compared with the others in its docket."""

    submission = models.OneToOneField(Submission, models.CASCADE, related_name="comment")
    group = models.ForeignKey(Group, models.PROTECT, related_name="comments")
    # The text of its public files, for the clerk's review.
    file_text = models.TextField(blank=True)
    # Why it must be reviewed by itself, if it must.
    caution = models.TextField(blank=True)
    batch = models.ForeignKey(Batch, models.PROTECT, null=True, related_name="comments")

    @property
    def text(self) -> str:
        return "\n\n".join(filter(None, (self.submission.text, self.file_text)))
