"""The adapters that connect django-allauth to this site."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from requests import RequestException

from accounts.models import User
from accounts.navigation import only_commission
from common.mail.sending import send_mail

logger = logging.getLogger(__name__)

_FAILED = "account/single_sign_on_failed.html"


class Adapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "duplicate_email": "This is already your account's e-mail address.",
        "email_password_mismatch": "The e-mail address or the password is not correct.",
        "email_taken": "Another account already uses this e-mail address.",
        "enter_current_password": "Enter your current password.",
        "too_many_login_attempts": "Too many sign-in attempts have failed. Try again later.",
    }

    def pre_login(self, request: HttpRequest, user: User, **options: Any) -> Any:
        if user.demonstration and not settings.DEMONSTRATION:
            return self.respond_user_inactive(request, user)
        return super().pre_login(request, user, **options)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Queue the message as a job, so that a mail server failure never breaks a page."""
        commission = only_commission()
        name = f"the docket site of the {commission}" if commission else "this docket site"
        site = {"name": name, "domain": settings.SITE_URL}
        context = {"email": email, "current_site": site, **context}
        message = self.render_mail(template_prefix, email, context)
        send_mail.enqueue(email, message.subject, message.body)


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> Any:
        user = super().populate_user(request, sociallogin, data)
        user.name = (data.get("name") or "")[:200]
        return user

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """Decide whether the provider has verified the address well enough to open its account."""
        if sociallogin.is_existing:
            return
        for address in sociallogin.email_addresses:
            address.verified = address.verified or _vouched_for(address.email, sociallogin)
        sociallogin.lookup()
        if sociallogin.is_existing or sociallogin.state.get("process") == "connect":
            return
        for address in sociallogin.email_addresses:
            if not address.verified and User.objects.filter(email__iexact=address.email).exists():
                page = render(request, _FAILED, {"unverified": address.email}, status=403)
                raise ImmediateHttpResponse(page)

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, *args: Any, **details: Any
    ) -> None:
        if isinstance(error := details.get("exception"), RequestException):
            raise ImmediateHttpResponse(_provider_is_down(request, error))


class ProviderOutageMiddleware(MiddlewareMixin):
    """Show an error page if the provider's discovery document cannot be fetched or read."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        route = (request.resolver_match and request.resolver_match.url_name) or ""
        if route.startswith("openid_connect") and isinstance(
            exception, RequestException | KeyError
        ):
            return _provider_is_down(request, exception)
        return None


def _vouched_for(email: str, sociallogin: Any) -> bool:
    """Tell whether the address is verified. Entra ID sends no claim, so its domain decides."""
    claims = sociallogin.account.extra_data
    sources = [claims.get("userinfo") or {}, claims.get("id_token") or {}]
    said = [
        str(source[claim]).lower() in ("true", "1")
        for source in sources
        for claim in ("email_verified", "xms_edov")
        if claim in source and str(source.get("email")).lower() == email.lower()
    ]
    return all(said) if said else email.rpartition("@")[2].lower() in settings.OIDC_DOMAINS


def _provider_is_down(request: HttpRequest, error: Exception) -> HttpResponse:
    logger.error("The provider at TRUEUP_OIDC_URL gave no usable answer: %r", error)
    return render(request, _FAILED, status=503)
