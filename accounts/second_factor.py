"""Requiring an authenticator app of everyone who has a role listed in `TOTP_ROLES`."""

from collections.abc import Callable
from typing import Any

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from accounts.models import Role
from accounts.roles import Viewer, appointments


def lacks_second_factor(user: Viewer) -> bool:
    roles = [Role(name) for name in settings.TOTP_ROLES]
    is_bound = bool(roles) and appointments(user, *roles).exists()
    return is_bound and not is_mfa_enabled(user, ["totp"])


class SecondFactorMiddleware(MiddlewareMixin):
    def __init__(self, get_response: Any) -> None:
        super().__init__(get_response)
        if unknown := set(settings.TOTP_ROLES) - set(Role.values):
            known = ", ".join(Role.values)
            raise ImproperlyConfigured(f"TRUEUP_TOTP_ROLES names {unknown}. The roles are {known}.")

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        # allauth's own pages stay open, since setting up the authenticator is among them.
        if view.__module__.startswith("allauth.") or not lacks_second_factor(request.user):
            return None
        messages.warning(
            request, "Your role requires an authenticator app. Set one up to continue."
        )
        return redirect("mfa_activate_totp")
