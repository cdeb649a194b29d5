"""Adding a commission, and changing its profile."""

import re
from collections.abc import Callable

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.profile import Profile
from accounts.profile.checking import check_change, check_profile
from accounts.profile.editing import Changes, edited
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
    """Create a commission from a profile, with `by` as its first administrator."""
    require_operator(by)
    check_profile(profile)
    require_free_slug(slug)
    commission = Commission.objects.create(
        slug=slug, profile_text=profile, demonstration=demonstration
    )
    commission.appointments.create(user=by, role=Role.ADMINISTRATOR)
    record(commission, by, "commission.created", f"Created {commission}", profile=profile)
    return commission


@transaction.atomic
def revise_profile(commission: Commission, profile: str, *, by: User) -> None:
    """Replace the whole profile. Existing deadlines and issued documents do not change."""
    require(by, commission, Role.ADMINISTRATOR)
    lock_commission(commission)
    check_profile(profile, commission)
    _save(commission, profile, by, "profile.revised", "Revised the profile")


@transaction.atomic
def change_profile(
    commission: Commission,
    changes: Changes | Callable[[Profile], Changes],
    *,
    by: User,
    summary: str,
    roles: tuple[Role, ...] = (Role.ADMINISTRATOR,),
    action: str = "profile.revised",
) -> None:
    """Change some settings, such as `{"panel.size": 5}`, and keep the rest and its comments.

    Changes that depend on the present profile are given as a function, which runs under the lock.
    """
    require(by, commission, *roles)
    lock_commission(commission)
    wanted = changes(commission.profile) if callable(changes) else changes
    if (text := edited(commission.profile_text, wanted)) != commission.profile_text:
        check_change(commission.profile_text, text, commission)
        _save(commission, text, by, action, summary)


def lock_commission(commission: Commission) -> None:
    """Lock the commission's row until the transaction ends, and reload it."""
    # Without `no_key`, PostgreSQL would hold up every act that adds a row under the commission.
    commission.refresh_from_db(from_queryset=Commission.objects.select_for_update(no_key=True))


def require_operator(user: User) -> None:
    if not user.is_operator:
        raise PermissionDenied("Only the site's operator can do this.")


def require_free_slug(slug: str) -> None:
    if not re.fullmatch(SLUG, slug):
        words = "Use 2 to 20 lowercase letters, digits or hyphens, beginning with a letter."
        raise Refused(words, field="slug")
    if slug in RESERVED or Commission.objects.filter(slug=slug).exists():
        raise Refused(f"The address /{slug}/ is already in use. Choose another.", field="slug")


def _save(commission: Commission, text: str, by: User, action: str, summary: str) -> None:
    commission.profile_text = text
    commission.save(update_fields=["profile_text"])
    record(commission, by, action, summary, profile=text)
