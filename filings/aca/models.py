"""A ledger is uploaded in private, and then filed."""

import uuid
from datetime import date
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse

from accounts.models import User, Utility
from accounts.roles import Viewer, utilities_of
from common import clock
from common.record.models import Permanent, StoredFile
from common.record.packing import unpack
from common.wording import long_date
from dockets.models import Deadline, Document, Entry
from ratemaking.aca.inputs import Ledger


class LedgerUploadQuerySet(models.QuerySet["LedgerUpload"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Only the utility sees its uploads. What it files, everyone sees in the docket."""
        return self.filter(utility__in=utilities_of(viewer))


class LedgerUpload(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    utility = models.ForeignKey(Utility, models.PROTECT, related_name="ledger_uploads")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=200)
    # What was read is kept, so that the audit works on exactly what the filer confirmed.
    as_read = models.TextField()
    starts_on = models.DateField()
    ends_on = models.DateField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)

    objects = LedgerUploadQuerySet.as_manager()

    def get_absolute_url(self) -> str:
        return self.url("check-ledger")

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.utility.commission.slug, self.pk, *args])

    @cached_property
    def ledger(self) -> Ledger:
        return unpack(self.as_read, Ledger)

    @property
    def period(self) -> str:
        return f"{long_date(self.starts_on)} through {long_date(self.ends_on)}"


class AcaFiling(Permanent):
    upload = models.OneToOneField(LedgerUpload, models.PROTECT, related_name="filing")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="aca_filing")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    # The day after which the account is deemed in compliance.
    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="+")

    @property
    def filed_on(self) -> date:
        return self.entry.filed_on
