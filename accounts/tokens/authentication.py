"""Bearer token authentication. An invalid token is an error, and is never treated as anonymous."""

from datetime import timedelta
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.request import Request

from accounts.models import User
from accounts.second_factor import lacks_second_factor
from accounts.tokens.acts import digest
from accounts.tokens.models import Token
from common import clock

# Noting every use would make each read a write.
_NOTED_EVERY = timedelta(minutes=5)


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        if not (header := request.headers.get("Authorization")):
            return None
        scheme, _, secret = header.partition(" ")
        if scheme.lower() != "bearer":
            raise AuthenticationFailed("Send the token as “Authorization: Bearer …”.")
        tokens = Token.objects.in_force().select_related("user")
        if not (token := tokens.filter(sha256=digest(secret.strip())).first()):
            raise AuthenticationFailed(
                "This token is unknown, expired or revoked. Create another on your account page."
            )
        if lacks_second_factor(token.user):
            raise AuthenticationFailed("Your role requires an authenticator app. Set one up first.")
        if not token.may_act and request.parser_context["view"].operation.is_act:
            raise PermissionDenied("This token is read-only. Create one that can also act.")
        if not token.last_used_at or token.last_used_at < clock.now() - _NOTED_EVERY:
            Token.objects.filter(pk=token.pk).update(last_used_at=clock.now())
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {
            "type": "http",
            "scheme": "bearer",
            "description": "Create one on your account page.",
        }
