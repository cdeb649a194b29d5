"""Passwordless sign-in for the demonstration's users."""

from typing import Any

from django.conf import settings
from django.contrib.auth.backends import BaseBackend
from django.db.models import QuerySet
from django.http import HttpRequest

from accounts.models import User
from demo.stage import address_of
from demo.tour import find_tour

# Each button's label, keyed by the mailbox of the user whom it signs in.
BUTTONS = {
    "filer": "Filer",
    "auditor": "Auditor",
    "manager": "Audit manager",
    "clerk": "Clerk",
    "officer": "Hearing officer",
    "chair": "Commissioner (chair)",
    "vice-chair": "Commissioner (vice chair)",
    "commissioner": "Commissioner",
    "administrator": "Administrator",
    "consultant": "Filer for other utilities",
    "advocate": "Intervenor's attorney",
}


class DemonstrationBackend(BaseBackend):
    """A backend installed only in demonstration mode, so that its sessions end with that mode."""

    def get_user(self, user_id: int) -> User | None:
        return people().filter(pk=user_id).first()


def people() -> QuerySet[User]:
    addresses = [address_of(mailbox) for mailbox in BUTTONS]
    return User.objects.filter(demonstration=True, is_active=True, email__in=addresses)


def buttons(request: HttpRequest) -> dict[str, Any]:
    """Add the sign-in buttons and the tour to templates. The tour is loaded only if shown."""
    return {"demo_buttons": BUTTONS if settings.DEMONSTRATION else {}, "demo_tour": find_tour}
