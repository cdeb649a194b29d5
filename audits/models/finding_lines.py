"""The lines of findings: those that an auditor adds, and those that an auditor excludes."""

from django.db import models

from accounts.models import Division
from audits.models.audit import Finding
from ratemaking.aca.results import DroppedLine, Kind


class FindingLine(models.Model):
    division = models.ForeignKey(Division, models.PROTECT, related_name="+")
    account = models.CharField(max_length=100, blank=True)

    class Meta:
        abstract = True
        ordering = ["pk"]


class FurtherLine(FindingLine):
    """An amount of an auditor's own finding, in a month or an account beyond its first."""

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="further_lines")
    month = models.DateField()
    amount = models.DecimalField(max_digits=15, decimal_places=2)


class Drop(FindingLine):
    """A line of a computed finding that an auditor excluded, with the reason."""

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="drops")
    month = models.DateField(null=True)
    amount = models.DecimalField(max_digits=15, decimal_places=2, null=True)
    reason = models.TextField()

    @property
    def line(self) -> DroppedLine:
        kind = Kind(self.finding.kind)
        return DroppedLine(kind, self.division.name, self.account, self.month, self.amount)
