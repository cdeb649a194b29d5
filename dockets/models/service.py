"""Parties and their representatives, service lists, and the copies served."""

from django.db import models
from django.db.models import Q

from accounts.models import Role, User, Utility
from accounts.roles import Viewer, commissions_of, utilities_of
from common.record.masking import WITHHELD
from dockets.models.record import Docket, Entry


class Method(models.TextChoices):
    EMAIL = "email", "E-mail"
    POST = "post", "Mail"


class Recipient(models.Model):
    """The name and address fields shared by a service-list contact and a served copy."""

    name = models.CharField(max_length=200)
    organization = models.CharField(max_length=200, blank=True)
    method = models.CharField("serve by", max_length=10, choices=Method, default=Method.EMAIL)
    email = models.EmailField("e-mail address", blank=True)
    address = models.TextField("postal address", blank=True, max_length=500)
    # The person is still served, but the public is not told where.
    address_withheld = models.BooleanField(default=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def destination(self) -> str:
        """Where the person is served, as the public may know it."""
        if self.address_withheld:
            return WITHHELD
        return self.email if self.method == Method.EMAIL else self.address


class Party(models.Model):
    """A party to a docket, or a person who has requested to intervene in it."""

    class Standing(models.TextChoices):
        PETITIONER = "petitioner", "Petitioner"
        APPLICANT = "applicant", "Applicant"
        COMPLAINANT = "complainant", "Complainant"
        RESPONDENT = "respondent", "Respondent"
        PARTY = "party", "Party"
        INTERVENOR = "intervenor", "Intervenor"
        ASKING = "asking", "Intervention pending"
        DENIED = "denied", "Intervention denied"

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="parties")
    name = models.CharField(max_length=200)
    standing = models.CharField(max_length=20, choices=Standing)
    # The petition or the request to intervene.
    entry = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")
    ruling = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "parties"

    def __str__(self) -> str:
        return self.name


NOT_ADMITTED = (Party.Standing.ASKING, Party.Standing.DENIED)


class Representative(models.Model):
    """A person who acts for a party in its docket, such as its attorney."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="representatives")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["party", "user"], name="one_representative")]


class Capacity(models.TextChoices):
    """The capacity in which someone takes part. Staff and the utility need no `Party` row."""

    STAFF = "staff", "Commission staff"
    UTILITY = "utility", "The utility"
    PARTY = "party", "Another party"


def parties_of(viewer: Viewer, *, or_asking: bool = False) -> models.QuerySet[Party]:
    """Select the admitted parties for which the viewer acts.

    A utility that has joined another's docket acts through its filers. No one acts for a party
    in a docket that they may have to decide.
    """
    if not (isinstance(viewer, User) and viewer.is_active):
        return Party.objects.none()
    named = Q(pk__in=Representative.objects.filter(user=viewer).values("party"))
    as_filer = Q(entry__utility__in=utilities_of(viewer))
    deciding = commissions_of(viewer, Role.COMMISSIONER, Role.HEARING_OFFICER)
    parties = Party.objects.filter(named | as_filer).exclude(docket__commission__in=deciding)
    return parties.exclude(standing__in=[Party.Standing.DENIED] if or_asking else NOT_ADMITTED)


class Contact(Recipient):
    """A person on a docket's service list, or on a utility's standing list for all its dockets."""

    docket = models.ForeignKey(Docket, models.PROTECT, null=True, related_name="contacts")
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="contacts")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(docket__isnull=True) ^ Q(utility__isnull=True), name="on_one_list"
            )
        ]

    def get_method_display(self) -> str:  # type: ignore[no-redef]
        """Name the method of service. Mail is "U.S. mail" before a commission in that country."""
        owner = (self.docket or self.utility) if self.method == Method.POST else None
        if owner and owner.commission.profile.days.country == "US":
            return "U.S. mail"
        return str(Method(self.method).label)


class Delivery(Recipient):
    """One recipient's copy of an entry. It keeps the name and address used for service."""

    class State(models.TextChoices):
        SENDING = "sending", "Being sent"
        TO_POST = "to_post", "To be mailed"
        FAILED = "failed", "E-mail failed"
        SENT = "sent", "Sent by e-mail"
        POSTED = "posted", "Mailed"

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="deliveries")
    state = models.CharField(max_length=10, choices=State)
    served_on = models.DateField(null=True)
    failure = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "deliveries"

    @property
    def needs_label(self) -> bool:
        return bool(self.address) and (self.method == Method.POST or bool(self.failure))

    @property
    def delayed(self) -> bool:
        """Whether the e-mail is delayed until the site's mail setup is corrected."""
        return self.state == self.State.SENDING and bool(self.failure)

    @property
    def waits_for_clerk(self) -> bool:
        return self.state in (self.State.TO_POST, self.State.FAILED)
