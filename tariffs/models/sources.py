"""The sources of rates, the voiding of a load, and prime and notified interest rates."""

from datetime import date
from decimal import Decimal

from django.db import models
from django.urls import reverse

from accounts.models import Commission, User, Utility
from common import clock
from common.record.models import Permanent, StoredFile
from ratemaking.steps import Given, Source


class RateSource(Permanent):
    """One entry of rates: the authority for them, and the file if there was one."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="+")
    citation = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    filename = models.CharField(max_length=200, blank=True)
    # The page of the calculation or the order that gave the rates.
    link = models.CharField(max_length=300, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)
    # Only for a load by staff: the utility into whose tariff it went.
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.filename or f"“{self.citation}”"

    def get_absolute_url(self) -> str:
        if not self.filename:
            return self.link
        return reverse("rate-file", args=[self.commission.slug, self.pk, self.filename])

    @property
    def entered_on(self) -> date:
        return self.commission.profile.day_of(self.entered_at)


class Voiding(Permanent):
    """The removal of a mistaken load from the tariff. The load's rows remain on the record."""

    source = models.OneToOneField(RateSource, models.PROTECT, related_name="voiding")
    reason = models.TextField()
    voided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    voided_at = models.DateTimeField(default=clock.now)

    @property
    def voided_on(self) -> date:
        return self.source.commission.profile.day_of(self.voided_at)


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


class PrimeRate(SourcedRate):
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="prime_rates")
    month = models.DateField()


class NotifiedRate(SourcedRate):
    """An interest rate that the commission notified, which replaces the quarter's mean."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="notified_rates")
    quarter = models.DateField()
