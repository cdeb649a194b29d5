"""Commissions, the utilities that they regulate, and who holds which role."""

from base64 import b64encode
from datetime import date
from functools import lru_cache
from typing import Any, ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q

from accounts.profile import Names, Profile, parse_profile
from accounts.profile.industries import SALES_UNITS
from accounts.profile.industries import Industry as Industry
from common import clock
from common.record.models import Permanent, StoredFile
from common.web.addresses import address
from common.wording import listed
from ratemaking.aca.definitions import Definition, parse_definition


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        """Create a user whose e-mail address is treated as verified, as for an invitation."""
        user = self.model(email=email.strip().lower(), **fields)
        user.set_password(password)
        user.save()
        user.emailaddress_set.create(email=user.email, primary=True, verified=True)  # type: ignore[attr-defined]
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, is_operator=True, **fields)


class User(AbstractBaseUser):
    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200)
    is_active = models.BooleanField(default=True)
    # Runs the installation and may add commissions to it. This gives no role in any of them.
    is_operator = models.BooleanField(default=False)
    demonstration = models.BooleanField(default=False)

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name or self.email


class WithSeal(models.Model):
    # A PNG that `accounts.office.seals` made from the uploaded picture.
    seal = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    seal_description = models.CharField(max_length=200, blank=True, default="", db_default="")

    class Meta:
        abstract = True

    @property
    def seal_alt(self) -> str:
        return self.seal_description or f"Seal of the {self}"

    @property
    def seal_data(self) -> str:
        """Return the seal as a data URL, because the PDF renderer fetches no files."""
        return f"data:image/png;base64,{b64encode(self.seal.read()).decode()}" if self.seal else ""


class Commission(WithSeal):
    slug = models.SlugField(max_length=20, unique=True)
    profile_text = models.TextField()
    demonstration = models.BooleanField(default=False)
    # Worked out whenever a definition is saved, because every page's header asks. Null until then.
    defined_on_prime = models.BooleanField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.names.name

    def get_absolute_url(self) -> str:
        return address("commission", self.slug)

    @property
    def profile(self) -> Profile:
        return parse_profile(self.profile_text)

    @property
    def names(self) -> Names:
        return self.profile.names_on(self.today())

    @property
    def seal_url(self) -> str:
        return f"{address('seal', self.slug)}?v={self.seal_id[:12]}" if self.seal_id else ""

    @property
    def uses_prime_rates(self) -> bool:
        if self.defined_on_prime is None:
            return bool(self.profile.aca and self.profile.aca.text)
        return self.defined_on_prime

    @property
    def log_stream(self) -> str:
        return f"commission:{self.slug}"

    def today(self) -> date:
        return self.profile.day_of(clock.now())


class Setup(WithSeal):
    """The saved answers for a commission whose setup is not finished."""

    slug = models.SlugField(max_length=20)
    profile_text = models.TextField()
    # The keys of the steps that have been answered.
    answered = models.JSONField(default=list)
    # The library's riders to begin with, which are added once the commission exists.
    riders = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.names.name

    def get_absolute_url(self) -> str:
        return address("setup-check", self.pk)

    @property
    def profile(self) -> Profile:
        return parse_profile(self.profile_text)

    @property
    def names(self) -> Names:
        return self.profile.names_on(self.profile.day_of(clock.now()))


class UtilityQuerySet(models.QuerySet["Utility"]):
    def of_industry(self, industry: str) -> Self:
        return self.filter(Utility.in_industry(industry))


class Utility(models.Model):
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="utilities")
    slug = models.SlugField()
    name = models.CharField("legal name", max_length=200)
    short_name = models.CharField(max_length=60, help_text="The name that reports and orders use.")
    industry = models.CharField(
        max_length=10, choices=Industry, default=Industry.GAS, db_default=Industry.GAS.value
    )
    # Of a combination company. Separated by spaces.
    other_industries = models.CharField(max_length=40, blank=True, default="", db_default="")
    former_names = models.TextField(
        "former and other names",
        blank=True,
        db_default="",
        default="",
        help_text="One on each line. A search for any of the company's names finds them all.",
    )
    address = models.CharField("office address", max_length=300, blank=True)
    parent = models.CharField("parent company", max_length=200, blank=True)
    parent_address = models.CharField("parent company's headquarters", max_length=300, blank=True)
    certified_on = models.DateField("certificate date", null=True, blank=True)
    certificate_docket = models.CharField("certificate docket number", max_length=40, blank=True)
    customers = models.PositiveIntegerField("number of customers", null=True, blank=True)
    territory = models.CharField(
        "area served",
        max_length=300,
        blank=True,
        help_text="This completes the phrase “serves customers in …”.",
    )
    suppliers = models.TextField("suppliers", blank=True, help_text="One on each line.")
    transporters = models.TextField("pipelines", blank=True, help_text="One on each line.")

    objects = UtilityQuerySet.as_manager()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["commission", "slug"], name="one_utility")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.url("utility")

    def url(self, name: str, *args: object) -> str:
        return address(name, self.commission.slug, self.slug, *args)

    @staticmethod
    def in_industry(industry: str) -> Q:
        return Q(industry=industry) | Q(other_industries__contains=industry)

    @property
    def industries(self) -> list[Industry]:
        """List the services that it provides, with its principal one first."""
        return list(map(Industry, dict.fromkeys((self.industry, *self.other_industries.split()))))

    @property
    def industry_names(self) -> str:
        return listed([each.label.lower() for each in self.industries]).capitalize()

    @property
    def sales_unit(self) -> str:
        """Return the default unit for rates: the commission's, if it suits the industry."""
        usual = self.commission.profile.volume_unit
        suitable = [unit for each in self.industries for unit in SALES_UNITS.get(each, ())]
        return usual if usual in suitable or not suitable else suitable[0]

    def provides(self, industry: str) -> bool:
        return industry in self.industries

    @property
    def division_names(self) -> list[str]:
        return [division.name for division in self.divisions.all()]

    @property
    def other_names(self) -> list[str]:
        return _lines(self.former_names)

    @property
    def supplier_names(self) -> list[str]:
        return _lines(self.suppliers)

    @property
    def transporter_names(self) -> list[str]:
        return _lines(self.transporters)

    @property
    def missing_background(self) -> list[str]:
        """List the details that an audit report needs and the company profile lacks."""
        needed = {
            "office address": self.address,
            "certificate": self.certified_on,
            "number of customers": self.customers,
            "suppliers": self.supplier_names,
        }
        return [name for name, value in needed.items() if not value]


class Division(models.Model):
    """A part of a utility that has its own rates and its own deferred account."""

    utility = models.ForeignKey(Utility, models.PROTECT, related_name="divisions")
    name = models.CharField(max_length=100)
    # Where its system crosses a state line, so that cost is allocated. Separated by commas.
    other_states = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["utility", "name"], name="one_division")]

    def __str__(self) -> str:
        return self.name

    @property
    def other_state_names(self) -> list[str]:
        return _lines(self.other_states.replace(",", "\n"))


class DefinitionVersion(Permanent):
    """A saved version of the commission's or a utility's definition of the deferred account."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="definitions")
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="+")
    number = models.PositiveIntegerField()
    # TOML. Blank where a utility returns to the commission's definition.
    text = models.TextField(blank=True)
    # It governs periods that begin on or after this day. Without a day, it governs every period.
    since = models.DateField(null=True)
    reason = models.TextField()
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["commission", "number"], name="one_definition_version")
        ]

    def get_absolute_url(self) -> str:
        return address("definition-version", self.commission.slug, self.number)

    @property
    def definition(self) -> Definition | None:
        return _parsed(self.text) if self.text else None


_parsed = lru_cache(maxsize=64)(parse_definition)


class Role(models.TextChoices):
    FILER = "filer", "Filer"
    AUDITOR = "auditor", "Auditor"
    AUDIT_MANAGER = "audit_manager", "Audit manager"
    CLERK = "clerk", "Clerk"
    HEARING_OFFICER = "hearing_officer", "Hearing officer"
    COMMISSIONER = "commissioner", "Commissioner"
    ADMINISTRATOR = "administrator", "Administrator"


class Appointment(models.Model):
    """A person's role in one commission. A filer's appointment names one utility."""

    class Office(models.TextChoices):
        CHAIR = "chair", "Chair"
        VICE_CHAIR = "vice_chair", "Vice chair"
        MEMBER = "member", "Member"

    user = models.ForeignKey(User, models.PROTECT, related_name="appointments")
    commission = models.ForeignKey(Commission, models.PROTECT, related_name="appointments")
    role = models.CharField(max_length=20, choices=Role)
    utility = models.ForeignKey(Utility, models.PROTECT, null=True, related_name="appointments")
    office = models.CharField(max_length=20, choices=Office, default=Office.MEMBER)
    title = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["role", "user__name"]
        constraints = [
            models.CheckConstraint(
                condition=Q(role="filer", utility__isnull=False)
                | (~Q(role="filer") & Q(utility__isnull=True)),
                name="only_a_filer_names_a_utility",
            ),
            models.UniqueConstraint(fields=["user", "utility"], name="one_filer_appointment"),
            models.UniqueConstraint(
                fields=["user", "commission", "role"],
                condition=Q(utility__isnull=True),
                name="one_appointment",
            ),
        ]

    @property
    def unanswered(self) -> bool:
        """Tell whether the person was invited and has never signed in."""
        return not (self.user.last_login or self.user.demonstration)

    def title_on(self, day: date) -> str:
        """Return the title under which the person signs on a given date."""
        if self.role == Role.COMMISSIONER:
            return str(getattr(self.commission.profile.names_on(day), self.office))
        return self.title or self.get_role_display().title()


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]
