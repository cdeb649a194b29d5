"""Commissions, utilities and people, as the API sends them."""

from django.db.models import QuerySet

from accounts.api.resources import Resource
from accounts.models import Appointment, Commission, Industry, Role, Utility
from accounts.roles import STAFF, Viewer, commissions_of
from common.api import filters
from common.api.filters import Filter
from common.api.shapes import Day, Flag, Instant, OneOf, Shape, Text, Texts, Whole, page_link

SECTION = "Commissions and utilities"


def _appointments(viewer: Viewer) -> QuerySet[Appointment]:
    staffed = commissions_of(viewer, *STAFF)
    return Appointment.objects.filter(commission__in=staffed).select_related("user", "utility")


COMMISSION = Resource(
    SECTION,
    "commissions/<slug:commission_slug>/",
    lambda viewer: Commission.objects.all(),
    ("slug",),
    commission="",
)
UTILITY = Resource(
    SECTION,
    "utilities/<slug:commission_slug>/<slug:utility_slug>/",
    lambda viewer: Utility.objects.select_related("commission").prefetch_related("divisions"),
    ("commission__slug", "slug"),
)
APPOINTMENT = COMMISSION.child(
    "appointments/<int:appointment_id>/", _appointments, "commission", "pk", private=True
)


def whose(prefix: str = "") -> dict[str, Filter]:
    """Return the commission and utility filters, for rows that have both at `prefix`."""
    return {
        "commission": filters.slug(f"{prefix}commission__slug", Commission),
        "utility": filters.slug(f"{prefix}utility__slug", Utility),
    }


def of_utility(lookup: str = "utility") -> dict[str, Filter]:
    """Return the same filters, for rows that reach their commission through their utility."""
    return {
        "commission": filters.slug(f"{lookup}__commission__slug", Commission),
        "utility": filters.slug(f"{lookup}__slug", Utility),
    }


class OfficeShape(Shape):
    """A commission's contact details. Any that it has not provided are blank."""

    address = Text()
    phone = Text()
    consumer_phone = Text(help_text="Where a customer calls for help with a bill.")
    tty = Text()
    email = Text()
    hours = Text()
    website = Text()


@COMMISSION.shown_as
class CommissionShape(Shape):
    """A regulator. One site can hold several."""

    url = COMMISSION.link()
    page = page_link()
    slug = Text()
    name = Text(source="names.name")
    jurisdiction = Text(source="profile.jurisdiction")
    time_zone = Text(source="profile.days.time_zone", help_text="The time zone of its legal dates.")
    industries = Texts(source="profile.industries", help_text="The industries it regulates.")
    contact = OfficeShape(source="profile.contact")
    demonstration = Flag(help_text="True if its record is a demonstration, in part constructed.")


@UTILITY.shown_as
class UtilityShape(Shape):
    """A regulated company."""

    url = UTILITY.link()
    page = page_link()
    commission = Text(source="commission.slug")
    slug = Text()
    name = Text()
    short_name = Text()
    industry = OneOf(Industry.values, help_text="Its principal industry.")
    industries = Texts(help_text="All its industries. A combination company has several.")
    address = Text()
    territory = Text()
    customers = Whole(allow_null=True)
    certified_on = Day(allow_null=True)
    divisions = Texts(source="division_names")


@APPOINTMENT.shown_as
class AppointmentShape(Shape):
    """A person's role in a commission."""

    id = Whole()
    person = Whole(source="user_id", help_text="The ID by which other operations name this person.")
    name = Text(source="user.name")
    role = OneOf(Role.values)
    utility = Text(source="utility.slug", allow_null=True)


class RoleShape(Shape):
    commission = Text(source="commission.slug")
    role = OneOf(Role.values)
    utility = Text(source="utility.slug", allow_null=True)


class HolderShape(Shape):
    """A token, and the person for whom it acts."""

    name = Text(source="token.user.name")
    email = Text(source="token.user.email")
    roles = RoleShape(many=True)
    token = Text(source="token.name")
    may_act = Flag(source="token.may_act")
    expires_at = Instant(source="token.expires_at")
