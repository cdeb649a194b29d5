"""The context for every page's header: the current commission and the viewer's roles in it."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from accounts.models import Commission
from accounts.roles import AUDIT_STAFF, STAFF, appointments
from common.jobs.health import mail_trouble


def bring_into_view(request: HttpRequest, commission: Commission) -> None:
    """Give a commission's header to a page whose path does not name it."""
    assert request.resolver_match
    request.resolver_match.kwargs["commission"] = commission


def navigation(request: HttpRequest) -> dict[str, Any]:
    user = request.user
    held = list(appointments(user).select_related("commission")) if user.is_authenticated else []
    commission = request.resolver_match.kwargs.get("commission") if request.resolver_match else None
    if not isinstance(commission, Commission):
        commission = held[0].commission if held else only_commission()
    roles = {each.role for each in held if commission and each.commission_id == commission.pk}
    return {
        "commission": commission,
        "roles": {
            **dict.fromkeys(roles, True),
            "audit_staff": not roles.isdisjoint(AUDIT_STAFF),
            "staff": not roles.isdisjoint(STAFF),
        },
        "mail_trouble": mail_trouble,  # Called only on an administrator's pages.
        "demonstration": settings.DEMONSTRATION or bool(commission and commission.demonstration),
    }


def only_commission() -> Commission | None:
    """Return the site's commission, or None if it has none or several."""
    commissions = list(Commission.objects.all()[:2])
    return commissions[0] if len(commissions) == 1 else None
