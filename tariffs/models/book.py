"""A tariff book: schedules, their sheets, each sheet's revisions, and when each is in effect."""

from datetime import date, timedelta
from typing import Self

from django.db import models
from django.db.models import F, Prefetch, Q

from accounts.models import Utility
from accounts.profile.tariffs import Numbering, Tariffs
from common.jobs.models import Job
from common.record.models import StoredFile
from dockets.models import Docket
from tariffs.models.rates import Rate
from tariffs.models.sources import RateSource


class Book(models.Model):
    """A utility's tariff, with its headings and the counters that number its sheets and letters."""

    utility = models.OneToOneField(Utility, models.PROTECT, related_name="book")
    numbering = models.CharField(max_length=10)
    designation = models.CharField(
        max_length=60, help_text="As at the head of each sheet, such as P.S.C. No. 16."
    )
    utility_number = models.CharField(max_length=30, blank=True, help_text="Such as U 904 G.")
    issuer = models.CharField(
        "issued by", max_length=200, blank=True, help_text="The officer's name and title."
    )
    suffix = models.CharField(
        "suffix of sheet numbers", max_length=5, blank=True, help_text="Such as -G."
    )
    next_serial = models.PositiveIntegerField("next sheet number", default=1)
    next_letter = models.PositiveIntegerField("next filing number", default=1)
    # Counts the sets of sheets that were filed or loaded.
    amendments_entered = models.PositiveIntegerField(default=0)

    def get_absolute_url(self) -> str:
        return self.utility.url("tariff")

    @property
    def rules(self) -> Tariffs:
        return self.utility.commission.profile.tariffs or Tariffs()

    @property
    def is_serial(self) -> bool:
        return self.numbering == Numbering.SERIAL


class Schedule(models.Model):
    """A run of sheets under one title."""

    class Kind(models.TextChoices):  # In the order of the book.
        CONTENTS = "contents", "Table of contents"
        GENERAL = "general", "General information"
        RATES = "rates", "Rate schedule"
        RULE = "rule", "Rule"
        STATEMENT = "statement", "Statement"

    book = models.ForeignKey(Book, models.PROTECT, related_name="schedules")
    kind = models.CharField(max_length=10, choices=Kind)
    code = models.CharField(max_length=30)
    title = models.CharField(max_length=200)
    # For a table of contents, the kind of schedule that it lists. Blank: all that no other lists.
    lists = models.CharField(max_length=10, choices=Kind, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["book", "code"], name="one_schedule")]

    def __str__(self) -> str:
        if self.kind == self.Kind.CONTENTS or f"{self.title} ".startswith(f"{self.code} "):
            return self.title
        prefix = "Schedule " if self.kind == self.Kind.RATES else ""
        return f"{prefix}{self.code}: {self.title}"

    @property
    def order(self) -> tuple[int, bool, int]:
        return self.Kind.values.index(self.kind), bool(self.lists), self.pk


class Sheet(models.Model):
    """A position in the book, which one revision occupies on any date."""

    schedule = models.ForeignKey(Schedule, models.PROTECT, related_name="sheets")
    position = models.PositiveIntegerField()
    # Where a book has leaves: the number that this one keeps, from its first filing on.
    leaf = models.CharField(max_length=20, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["schedule", "position"], name="one_sheet")]

    def __str__(self) -> str:
        if self.schedule.kind in (Schedule.Kind.CONTENTS, Schedule.Kind.STATEMENT):
            return str(self.schedule) + (f", part {self.position}" if self.position > 1 else "")
        return f"{self.schedule}, sheet {self.position}"

    @property
    def order(self) -> tuple[int, ...]:
        return *self.schedule.order, self.position

    @property
    def is_contents(self) -> bool:
        return self.schedule.kind == Schedule.Kind.CONTENTS


class Amendment(models.Model):
    """Revisions that are drafted and filed together, or loaded together from an existing tariff."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="amendments")
    # The rest is blank in a draft.
    name = models.CharField(max_length=300, blank=True)
    sequence = models.PositiveIntegerField(default=0)
    docket = models.ForeignKey(Docket, models.PROTECT, null=True, related_name="amendments")
    filed_on = models.DateField(null=True)
    requested_on = models.DateField(null=True)
    decision = models.CharField(max_length=200, blank=True)
    company = models.CharField(max_length=200, blank=True)
    designation = models.CharField(max_length=60, blank=True)
    issuer = models.CharField(max_length=200, blank=True)
    # The load that brought its sheets in, if they were not filed here.
    source = models.ForeignKey(RateSource, models.PROTECT, null=True, related_name="+")

    @property
    def as_filed(self) -> "Amendment":
        """Return this amendment, or the filing that it conforms. The two share a `sequence`."""
        same = Amendment.objects.filter(book=self.book_id, sequence=self.sequence)
        return same.earliest("pk") if self.sequence else self


class RevisionQuerySet(models.QuerySet["Revision"]):
    def public(self) -> Self:
        return self.exclude(state__in=(Revision.State.DRAFT, Revision.State.VOID))

    def undecided(self) -> Self:
        return self.filter(state__in=(Revision.State.PENDING, Revision.State.SUSPENDED))

    def of_filing(self, amendment: Amendment) -> Self:
        """Select an amendment's revisions, and any conformed sheets that have replaced them."""
        if not amendment.sequence:
            return self.filter(amendment=amendment)
        return self.filter(
            amendment__book=amendment.book_id, amendment__sequence=amendment.sequence
        )

    def in_effect_on(self, day: date) -> Self:
        return self.filter(pk__in=Tenure.objects.covering(day).values("revision"))

    def placed(self) -> Self:
        """Fetch each revision's sheet, amendment and cancelled revision with it."""
        return self.select_related("sheet__schedule", "amendment__docket__commission", "cancels")

    def whole(self) -> Self:
        """Fetch everything that is needed to display the revisions."""
        lines = RateLine.objects.select_related("rate__division", "rate__source__commission")
        return self.placed().prefetch_related(
            "tenures",
            Prefetch("lines", lines),
            "based_on",
            Prefetch("based_on__lines", lines),
        )

    def in_order(self) -> list["Revision"]:
        return sorted(self, key=lambda revision: revision.sheet.order)

    def in_filing_order(self) -> list["Revision"]:
        """Sort the revisions so that the tables of contents follow the sheets that they list."""
        revisions = self.in_order()
        contents = [each for each in revisions if each.sheet.is_contents]
        return revisions[len(contents) :] + contents[::-1]


class Revision(models.Model):
    """One version of a sheet. Once it is filed, only its state, dates and resolution change."""

    class State(models.TextChoices):
        DRAFT = "draft", "Draft"
        PENDING = "pending", "Pending"
        SUSPENDED = "suspended", "Suspended"
        APPROVED = "approved", "Approved"
        REJECTED = "rejected", "Rejected"
        WITHDRAWN = "withdrawn", "Withdrawn"
        REPLACED = "replaced", "Replaced"
        # It was loaded by mistake.
        VOID = "void", "Void"

    sheet = models.ForeignKey(Sheet, models.PROTECT, related_name="revisions")
    amendment = models.ForeignKey(Amendment, models.CASCADE, related_name="revisions")
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    number = models.CharField(max_length=30, blank=True)
    ordinal = models.PositiveIntegerField(default=0)
    label = models.CharField(max_length=100, blank=True)
    text = models.TextField(blank=True)
    # It takes the sheet out of the book.
    discontinues = models.BooleanField(default=False)
    # A sheet that was loaded as a page of a PDF. `text` then holds the page's words.
    scan = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    scan_page = models.PositiveIntegerField(default=0)
    based_on = models.ForeignKey("self", models.PROTECT, null=True, related_name="successors")
    cancels = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # Margin symbols, by the keys of `tariffs.margins`.
    marks = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=1)
    effective_on = models.DateField(null=True)
    # The day of its rejection, withdrawal or replacement, from which it is not in effect.
    void_on = models.DateField(null=True)
    resolution = models.CharField(max_length=200, blank=True)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["amendment", "sheet"], name="one_revision_of_a_sheet")
        ]

    def __str__(self) -> str:
        return self.label or f"Draft of {self.sheet}"

    @property
    def rates(self) -> list[Rate]:
        return [line.rate for line in self.lines.all()] if self.pk else []

    @property
    def is_conformed(self) -> bool:
        """Tell whether the site made it, to replace an earlier sheet of the same filing."""
        filing = self.amendment.sequence
        return bool(filing and self.cancels and self.cancels.amendment.sequence == filing)

    def status_on(self, day: date) -> str:
        """Return the status to display for `day`, such as Effective or Cancelled."""
        if self.void_on or self.state == self.State.DRAFT:
            return self.get_state_display()
        if any(tenure.covers(day) for tenure in self.tenures.all()):
            return "Effective"
        if self.effective_on and self.effective_on <= day:
            return "Cancelled"
        return self.get_state_display()


class RateLine(models.Model):
    """A rate's appearance on a revision."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="lines")
    rate = models.ForeignKey(Rate, models.PROTECT, related_name="lines")
    # The load that put the rate on a sheet which was already in the book.
    source = models.ForeignKey(RateSource, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]


class TenureQuerySet(models.QuerySet["Tenure"]):
    def covering(self, day: date) -> Self:
        return self.filter(Q(ends_on=None) | Q(ends_on__gt=day), starts_on__lte=day)


class Tenure(models.Model):
    """A period in which a revision is in effect. `tariffs.tenures` derives these rows."""

    sheet = models.ForeignKey(Sheet, models.PROTECT, related_name="tenures")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="tenures")
    starts_on = models.DateField()
    # The first day on which it is no longer in effect.
    ends_on = models.DateField(null=True)

    objects = TenureQuerySet.as_manager()

    class Meta:
        ordering = ["starts_on"]
        constraints = [
            models.UniqueConstraint(fields=["sheet", "starts_on"], name="one_tenure_starts"),
            models.UniqueConstraint(
                fields=["sheet"], condition=Q(ends_on=None), name="one_tenure_is_open"
            ),
            models.CheckConstraint(
                condition=Q(ends_on=None) | Q(ends_on__gt=F("starts_on")), name="tenure_has_days"
            ),
        ]

    @property
    def last_day(self) -> date | None:
        return self.ends_on and self.ends_on - timedelta(days=1)

    def covers(self, day: date) -> bool:
        return self.starts_on <= day and (self.ends_on is None or day < self.ends_on)


class Printing(models.Model):
    """A PDF of sheets, kept under a digest of what they say so that it is rendered once."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="printings")
    digest = models.CharField(max_length=64, unique=True)
    title = models.TextField()
    day = models.DateField(null=True)
    revision_ids = models.JSONField()
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
