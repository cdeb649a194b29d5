"""Acts by people who have no account. Each runs once its author has confirmed their address.

@confirmable
def protest(email: str, letter_id: int, grounds: str) -> str:
    ...
    return "Your protest is filed."

protest.ask(commission, email, "file your protest", letter.pk, grounds)
return awaiting_confirmation(request, email)
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Concatenate, Generic, ParamSpec, cast

from allauth.decorators import rate_limit
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.module_loading import import_string

from accounts.access import View
from accounts.models import Commission
from common import clock
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets.models import Confirmation

P = ParamSpec("P")

VALID_FOR = timedelta(days=3)
# So that the site cannot be used to flood someone's mailbox.
MOST_UNCONFIRMED = 5


@dataclass(frozen=True)
class Confirmable(Generic[P]):
    """An act that runs only after its author confirms an e-mail address."""

    act: Callable[Concatenate[str, P], str]

    @transaction.atomic
    def ask(
        self, commission: Commission, email: str, purpose: str, *args: P.args, **kwargs: P.kwargs
    ) -> Confirmation:
        """E-mail a confirmation link that will run the act.

        `purpose` completes “Confirm your address to …”. Arguments are positional JSON.
        """
        if kwargs:
            raise TypeError("A confirmed act's arguments are positional.")
        email = email.strip().lower()
        waiting = Confirmation.objects.filter(
            email=email, outcome="", asked_at__gt=clock.now() - timedelta(days=1)
        )
        handler = f"{self.act.__module__}.{self.act.__name__}"
        if same := waiting.filter(handler=handler, purpose=purpose, arguments=list(args)).first():
            return same
        if waiting.count() >= MOST_UNCONFIRMED:
            raise Refused(
                "Several requests from this address are still unconfirmed. Confirm one of them, "
                "or try again tomorrow.",
                field="email",
            )
        confirmation = Confirmation.objects.create(
            commission=commission, email=email, purpose=purpose, handler=handler, arguments=[*args]
        )
        queue_mail(email, "dockets/mail/confirm.txt", {"confirmation": confirmation})
        return confirmation


def limited(view: View) -> View:
    """Limit how often one visitor may submit a view's form."""
    return cast(View, rate_limit(action="public_form")(view))


def confirmable(act: Callable[Concatenate[str, P], str]) -> Confirmable[P]:
    """Declare an act that runs once its author's e-mail address is confirmed.

    The act takes the confirmed address first, and returns a sentence for its author.
    """
    return Confirmable(act)


@transaction.atomic
def confirm(confirmation: Confirmation) -> str:
    """Run the confirmed act and return its message. Confirming again only repeats the message."""
    confirmation = Confirmation.objects.select_for_update().get(pk=confirmation.pk)
    if not confirmation.outcome:
        if clock.now() > confirmation.asked_at + VALID_FOR:
            raise Refused("This link has expired. Please start again.")
        waiting: Confirmable[Any] = import_string(confirmation.handler)
        confirmation.outcome = waiting.act(confirmation.email, *confirmation.arguments)
        confirmation.save(update_fields=["outcome"])
    return confirmation.outcome


def awaiting_confirmation(request: HttpRequest, email: str) -> HttpResponse:
    """Render the page that tells the visitor to check their e-mail."""
    return render(request, "dockets/following/check_your_mail.html", {"email": email})


def forget_expired(commission: Commission) -> None:
    """Delete confirmations that were requested more than 30 days ago."""
    expired = Confirmation.objects.filter(asked_at__lt=clock.now() - 10 * VALID_FOR)
    expired.filter(commission=commission).delete()
