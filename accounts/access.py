"""Access rules for views. A view that declares no rule is denied.

A rule controls who may open a page. Each model's `visible_to` then decides what the viewer sees,
and each act checks what the viewer may do.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, URLResolver
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from accounts.models import Commission, Role, User
from accounts.roles import require
from common.jobs.queue import scope as job_scope

View = TypeVar("View", bound=Callable[..., Any])


class SignedInRequest(HttpRequest):
    """What a view receives when its rule is not `public`."""

    user: User


@dataclass(frozen=True)
class Rule:
    """A decorator that declares who may open a view."""

    signed_in: bool = True
    # Any one of these, in the commission that the address names.
    roles: tuple[Role, ...] = ()

    def __call__(self, view: View) -> View:
        view.access_rule = self  # type: ignore[attr-defined]
        return view


public = Rule(signed_in=False)
signed_in = Rule()


def for_roles(*roles: Role) -> Rule:
    """Restrict a view to people who have one of these roles in the commission."""
    return Rule(roles=roles)


def declared(
    rule: Rule, patterns: list[URLPattern | URLResolver]
) -> list[URLPattern | URLResolver]:
    """Apply a rule to the views of a third-party package."""
    for each in patterns:
        if isinstance(each, URLResolver):
            declared(rule, each.url_patterns)
        else:
            rule(each.callback)
    return patterns


class AccessMiddleware(MiddlewareMixin):
    """Apply the view's rule, and replace the slug in the URL with its commission."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        rule: Rule | None = getattr(view, "access_rule", None)
        if rule is None:
            raise PermissionDenied("This page has no access rule, so it cannot be opened.")
        if "commission" in kwargs:
            kwargs["commission"] = get_object_or_404(Commission, slug=kwargs["commission"])
            job_scope.set(kwargs["commission"].slug)
        if rule.signed_in and not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if rule.roles:
            require(request.user, kwargs["commission"], *rule.roles)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        job_scope.set("")
        if request.user.is_authenticated:
            add_never_cache_headers(response)  # What a role sees must not outlast its session.
        return response
