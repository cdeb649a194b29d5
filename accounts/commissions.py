"""Adding a commission, and changing its profile."""

import re

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.profile import parse_profile
from accounts.roles import require
from common.refusals import Refused

SLUG = r"[a-z][a-z0-9-]{1,19}"
# These begin the site's own addresses.
RESERVED = {
    "accounts",
    "api",
    "demo",
    "follow",
    "glossary",
    "healthz",
    "search",
    "setup",
    "static",
    "work",
}


@transaction.atomic
def create_commission(
    slug: str, profile: str, *, by: User, demonstration: bool = False
) -> Commission:
    """Whoever creates a commission is its first administrator."""
    if not by.is_operator:
        raise PermissionDenied("This is for the installation's operator.")
    parse_profile(profile)
    if not re.fullmatch(SLUG, slug):
        raise Refused("Use 2 to 20 small letters, digits or hyphens, such as tn.", field="slug")
    if slug in RESERVED or Commission.objects.filter(slug=slug).exists():
        raise Refused(f"The address /{slug}/ is taken.", field="slug")
    commission = Commission.objects.create(
        slug=slug, profile_text=profile, demonstration=demonstration
    )
    commission.appointments.create(user=by, role=Role.ADMINISTRATOR)
    record(commission, by, "commission.created", f"Created {commission}", profile=profile)
    return commission


@transaction.atomic
def revise_profile(commission: Commission, profile: str, *, by: User) -> None:
    """Deadlines already counted and documents already issued keep what they had."""
    require(by, commission, Role.ADMINISTRATOR)
    if not parse_profile(profile).aca and commission.profile.aca:
        raise Refused("The profile must keep its [aca] tables: audits use them.", field="profile")
    commission.profile_text = profile
    commission.save(update_fields=["profile_text"])
    record(commission, by, "profile.revised", "Revised the profile", profile=profile)
