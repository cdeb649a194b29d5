"""The models of issued orders, their directives, and a commission's boilerplate."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef

from accounts.models import Commission, User
from accounts.profile.decisions import Boilerplate
from accounts.roles import Viewer
from common.record.models import Permanent, PermanentQuerySet, StoredFile
from common.record.packing import unpack
from dockets.models import Deadline, Entry, source_is_sealed
from filings.advice.models import Letter
from orders.models.matters import Matter
from orders.words import Owner


@dataclass(frozen=True)
class Bills:
    """An order's effect on bills, as calculated from the tariff on the date that it issued."""

    effect: str
    # The sentences of its customer notice.
    changes: list[str]


class OrderQuerySet(PermanentQuerySet["Order"]):
    def visible_to(self, viewer: Viewer) -> Self:
        """Select the orders whose text and vote the viewer may see, as for their documents."""
        return self.filter(
            ~source_is_sealed(viewer, entry=OuterRef("entry"), file=OuterRef("file"))
        )

    def unconfirmed(self) -> Self:
        """Interim orders that no later order has confirmed or varied."""
        settled = Reference.objects.filter(earlier=OuterRef("pk"), relation__in=Reference.SETTLING)
        return self.filter(~Exists(settled), interim=True)


class Order(Permanent):
    """An issued order. Its text and vote are those of its matter's last draft and panel."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="orders")
    matter = models.OneToOneField(Matter, models.PROTECT, related_name="order")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="order")
    noun = models.CharField(max_length=20)
    number = models.CharField(max_length=40)
    title = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    sealed = models.BooleanField()
    interim = models.BooleanField()
    # Blank for an order of release 0.1.0, whose effect on bills is recalculated each time.
    packed_bills = models.TextField(blank=True)

    # Only by withholding words.
    may_change = frozenset({"title"})
    objects = OrderQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["commission", "number"], name="one_order")]

    def __str__(self) -> str:
        return f"{self.noun} No. {self.number}"

    def get_absolute_url(self) -> str:
        return self.entry.docket.url("matter", self.matter_id)

    @property
    def bills(self) -> Bills | None:
        return unpack(self.packed_bills, Bills) if self.packed_bills else None


class Reference(Permanent):
    """The effect of an order on an earlier one, which itself never changes."""

    class Relation(models.TextChoices):
        CONFIRMS = "confirms", "Confirmed by"
        VARIES = "varies", "Varied by"
        CORRECTS = "corrects", "Corrected by"
        REVIEWS = "reviews", "Reviewed in"
        SUPERSEDES = "supersedes", "Rates superseded by"

    SETTLING = (Relation.CONFIRMS, Relation.VARIES)

    order = models.ForeignKey(Order, models.PROTECT, related_name="references")
    earlier = models.ForeignKey(Order, models.PROTECT, related_name="sequels")
    relation = models.CharField(max_length=20, choices=Relation)

    class Meta:
        ordering = ["pk"]


class DirectiveQuerySet(PermanentQuerySet["Directive"]):
    def visible_to(self, viewer: Viewer) -> Self:
        return self.filter(order__in=Order.objects.visible_to(viewer))

    def outstanding(self) -> Self:
        """Select the directives that have a responsible party and are not closed."""
        later = Compliance.objects.filter(directive=OuterRef("directive"), pk__gt=OuterRef("pk"))
        closing = Compliance.objects.filter(
            ~Exists(later), directive=OuterRef("pk"), step__in=Compliance.CLOSING
        )
        return self.exclude(owner="").filter(~Exists(closing))


class Directive(Permanent):
    """One ordering paragraph, as issued."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="directives")
    number = models.PositiveSmallIntegerField()
    text = models.TextField()
    owner = models.CharField(max_length=10, choices=Owner, blank=True)
    effect = models.CharField(max_length=30, blank=True)
    deadline = models.OneToOneField(Deadline, models.PROTECT, null=True, related_name="directive")

    objects = DirectiveQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["order_id", "number"]

    def __str__(self) -> str:
        return f"paragraph {self.number} of {self.order}"

    def get_absolute_url(self) -> str:
        return self.url("directive")

    def url(self, name: str) -> str:
        return self.order.entry.docket.url(name, self.order.matter_id, self.number)

    @property
    def last_step(self) -> "Compliance | None":
        return max(self.steps.all(), key=lambda step: step.pk, default=None)

    @property
    def with_staff(self) -> bool:
        """Whether the utility has made a compliance filing that staff have yet to review."""
        return bool(self.last_step and self.last_step.step == Compliance.Step.FILED)

    @property
    def closed(self) -> bool:
        return bool(self.last_step and self.last_step.step in Compliance.CLOSING)


class Compliance(Permanent):
    """One step in carrying out a directive."""

    class Step(models.TextChoices):
        FILED = "filed", "Filed, pending staff review"
        RETURNED = "returned", "Does not comply"
        MET = "met", "Complied with"
        LIFTED = "lifted", "Lifted"

    CLOSING = (Step.MET, Step.LIFTED)

    directive = models.ForeignKey(Directive, models.PROTECT, related_name="steps")
    step = models.CharField(max_length=10, choices=Step)
    note = models.TextField()
    entry = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")
    taken_on = models.DateField()

    # Only by withholding words.
    may_change = frozenset({"note"})

    class Meta:
        ordering = ["pk"]


class OrderedTariff(models.Model):
    """Rates that a panel has told a utility to file. A later row for its matter replaces it."""

    matter = models.ForeignKey(Matter, models.PROTECT, related_name="tariffs")
    packed_rates = models.TextField()
    effective_on = models.DateField()
    subject = models.CharField(max_length=200)
    citation = models.CharField(max_length=200)
    # The filing that carries them: the one that was drafted, or another that fits.
    letter = models.ForeignKey(Letter, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]


class Stationery(Permanent):
    """One version of a commission's letterhead and boilerplate."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="stationery")
    version = models.PositiveIntegerField()
    packed_text = models.TextField()
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["version"]
        constraints = [
            models.UniqueConstraint(fields=["commission", "version"], name="one_stationery")
        ]

    @cached_property
    def text(self) -> Boilerplate:
        return unpack(self.packed_text, Boilerplate)
