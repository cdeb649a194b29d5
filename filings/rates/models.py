"""A calculation that a utility prepares and files with a letter, and staff's checks of it."""

import uuid
from datetime import date
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import OuterRef, Q
from django.urls import reverse

from accounts.models import Division, Role, User, Utility
from accounts.profile.mechanisms import Mechanism
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of, utilities_of
from common import clock
from common.jobs.models import Job
from common.record.models import Permanent, StoredFile
from common.record.packing import unpack
from common.record.results import Calculated
from common.wording import long_date
from dockets.models import Deadline, source_is_sealed
from filings.advice.models import Letter
from filings.rates.defined.models import MethodVersion
from filings.rates.effects.shapes import Effect
from filings.rates.entered import Entered
from filings.rates.fitting import misfits
from filings.rates.mechanisms import billed_method, mechanism_of, version_for
from filings.rates.outcomes import Check, Proposal
from ratemaking.methods.method import Method

# Beside the utility itself, those who see how a filing fared in staff's checks.
SEE_CHECKS = (*AUDIT_STAFF, Role.COMMISSIONER)


class RateFilingQuerySet(models.QuerySet["RateFiling"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """A draft is the utility's own. Once filed, its inputs and its workpaper are public,
        unless a document of its letter is sealed against the viewer.
        """
        sealed = source_is_sealed(viewer, entry=OuterRef("letter__entry"))
        return self.filter(Q(~sealed, filed=True) | Q(utility__in=utilities_of(viewer)))

    def standing(self) -> Self:
        """Select those that are filed and have been neither rejected nor withdrawn."""
        void = Letter.objects.filter(state__in=(Letter.State.REJECTED, Letter.State.WITHDRAWN))
        dockets = void.values("amendment__docket")
        return self.filter(filed=True).exclude(letter__amendment__docket__in=dockets)

    def placed(self) -> Self:
        related = ("letter__amendment__docket__commission", "letter__utility__commission")
        return self.select_related("utility__commission", "division", "method_version", *related)


class RateFiling(Calculated):
    """A utility's rate calculation. Once it is filed, only its job and next deadline change."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    utility = models.ForeignKey(Utility, models.PROTECT, related_name="rate_filings")
    division = models.ForeignKey(Division, models.PROTECT, null=True, related_name="+")
    mechanism_key = models.CharField(max_length=30)
    # The version under which it was made, where staff defined the method.
    method_version = models.ForeignKey(MethodVersion, models.PROTECT, null=True, related_name="+")
    # Its mechanism as it stood at filing.
    packed_mechanism = models.TextField(blank=True, default="", db_default="")
    title = models.TextField()
    effective_on = models.DateField()
    packed_entries = models.TextField()
    # By output, a rate that the utility asks for in place of the one computed.
    claims = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=1)
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=clock.now)

    letter = models.OneToOneField(Letter, models.SET_NULL, null=True, related_name="calculation")
    # What the letter was drafted from.
    drafted_version = models.PositiveIntegerField(default=0)
    packed_proposal = models.TextField(blank=True)
    workpaper = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    filed = models.BooleanField(default=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    next_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, related_name="+")

    objects = RateFilingQuerySet.as_manager()

    class Meta:
        ordering = ["-effective_on", "-letter__amendment__sequence"]

    def __str__(self) -> str:
        where = f", {self.division}" if self.division else ""
        return f"{self.title}{where}, effective {long_date(self.effective_on)}"

    def get_absolute_url(self) -> str:
        return self.url("rate-filing")

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.utility.commission.slug, self.pk, *args])

    @property
    def mechanism(self) -> Mechanism:
        """The profile's mechanism or, if that no longer fits this version, the one as filed."""
        commission = self.utility.commission
        current = mechanism_of(commission, self.mechanism_key)
        if not (self.method_version and self.packed_mechanism):
            return current
        kept, unit = unpack(self.packed_mechanism, Mechanism), commission.profile.volume_unit
        changed = current != kept
        return kept if changed and misfits(current, self.method_version.method, unit) else current

    @property
    def method(self) -> Method:
        return billed_method(self.utility.commission, self.mechanism, self.method_version)

    @property
    def method_url(self) -> str:
        if self.method_version:
            return self.method_version.get_absolute_url()
        return reverse("library-method", args=[self.utility.commission.slug, self.mechanism.method])

    @property
    def superseded_by(self) -> MethodVersion | None:
        """The version that now governs a draft's rates, if it was made under another."""
        if self.filed or not self.method_version:
            return None
        governing = version_for(self.utility.commission, self.mechanism, self.effective_on)
        return governing if governing != self.method_version else None

    @cached_property
    def rated_division_id(self) -> int | None:
        """The division whose rates apply to the filing: its own, or the utility's only one."""
        if self.division_id:
            return self.division_id
        divisions = self.utility.divisions.all()
        return divisions[0].pk if len(divisions) == 1 else None

    @property
    def entered(self) -> Entered:
        return unpack(self.packed_entries, Entered)

    @property
    def proposal(self) -> Proposal:
        """The result from which the letter was drafted and filed."""
        return self.unpacked(self.packed_proposal, Proposal)

    @property
    def filed_on(self) -> date | None:
        return self.letter.amendment.filed_on if self.letter else None

    @property
    def letter_is_current(self) -> bool:
        return self.letter_id is not None and self.drafted_version == self.version

    @cached_property
    def failed_checks(self) -> list[Check]:
        """The failures in the latest recomputation, for the utility and the roles in SEE_CHECKS."""
        run = self.recomputations.last()
        return run.failures if run else []

    def in_series(self) -> RateFilingQuerySet:
        """The utility's filings under the same mechanism, for the same division."""
        return RateFiling.objects.filter(
            utility=self.utility_id, mechanism_key=self.mechanism_key, division=self.division_id
        )


class InputFile(models.Model):
    """A file from which some of a filing's inputs were read."""

    filing = models.ForeignKey(RateFiling, models.CASCADE, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=200)

    class Meta:
        ordering = ["pk"]

    def get_absolute_url(self) -> str:
        return self.filing.url("rate-filing-input", self.pk)


class RecomputationQuerySet(models.QuerySet["Recomputation"]):
    def visible_to(self, viewer: Viewer) -> Self:
        return self.filter(
            Q(filing__utility__in=utilities_of(viewer))
            | Q(filing__utility__commission__in=commissions_of(viewer, *SEE_CHECKS))
        )


class Recomputation(Calculated, Permanent):
    """The outcome of one run of staff's checks on a filed calculation."""

    filing = models.ForeignKey(RateFiling, models.PROTECT, related_name="recomputations")
    packed_checks = models.TextField()
    finished_at = models.DateTimeField(default=clock.now)

    seen = RecomputationQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        default_manager_name = "objects"

    @property
    def checks(self) -> list[Check]:
        return self.unpacked(self.packed_checks, list[Check])

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.passed is False]


class PastFiling(Permanent):
    """The figures of a filing made before this site. A later row for its day corrects it."""

    utility = models.ForeignKey(Utility, models.PROTECT, related_name="past_filings")
    division = models.ForeignKey(Division, models.PROTECT, null=True, related_name="+")
    mechanism_key = models.CharField(max_length=30)
    effective_on = models.DateField()
    packed_figures = models.TextField()
    citation = models.CharField(max_length=200)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]


class BillEffect(Calculated, Permanent):
    """A letter's effect on bills and revenue, as of its filing."""

    letter = models.OneToOneField(Letter, models.PROTECT, related_name="+")
    packed_effect = models.TextField()

    @property
    def effect(self) -> Effect:
        return self.unpacked(self.packed_effect, Effect)


class Determinants(models.Model):
    """The billing determinants that were read from a file, for any letter that attaches it."""

    utility = models.ForeignKey(Utility, models.PROTECT, related_name="+")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    packed_rows = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["utility", "file"], name="one_determinants")]
