"""Audited balances and projected sales, which an audit takes from outside the ledger."""

from datetime import date
from decimal import Decimal

from django.db import models

from accounts.definitions import DivisionAccount
from accounts.models import Division, User
from audits.models.audit import Audit, Recalculation
from common.record.models import Permanent
from ratemaking.steps import Given, Source


class CitedFigure(Permanent):
    """A figure that an audit takes from outside the ledger. The latest row counts."""

    division = models.ForeignKey(Division, models.PROTECT, related_name="+")
    # The sub-account. Blank where the division has only one account.
    account = models.CharField(max_length=100, blank=True)
    value = models.DecimalField(max_digits=15, decimal_places=2)
    citation = models.TextField()
    link = models.CharField(max_length=300, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        abstract = True
        ordering = ["pk"]

    @property
    def of(self) -> DivisionAccount:
        return DivisionAccount(self.division, self.account)

    @property
    def given(self) -> Given:
        return Given(Decimal(self.value), Source(citation=self.citation, link=self.link))


class AuditedBalance(CitedFigure):
    as_of = models.DateField()
    # The first day of the period that an order decided. None where only its last day is known.
    since = models.DateField(null=True)
    # The run that an order adopted. None for a balance from before this site.
    run = models.ForeignKey(Recalculation, models.PROTECT, null=True, related_name="fixed_balances")

    def overlaps(self, first: date, last: date) -> bool:
        """Tell whether the period that it closes has any of those days."""
        return (self.since or self.as_of) <= last and first <= self.as_of


class Projection(CitedFigure):
    """Sales that staff expect, to divide the balance by in place of the period's own."""

    audit = models.ForeignKey(Audit, models.PROTECT, related_name="projections")
    # It lapses if the account is then kept in another unit. Blank for the commission's own.
    unit = models.CharField(max_length=80, blank=True)
