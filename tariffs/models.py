"""Rates are never changed. A later row for the same day corrects an earlier one."""

from decimal import Decimal

from django.db import models
from django.urls import reverse

from accounts.models import Commission, Division, User
from common import clock
from common.record.models import Permanent, StoredFile
from ratemaking.steps import Given, Source


class RateSource(Permanent):
    """One entry of rates by staff: the authority for them, and the file if there was one."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="+")
    citation = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    filename = models.CharField(max_length=200, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)

    def get_absolute_url(self) -> str:
        if not self.filename:
            return ""
        return reverse("rate-file", args=[self.commission.slug, self.pk, self.filename])


class SourcedRate(Permanent):
    value = models.DecimalField(max_digits=15, decimal_places=8)
    source = models.ForeignKey(RateSource, models.PROTECT, related_name="+")
    sheet = models.TextField(blank=True)
    cell = models.CharField(max_length=20, blank=True)

    class Meta:
        abstract = True

    @property
    def given(self) -> Given:
        source = self.source
        place = Source(
            source.filename, self.sheet, self.cell, source.citation, source.get_absolute_url()
        )
        return Given(Decimal(f"{self.value.normalize():f}"), place)


class Rate(SourcedRate):
    """One component of a division's rate, in dollars for a unit of volume."""

    class Component(models.TextChoices):
        PGA = "pga", "PGA rate"
        ACA = "aca", "ACA rate"

    division = models.ForeignKey(Division, models.PROTECT, related_name="rates")
    component = models.CharField(max_length=20, choices=Component)
    effective_on = models.DateField()


class PrimeRate(SourcedRate):
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="prime_rates")
    month = models.DateField()


class NotifiedRate(SourcedRate):
    """An interest rate that the commission notified, which replaces the quarter's mean."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="notified_rates")
    quarter = models.DateField()
