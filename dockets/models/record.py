"""Dockets and their numbered entries."""

from datetime import time
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import Commission, Industry, User, Utility
from accounts.profile.cases import CaseType
from common import clock
from common.record.models import Permanent
from common.web.addresses import address


class DocketQuerySet(models.QuerySet["Docket"]):
    def of_industry(self, industry: str) -> Self:
        return self.filter(Docket.in_industry(industry))


class Docket(models.Model):
    """The numbered file of one proceeding."""

    class Status(models.TextChoices):
        OPEN = "open", "Open"
        DECIDED = "decided", "Decided"
        CLOSED = "closed", "Closed"

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="dockets")
    number = models.CharField(max_length=40)
    # The name of its type, as it was when the docket was opened.
    kind = models.CharField(max_length=60)
    # The key of one of the profile's case types. Blank where none fits, as for an imported docket.
    case_type = models.CharField(max_length=20, blank=True, default="", db_default="")
    # Blank where it is the utility's principal industry, so that it follows a correction of that.
    own_industry = models.CharField(
        max_length=10, choices=Industry, blank=True, default="", db_default=""
    )
    caption = models.TextField()
    # Spares the docket's page a query for earlier captions, which few dockets have.
    caption_amended = models.BooleanField(default=False, db_default=False)
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="dockets")
    opened_on = models.DateField()
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    # The public summary of the matter's status and of its effect on a bill.
    standing = models.TextField(blank=True)
    # When and why the clerk last closed or reopened it.
    closing = models.TextField(blank=True)
    # When the public last had something new to see here.
    updated_at = models.DateTimeField(default=timezone.now, db_index=True)
    related = models.ManyToManyField("self")

    objects = DocketQuerySet.as_manager()

    class Meta:
        ordering = ["-opened_on", "-pk"]
        constraints = [models.UniqueConstraint(fields=["commission", "number"], name="one_docket")]
        indexes = [
            models.Index(fields=["-opened_on", "-id"]),
            models.Index(fields=["commission", "-opened_on", "-id"]),
        ]

    def __str__(self) -> str:
        return f"Docket {self.number}"

    def get_absolute_url(self) -> str:
        return self.url("docket")

    def url(self, name: str, *args: object) -> str:
        return address(name, self.commission.slug, self.number, *args)

    @property
    def log_stream(self) -> str:
        return f"docket:{self.pk}"

    @property
    def case_rules(self) -> CaseType | None:
        return self.commission.profile.case_type(self.case_type)

    @staticmethod
    def in_industry(industry: str) -> Q:
        """Build the condition for dockets in an industry, whether their own or their utility's."""
        utilities = Utility.objects.filter(industry=industry)
        return Q(own_industry=industry) | Q(own_industry="", utility__in=utilities)

    @property
    def industry_name(self) -> str:
        return str(Industry(self.industry).label) if self.industry else ""

    @property
    def industry(self) -> str:
        return self.own_industry or (self.utility.industry if self.utility else "")

    def touch(self) -> None:
        """Note that the docket has something new for the public."""
        Docket.objects.filter(pk=self.pk).update(updated_at=timezone.now())

    @property
    def comments(self) -> "models.QuerySet[Entry]":
        """The public comments in its record, which are listed apart from its other entries."""
        return self.entries.filter(kind=Entry.Kind.COMMENT, struck=False)

    @property
    def takes_filings(self) -> bool:
        return self.status != self.Status.CLOSED


class Entry(Permanent):
    """One numbered filing, order or notice in a docket."""

    class Kind(models.TextChoices):
        """The filing types that every commission has. Its profile may add others."""

        FILING = "filing", "Filing"
        PETITION = "petition", "Petition"
        MOTION = "motion", "Motion"
        TESTIMONY = "testimony", "Testimony"
        COMMENT = "comment", "Comment"
        INTERVENTION = "intervention", "Request to intervene"
        PROTEST = "protest", "Protest"
        REPLY = "reply", "Reply"
        COMPLIANCE = "compliance", "Compliance filing"
        NOTICE = "notice", "Notice"
        LETTER = "letter", "Letter"
        MEMO = "memo", "Memorandum"
        REPORT = "report", "Report"
        ORDER = "order", "Order"
        APPLICATION = "application", "Application"
        COMPLAINT = "complaint", "Complaint"
        ANSWER = "answer", "Answer"
        RESPONSE = "response", "Response"
        EXHIBIT = "exhibit", "Exhibit"
        DATA_REQUEST = "data_request", "Data request"
        DATA_RESPONSE = "data_response", "Response to data request"
        TRANSCRIPT = "transcript", "Transcript"
        BRIEF = "brief", "Brief"
        SETTLEMENT = "settlement", "Settlement"
        RULING = "ruling", "Ruling"
        PROPOSED_ORDER = "proposed_order", "Proposed order"
        REHEARING = "rehearing", "Petition for rehearing"
        EX_PARTE = "ex_parte", "Ex parte notice"
        WITHDRAWAL = "withdrawal", "Notice of withdrawal"

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="entries")
    number = models.PositiveIntegerField()
    # The key of one of the profile's filing types.
    kind = models.CharField(max_length=20)
    title = models.TextField()
    # The filer's name as of the filing date.
    filed_by = models.TextField()
    # Set where a utility filed it. All its filers may then read what is sealed in it.
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    responds_to = models.ForeignKey("self", models.PROTECT, null=True, related_name="responses")
    received_at = models.DateTimeField()
    filed_on = models.DateField()
    struck = models.BooleanField(default=False)
    # Where the clerk moved the filing. This entry is then stricken, and stays as the notice.
    moved_to = models.ForeignKey("self", models.PROTECT, null=True, related_name="moved_from")
    updated_at = models.DateTimeField(default=timezone.now, db_index=True)

    may_change = frozenset(
        {"title", "kind", "filed_by", "utility", "struck", "moved_to", "updated_at"}
    )

    class Meta:
        ordering = ["docket_id", "number"]
        verbose_name_plural = "entries"
        constraints = [models.UniqueConstraint(fields=["docket", "number"], name="one_entry")]
        indexes = [
            models.Index(fields=["-filed_on", "-id"]),
            models.Index(fields=["kind", "-filed_on", "-id"]),
            models.Index(fields=["docket", "number", "kind", "struck"]),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return self.url("entry")

    def url(self, name: str, *args: object) -> str:
        return self.docket.url(name, self.number, *args)

    def get_kind_display(self) -> str:
        return self.docket.commission.profile.filing_name(self.kind)

    def touch(self) -> None:
        """Note that the entry and its docket have something new for the public."""
        self.updated_at = timezone.now()
        self.save(update_fields=["updated_at"])
        self.docket.touch()

    @property
    def calls_for_ruling(self) -> bool:
        """Whether its type requires a ruling, it is not stricken, and its docket is not closed."""
        rules = self.docket.commission.profile.filing_type(self.kind)
        return bool(rules and rules.awaits_ruling and not self.struck and self.docket.takes_filings)

    @property
    def disposition(self) -> "Disposition | None":
        """The disposition now in effect for this motion, if any."""
        made = self.dispositions.all()  # Filtered here, so that a list can prefetch them.
        return next((each for each in made if not (each.voided or each.entry.struck)), None)

    @property
    def awaits_ruling(self) -> bool:
        return self.calls_for_ruling and not self.disposition

    @property
    def mark(self) -> str:
        """The tag that lists show beside a moved or stricken entry."""
        return "Moved" if self.moved_to_id else "Stricken" if self.struck else ""

    @property
    def hour_is_known(self) -> bool:
        """Whether the time of receipt is known. Paper and imported filings record midnight."""
        zone = self.docket.commission.profile.days.time_zone
        return clock.local(self.received_at, zone).time() != time(0)

    @property
    def pdf(self) -> Any:
        """Its first public PDF, as a `Document`, or None."""
        return next(
            (each for each in self.documents.all() if each.is_pdf and not each.sealed), None
        )


class Disposition(Permanent):
    """The outcome of a motion, set by a later entry. It lapses if that entry is stricken."""

    class Outcome(models.TextChoices):
        GRANTED = "granted", "Granted"
        DENIED = "denied", "Denied"
        IN_PART = "in_part", "Granted in part"
        MOOT = "moot", "Denied as moot"
        WITHDRAWN = "withdrawn", "Withdrawn"

    motion = models.ForeignKey(Entry, models.PROTECT, related_name="dispositions")
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="disposes_of")
    outcome = models.CharField(max_length=10, choices=Outcome)
    # The clerk found that it was recorded in error.
    voided = models.BooleanField(default=False)

    may_change = frozenset({"voided"})

    class Meta:
        ordering = ["pk"]


IN_EFFECT = Q(voided=False, entry__struck=False)
# The outcomes that a ruling or an order can have.
RULED = [each for each in Disposition.Outcome.choices if each[0] != Disposition.Outcome.WITHDRAWN]


class EntryChange(Permanent):
    """The clerk's correction of an entry, or the striking or moving of the entry."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="changes")
    # Blank where the entry was stricken.
    previous_title = models.TextField(blank=True)
    kept_title = models.BooleanField(default=False, db_default=False)
    # Each is blank unless it was corrected.
    previous_kind = models.CharField(max_length=20, blank=True, default="", db_default="")
    previous_filed_by = models.TextField(blank=True, default="", db_default="")
    reason = models.TextField()
    made_on = models.DateField()

    # Only by withholding words.
    may_change = frozenset({"previous_title", "previous_filed_by", "reason"})

    class Meta:
        ordering = ["pk"]

    @property
    def previous_kind_name(self) -> str:
        return self.entry.docket.commission.profile.filing_name(self.previous_kind)


class CaptionChange(Permanent):
    """The clerk's amendment of a docket's caption."""

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="caption_changes")
    previous_caption = models.TextField()
    reason = models.TextField()
    made_on = models.DateField()

    # Only by withholding words.
    may_change = frozenset({"previous_caption", "reason"})

    class Meta:
        ordering = ["pk"]


class Withholding(Permanent):
    """The public notice that the clerk withheld words from an entry."""

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="withholdings")
    # Completes "The clerk redacted text from".
    places = models.TextField()
    reason = models.TextField()
    made_on = models.DateField()
    # Each place's name and its text as it was. Only the clerk sees them.
    originals = models.JSONField(default=list)

    # Only by withholding more words.
    may_change = frozenset({"reason"})

    class Meta:
        ordering = ["pk"]
