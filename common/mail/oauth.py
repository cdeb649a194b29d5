"""Signing in to a mail service with an OAuth access token in place of a password."""

import time

import requests
from django.conf import settings

_MARGIN_SECONDS = 120
# Each token with the time at which it runs out. It stays in this process, and out of the cache.
_tokens: dict[str, tuple[str, float]] = {}


class NoToken(OSError):
    """The identity provider gave no access token."""


def xoauth2(user: str) -> str:
    """Return the response that SMTP and IMAP servers expect under the XOAUTH2 mechanism."""
    url = settings.MAIL_OAUTH["url"]
    if url not in _tokens or _tokens[url][1] < time.time():
        _tokens[url] = _request_token(**settings.MAIL_OAUTH)
    return f"user={user}\1auth=Bearer {_tokens[url][0]}\1\1"


def forget_token() -> None:
    """Drop a token that was refused, since the next may carry a permission granted meanwhile."""
    _tokens.clear()


def _request_token(url: str, **fields: str) -> tuple[str, float]:
    grant = "refresh_token" if fields.get("refresh_token") else "client_credentials"
    form = {"grant_type": grant} | {name: value for name, value in fields.items() if value}
    try:
        answer = requests.post(url, form, timeout=20, allow_redirects=False).json()
    except requests.RequestException as error:
        raise NoToken(
            f"TRUEUP_MAIL_OAUTH_URL did not return a usable response ({error})."
        ) from None
    answer = answer if isinstance(answer, dict) else {}
    if not answer.get("access_token"):
        reason = answer.get("error_description") or answer.get("error") or "No reason was given."
        raise NoToken(f"The identity provider refused a token for the site's mail: {reason}")
    return answer["access_token"], time.time() + int(answer.get("expires_in", 0)) - _MARGIN_SECONDS
