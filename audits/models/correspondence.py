"""Interest rate notices. Release 0.1.0 also defined the models of data requests here."""

from django.db import models

from accounts.models import Commission, User
from common.record.models import Permanent
from dockets.discovery.models import DataAnswer as DataAnswer
from dockets.discovery.models import DataRequest as DataRequest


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
