"""Serving an entry, and recording what became of each copy."""

from collections.abc import Iterable

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.mail.sending import MAIL_ATTEMPTS, compose, transmit
from common.refusals import Refused
from common.wording import counted
from dockets.entries import lock
from dockets.models import Contact, Delivery, Entry, Method
from dockets.papers import paper_context
from dockets.queues import clear_task, set_task
from dockets.service_lists import recipients_of


def serve(entry: Entry, recipients: Iterable[Contact] | None = None) -> None:
    """Freeze the recipients. Pass them where a certificate in the entry has named them already."""
    for contact in recipients_of(entry.docket) if recipients is None else recipients:
        by_mail = contact.method == Method.EMAIL
        delivery = entry.deliveries.create(
            name=contact.name,
            organization=contact.organization,
            method=contact.method,
            email=contact.email,
            address=contact.address,
            state=Delivery.State.SENDING if by_mail else Delivery.State.TO_POST,
        )
        if by_mail:
            deliver.enqueue(delivery.pk)
    _tell_clerk(entry)


def _undelivered(reason: str, delivery_id: int) -> None:
    _settle(Delivery.objects.get(pk=delivery_id), Delivery.State.FAILED, None, failure=reason)


@job(attempts=MAIL_ATTEMPTS, on_failure=_undelivered)
def deliver(attempt: Attempt, delivery_id: int) -> None:
    """The message links to the document and does not carry it."""
    delivery = Delivery.objects.get(pk=delivery_id)
    entry = delivery.entry
    context = paper_context(entry.docket, entry.filed_on) | {"entry": entry, "delivery": delivery}
    transmit(attempt, delivery.email, *compose("dockets/mail/service.txt", context))
    with attempt.finishing():
        _settle(delivery, Delivery.State.SENT, None)


@transaction.atomic
def record_posting(delivery: Delivery, *, by: User) -> None:
    """The clerk has put a paper copy in the post."""
    require(by, delivery.entry.docket.commission, Role.CLERK)
    lock(delivery.entry.docket)
    delivery.refresh_from_db()
    if not delivery.waits_for_clerk:
        raise Refused(f"The copy for {delivery} does not wait to be posted.")
    _settle(delivery, Delivery.State.POSTED, by, failure=delivery.failure)


def _settle(delivery: Delivery, state: Delivery.State, by: User | None, failure: str = "") -> None:
    entry = delivery.entry
    lock(entry.docket)
    delivery.state, delivery.failure = state, failure
    delivery.served_on = None if state == Delivery.State.FAILED else entry.docket.commission.today()
    delivery.save(update_fields=["state", "failure", "served_on"])
    summary = f"Entry {entry.number} for {delivery}: {state.label.lower()}"
    record(entry.docket, by, f"service.{state}", summary, failure=failure)
    _tell_clerk(entry)


def _tell_clerk(entry: Entry) -> None:
    key = f"service:{entry.pk}"
    if waiting := sum(delivery.waits_for_clerk for delivery in entry.deliveries.all()):
        title = f"Serve entry {entry.number} on paper: {counted(waiting, 'recipient')}"
        set_task(key, entry.docket, title, f"{entry.get_absolute_url()}#service", [Role.CLERK])
    else:
        clear_task(key)
