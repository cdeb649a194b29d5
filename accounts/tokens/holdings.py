"""The tokens of a person who is being removed."""

from collections.abc import Iterator
from functools import partial

from accounts.history import record
from accounts.holdings import Holding
from accounts.models import Appointment, Commission, User
from accounts.tokens.models import Token
from common import clock


def tokens_held(appointment: Appointment) -> Iterator[Holding]:
    """List the person's tokens, which are revoked only when their last role is removed."""
    user = appointment.user
    kept = user.appointments.exclude(pk=appointment.pk).exists()
    note = "These will remain valid for the person's other roles only."
    for token in user.tokens.in_force():
        yield Holding(
            "API tokens",
            token.name,
            None if kept else partial(_revoke, token, appointment.commission),
            passes=False,
            note=note if kept else "These will be revoked.",
            for_administrator=True,
        )


def _revoke(token: Token, commission: Commission, successor: User | None, by: User) -> None:
    Token.objects.filter(pk=token.pk).update(revoked_at=clock.now())
    record(commission, by, "token.revoked", f"Revoked the API token “{token.name}” of {token.user}")
