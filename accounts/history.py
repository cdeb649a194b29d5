"""Writing an act to the log."""

from typing import Protocol

from accounts.hooks import inputs_changed
from accounts.models import Commission, User
from common.record import log


class Logged(Protocol):
    @property
    def log_stream(self) -> str: ...


def record(subject: Logged, by: User | None, action: str, summary: str, **details: object) -> None:
    """Append an event to the subject's log. `by` is None for an automatic action."""
    actor = f"{by.name} <{by.email}>" if by else "Trueup"
    log.append(subject.log_stream, actor, action, summary, details)
    # Rates, balances, definitions and the profile are all changed by acts that are logged here.
    if isinstance(subject, Commission):
        inputs_changed(subject)
