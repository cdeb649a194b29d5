"""What staff ask of a utility, and what they tell it."""

from django.db import models

from accounts.models import Commission, User
from audits.models.audit import Audit
from common.record.models import Permanent
from dockets.models import Deadline, Entry
from filings.aca.models import Enclosure


class DataRequest(Permanent):
    """Its words are between the audit staff and the utility, since they may hint at a finding."""

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="data_requests")
    number = models.PositiveIntegerField()
    question = models.TextField()
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_on = models.DateField()
    deadline = models.OneToOneField(Deadline, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["audit", "number"], name="one_data_request")]

    def __str__(self) -> str:
        return f"data request {self.number}"

    def get_absolute_url(self) -> str:
        return self.audit.docket.url("data-request", self.number)

    @property
    def is_open(self) -> bool:
        return not (self.deadline.met_on or self.deadline.withdrawn)

    @property
    def task_key(self) -> str:
        return f"data-request:{self.pk}"


class DataAnswer(Permanent):
    """A later answer supplements an earlier one."""

    request = models.ForeignKey(DataRequest, models.PROTECT, related_name="answers")
    text = models.TextField(blank=True)
    # Where its files are, if it has any.
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="+")
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_on = models.DateField()

    class Meta:
        ordering = ["pk"]

    @property
    def notes(self) -> list[tuple[str, str]]:
        """What the reader passed over or interpreted in its tables, by file."""
        files = Enclosure.objects.filter(document__entry=self.entry) if self.entry else ()
        return [(file.filename, note) for file in files for note in file.notes]


class RateNotice(Permanent):
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="rate_notices")
    quarter = models.DateField()
    rate = models.DecimalField(max_digits=11, decimal_places=2)
    sent_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_on = models.DateField()
    recipients = models.PositiveIntegerField()
    # The utilities for which no one filed at the time.
    unreached = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
