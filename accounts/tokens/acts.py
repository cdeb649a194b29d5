"""Creating and revoking API tokens."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Commission, User
from accounts.roles import commissions_of
from accounts.tokens.models import Token
from common import clock
from common.refusals import Refused

MOST_TOKENS = 20
MOST_DAYS = 365
# The prefix lets a scanner for leaked secrets recognize a token.
_PREFIX = "trueup_"


@transaction.atomic
def make_token(*, name: str, days: int, may_act: bool, by: User) -> str:
    """Create a token and return its secret, which cannot be retrieved again.

    The token acts with whatever roles `by` has at the time that it is used.
    """
    if not 1 <= days <= MOST_DAYS:
        raise Refused(f"A token lasts from 1 to {MOST_DAYS} days.", field="days")
    if by.tokens.in_force().count() >= MOST_TOKENS:
        raise Refused(f"You have {MOST_TOKENS} active tokens. Revoke one first.")
    secret = _PREFIX + secrets.token_hex(32)
    token = by.tokens.create(
        name=name,
        sha256=digest(secret),
        ending=secret[-4:],
        may_act=may_act,
        expires_at=clock.now() + timedelta(days=days),
    )
    _record(token, "token.made", "Created")
    return secret


@transaction.atomic
def revoke_token(token: Token, *, by: User) -> None:
    """Revoke one of the user's own tokens."""
    if token.user != by:
        raise PermissionDenied("This token belongs to another user.")
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=clock.now()):
        _record(token, "token.revoked", "Revoked")


def digest(secret: str) -> str:
    """Hash a secret. A fast hash is enough, because 256 random bits cannot be guessed."""
    return sha256(secret.encode()).hexdigest()


def _record(token: Token, action: str, verb: str) -> None:
    for commission in Commission.objects.filter(pk__in=commissions_of(token.user)):
        record(commission, token.user, action, f"{verb} the API token “{token.name}”")
