"""How django-allauth is fitted to this site."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.http import HttpRequest

from accounts.models import User
from common.mail.sending import send_mail


class Adapter(DefaultAccountAdapter):  # type: ignore[misc]
    def pre_login(self, request: HttpRequest, user: User, **options: Any) -> Any:
        if user.demonstration and not settings.DEMONSTRATION:
            return self.respond_user_inactive(request, user)
        return super().pre_login(request, user, **options)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Through a job like all mail, so that a mail server's trouble never breaks a page."""
        site = {"name": "Trueup", "domain": settings.SITE_URL}
        context = {"email": email, "current_site": site, **context}
        message = self.render_mail(template_prefix, email, context)
        send_mail.enqueue(email, message.subject, message.body)


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> Any:
        user = super().populate_user(request, sociallogin, data)
        user.name = (data.get("name") or "")[:200]
        return user
