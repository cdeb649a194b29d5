"""Making and revoking tokens."""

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
# Lets a scanner for leaked secrets know one.
_PREFIX = "trueup_"


@transaction.atomic
def make_token(*, name: str, days: int, may_act: bool, by: User) -> str:
    """Gives the secret, which cannot be had again. It has the roles that `by` has when used."""
    if not 1 <= days <= MOST_DAYS:
        raise Refused(f"A token lasts from 1 to {MOST_DAYS} days.", field="days")
    if by.tokens.in_force().count() >= MOST_TOKENS:
        raise Refused(f"You have {MOST_TOKENS} tokens in force. Revoke one first.")
    secret = _PREFIX + secrets.token_hex(32)
    token = by.tokens.create(
        name=name,
        sha256=digest(secret),
        ending=secret[-4:],
        may_act=may_act,
        expires_at=clock.now() + timedelta(days=days),
    )
    _record(token, "token.made", "Made")
    return secret


@transaction.atomic
def revoke_token(token: Token, *, by: User) -> None:
    if token.user != by:
        raise PermissionDenied("This token is someone else's.")
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=clock.now()):
        _record(token, "token.revoked", "Revoked")


def digest(secret: str) -> str:
    """A fast hash is enough: unlike a password, 256 random bits cannot be guessed."""
    return sha256(secret.encode()).hexdigest()


def _record(token: Token, action: str, verb: str) -> None:
    for commission in Commission.objects.filter(pk__in=commissions_of(token.user)):
        record(commission, token.user, action, f"{verb} the API token “{token.name}”")
