"""Additional audit procedures, and staff's own wording of the scope and the opinion."""

from django.db import models

from accounts.models import User
from audits.models.audit import Audit
from common.record.models import Permanent, StoredFile
from common.record.packing import unpack
from ratemaking.aca.inputs import Vouching


class HandWork(Permanent):
    """A procedure performed manually. Its description is public, and its evidence is not."""

    class Kind(models.TextChoices):
        BILLS = "bills", "Sample of customers' bills"
        VOUCHING = "vouching", "Entries vouched to their source documents"
        CONTRACT = "contract", "Contract review"
        OTHER = "other", "Other procedure"

    may_change = frozenset({"is_removed"})

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="hand_work")
    kind = models.CharField(max_length=10, choices=Kind)
    description = models.TextField()
    evidence = models.TextField(blank=True)
    packed_vouchings = models.TextField(default="[]")
    done_on = models.DateField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    is_removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    @property
    def vouchings(self) -> list[Vouching]:
        """The untested amounts that it supports, as they stood when it was recorded."""
        return unpack(self.packed_vouchings, list[Vouching])


class EvidenceFile(Permanent):
    work = models.ForeignKey(HandWork, models.PROTECT, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=255)
    media_type = models.CharField(max_length=100)

    class Meta:
        ordering = ["pk"]


class OwnWording(models.Model):
    """Staff's wording of the scope and the opinion. A blank passage uses the standard wording."""

    audit = models.OneToOneField(Audit, models.PROTECT, related_name="own_wording")
    scope = models.TextField(blank=True)
    opinion = models.TextField(blank=True)
    # A digest of the findings and the untested amounts that the opinion's author had in view.
    written_for = models.CharField(max_length=64, blank=True)
    version = models.PositiveIntegerField(default=0)
