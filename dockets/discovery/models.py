"""Data requests and their answers, and who may read them."""

from functools import cached_property
from itertools import chain
from typing import Any, Self

from django.db import models
from django.db.models import ExpressionWrapper, Prefetch, Q

from accounts.models import User
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of, utilities_of
from common.record.models import Permanent, PermanentQuerySet, StoredFile
from dockets.discovery.hooks import notes_on_files
from dockets.models import (
    Admission,
    Capacity,
    Deadline,
    Disposition,
    Docket,
    Entry,
    Party,
    Submission,
)
from dockets.models.record import IN_EFFECT
from dockets.models.service import parties_of
from dockets.participants import Participant


class DataRequestQuerySet(PermanentQuerySet["DataRequest"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Select the requests of the viewer's cases. Other parties never see an audit's."""
        if not viewer.is_authenticated:
            return self.none()
        return self.filter(
            Q(docket__commission__in=commissions_of(viewer, *AUDIT_STAFF))
            | Q(docket__utility__in=utilities_of(viewer))
            | Q(docket__in=parties_of(viewer).values("docket"), in_audit=False)
        )

    def as_seen_by(self, viewer: Viewer) -> Self:
        """Select what the viewer sees, with each answer marked as `readable` or not."""
        answers = DataAnswer.objects.marked_for(viewer).select_related("given_by", "entry")
        return self.visible_to(viewer).with_parties().prefetch_related(Prefetch("answers", answers))

    def with_parties(self) -> Self:
        return self.select_related("deadline", "asking_party", "responding_party")

    def not_withdrawn(self) -> Self:
        return self.filter(withdrawn=False, deadline__withdrawn=False)


class DataRequest(Permanent):
    """One numbered question. Those sent together form a set, and share its deadline."""

    class Status(models.TextChoices):
        OPEN = "open", "Open"
        ANSWERED = "answered", "Answered"
        OBJECTED = "objected", "Objected to"
        WITHDRAWN = "withdrawn", "Withdrawn"

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="data_requests")
    number = models.PositiveIntegerField()
    # Sets are counted for each pair of parties, and items within the set.
    set_number = models.PositiveIntegerField()
    item = models.PositiveIntegerField(default=1)
    question = models.TextField()
    asked_as = models.CharField(max_length=10, choices=Capacity)
    asking_party = models.ForeignKey(Party, models.PROTECT, null=True, related_name="+")
    asked_of = models.CharField(max_length=10, choices=Capacity)
    responding_party = models.ForeignKey(Party, models.PROTECT, null=True, related_name="+")
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_on = models.DateField()
    # The member of staff whose queue holds it. A party's is held by all who act for the party.
    followed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="data_requests")
    in_audit = models.BooleanField(default=False)
    withdrawn = models.BooleanField(default=False)

    may_change = frozenset({"withdrawn", "followed_by"})
    objects = DataRequestQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["docket", "number"], name="one_numbered_request")
        ]

    def __str__(self) -> str:
        return f"data request {self.number}"

    def get_absolute_url(self) -> str:
        return self.url("discovery-request")

    def url(self, name: str, *args: object) -> str:
        return self.docket.url(name, self.number, *args)

    @property
    def asker(self) -> Participant:
        return Participant(self.docket, Capacity(self.asked_as), self.asking_party)

    @property
    def responder(self) -> Participant:
        return Participant(self.docket, Capacity(self.asked_of), self.responding_party)

    @property
    def audit(self) -> Any:
        """The audit to which it belongs, or None."""
        return self.docket.audit if self.in_audit else None

    @property
    def status(self) -> Status:
        """An answer given subject to an objection still counts as an answer."""
        answers = self.answers.all()
        if self.withdrawn or (self.deadline.withdrawn and not answers):
            return self.Status.WITHDRAWN
        if not answers:
            return self.Status.OPEN
        is_answered = any(not each.only_objects for each in answers)
        return self.Status.ANSWERED if is_answered else self.Status.OBJECTED

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.OPEN

    @property
    def is_unanswered(self) -> bool:
        return self.status in (self.Status.OPEN, self.Status.OBJECTED)

    @property
    def was_late(self) -> bool:
        return any(first.given_on > self.deadline.due for first in list(self.answers.all())[:1])

    @property
    def compelled_by(self) -> Entry | None:
        """The ruling that granted a motion to compel, until an answer has followed it."""
        granted = (Disposition.Outcome.GRANTED, Disposition.Outcome.IN_PART)
        answered = [each.given_on for each in self.answers.all() if not each.only_objects]
        rulings = () if self.withdrawn else (each.disposition for each in self.filings.all())
        for ruled in filter(None, rulings):
            if ruled.outcome in granted and all(day < ruled.entry.filed_on for day in answered):
                return ruled.entry
        return None

    @property
    def task_key(self) -> str:
        return f"data-request:{self.pk}"


class DataAnswerQuerySet(PermanentQuerySet["DataAnswer"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Select the answers whose words and files the viewer may read."""
        return self.filter(_readable_by(viewer), request__in=DataRequest.objects.visible_to(viewer))

    def marked_for(self, viewer: Viewer) -> Self:
        """Mark each as `readable` or not, for a viewer who sees its request."""
        return self.annotate(
            readable=ExpressionWrapper(_readable_by(viewer), models.BooleanField())
        )


def _readable_by(viewer: Viewer) -> Q:
    """Limit a confidential answer to its author, staff and authorized persons."""
    authorized = Admission.objects.filter(user=viewer.pk or 0).values("docket")
    own_parties = parties_of(viewer).values("pk")
    return (
        Q(confidential=False)
        | Q(request__docket__commission__in=commissions_of(viewer, *AUDIT_STAFF))
        | Q(request__docket__in=authorized)
        | Q(request__asked_of=Capacity.UTILITY, request__docket__utility__in=utilities_of(viewer))
        | Q(request__asked_of=Capacity.PARTY, request__responding_party__in=own_parties)
    )


class DataAnswer(Permanent):
    """An answer, an objection, or both. A later one supplements an earlier one."""

    request = models.ForeignKey(DataRequest, models.PROTECT, related_name="answers")
    number = models.PositiveIntegerField()
    text = models.TextField(blank=True)
    # Its grounds. They are never confidential, since a motion to compel must quote them.
    objection = models.TextField(blank=True)
    only_objects = models.BooleanField(default=False)
    confidential = models.BooleanField(default=False)
    # In an audit, the entry that holds its files, which are evidence for the report.
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="+")
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_on = models.DateField()

    objects = DataAnswerQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["request", "number"], name="one_answer")]

    @property
    def heading(self) -> str:
        if self.only_objects:
            return "Objection"
        return "Answer" if self.number == 1 else "Supplement"

    @cached_property
    def notes(self) -> list[tuple[str, str]]:
        """The table reader's notes on what it skipped or interpreted, by file."""
        return list(chain.from_iterable(notes_on_files(self.entry))) if self.entry else []


class AnswerFile(Permanent):
    """A file produced with an answer. It is not a document of the record."""

    answer = models.ForeignKey(DataAnswer, models.PROTECT, related_name="files")
    number = models.PositiveSmallIntegerField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)

    class Meta:
        ordering = ["pk"]

    def get_absolute_url(self) -> str:
        return self.answer.request.url("discovery-file", self.answer.number, self.number)


class RequestFiling(Permanent):
    """A filing that puts a request before the commission, with its answers or in a motion."""

    request = models.ForeignKey(DataRequest, models.PROTECT, related_name="filings")
    submission = models.OneToOneField(Submission, models.PROTECT, related_name="+")
    compels = models.BooleanField()
    # A digest of what was filed, by which the same filing is known if it is sent twice.
    digest = models.CharField(max_length=64)

    class Meta:
        ordering = ["pk"]

    @cached_property
    def disposition(self) -> Disposition | None:
        """The outcome of a motion to compel, once it has one."""
        if not self.compels:
            return None
        ruled = Disposition.objects.filter(IN_EFFECT, motion__submission=self.submission_id)
        return ruled.select_related("entry__docket__commission").last()


class DiscoveryTerms(models.Model):
    """The time to respond in one case, where it differs from the profile's."""

    docket = models.OneToOneField(Docket, models.PROTECT, related_name="+")
    days = models.PositiveSmallIntegerField()
    business_days = models.BooleanField(default=False)
