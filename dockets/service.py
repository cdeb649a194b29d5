"""Serving an entry, and recording the outcome of each copy."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.jobs.attempts import Attempt
from common.jobs.queue import Blocked, job
from common.mail.sending import MAIL_ATTEMPTS, compose, transmit
from common.refusals import Refused
from dockets.clerks_work import refresh_clerks_work
from dockets.entries import lock
from dockets.models import Contact, Delivery, Entry, Method
from dockets.papers import paper_context
from dockets.service_lists import identity, recipients_of


def serve(entry: Entry, recipients: Iterable[Contact] | None = None) -> int:
    """Serve an entry on its docket's service list, and return the number of new recipients.

    Each copy keeps the recipient's current name and address. No one is served twice.
    Pass `recipients` where a certificate in the entry has named them already.
    """
    lock(entry.docket)
    served = set(map(identity, entry.deliveries.all()))
    listed = recipients_of(entry.docket) if recipients is None else recipients
    new = [contact for contact in listed if identity(contact) not in served]
    for contact in new:
        by_email = contact.method == Method.EMAIL
        delivery = entry.deliveries.create(
            name=contact.name,
            organization=contact.organization,
            method=contact.method,
            email=contact.email,
            address=contact.address,
            address_withheld=contact.address_withheld,
            state=Delivery.State.SENDING if by_email else Delivery.State.TO_POST,
        )
        if by_email:
            deliver.enqueue(delivery.pk)
    refresh_clerks_work(entry.docket)
    return len(new)


@transaction.atomic
def serve_on_list(entry: Entry, *, by: User) -> None:
    """Serve an entry on anyone on the current list not yet served, such as a new party."""
    require(by, entry.docket.commission, Role.CLERK)
    if entry.moved_to:
        raise Refused(f"This entry has been moved. Serve it in {entry.moved_to.docket}.")
    if not serve(entry):
        raise Refused("Everyone on the service list has been served with this entry.")
    record(entry.docket, by, "entry.served", f"Served entry {entry.number} on the current list")


def _undelivered(reason: str, delivery_id: int) -> None:
    """Mark a copy as failed, because the mail server refused or later returned it."""
    delivery = _held(delivery_id)
    if delivery.state in (Delivery.State.SENDING, Delivery.State.SENT):
        delivery.failure = reason
        _settle(delivery, Delivery.State.FAILED, None)


@transaction.atomic
def _delayed(reason: str, delivery_id: int) -> None:
    """Tell the clerk, who may have to serve on paper before the setup is corrected."""
    delivery = _held(delivery_id)
    if delivery.state == Delivery.State.SENDING:
        delivery.failure = reason
        delivery.save(update_fields=["failure"])
        refresh_clerks_work(delivery.entry.docket)


@job(attempts=MAIL_ATTEMPTS, on_failure=_undelivered)
def deliver(attempt: Attempt, delivery_id: int) -> None:
    """E-mail one service copy. The message links to the entry and has no attachment."""
    delivery = Delivery.objects.get(pk=delivery_id)
    if delivery.served_on:
        return
    entry = delivery.entry
    context = paper_context(entry.docket, entry.filed_on) | {"entry": entry, "delivery": delivery}
    try:
        transmit(attempt, delivery.email, *compose("dockets/mail/service.txt", context))
    except Blocked as fault:
        _delayed(str(fault), delivery_id)
        raise
    with attempt.finishing():
        if not (delivery := _held(delivery_id)).served_on:
            delivery.failure = ""
            _settle(delivery, Delivery.State.SENT, None, entry.docket.commission.today())


@transaction.atomic
def record_return(delivery: Delivery, *, reason: str, by: User) -> None:
    """Record that an e-mail came back or never arrived, so that its recipient is served again."""
    _take_up(delivery, by)
    if delivery.state != Delivery.State.SENT:
        raise Refused(f"The copy for {delivery} is not recorded as sent by e-mail.")
    delivery.failure = reason
    _settle(delivery, Delivery.State.FAILED, by)


@transaction.atomic
def record_posting(
    delivery: Delivery, *, by: User, address: str = "", posted_on: date | None = None
) -> None:
    """Record that a paper copy was mailed, today unless another date is given."""
    _take_up(delivery, by)
    entry, today = delivery.entry, delivery.entry.docket.commission.today()
    if not (delivery.waits_for_clerk or delivery.delayed):
        raise Refused(f"The copy for {delivery} is not waiting to be mailed.")
    if posted_on and not min(entry.filed_on, today) <= posted_on <= today:
        raise Refused("Enter a date between the filing date and today.", field="posted_on")
    delivery.address = address or delivery.address
    if not delivery.address:
        raise Refused("Enter the address to which it was mailed.", field="address")
    _settle(delivery, Delivery.State.POSTED, by, served_on=posted_on or today)


@transaction.atomic
def record_all_posted(entry: Entry, *, by: User) -> None:
    """Record all of an entry's pending paper copies as mailed today."""
    for delivery in entry.deliveries.filter(state=Delivery.State.TO_POST):
        record_posting(delivery, by=by)


@transaction.atomic
def send_again(delivery: Delivery, *, by: User) -> None:
    """Retry the e-mail of a copy that failed."""
    _take_up(delivery, by)
    if delivery.state != Delivery.State.FAILED:
        raise Refused(f"The e-mail to {delivery} has not failed.")
    delivery.failure = ""
    _settle(delivery, Delivery.State.SENDING, by)
    deliver.enqueue(delivery.pk)


def _held(delivery_id: int) -> Delivery:
    delivery = Delivery.objects.get(pk=delivery_id)
    lock(delivery.entry.docket)
    delivery.refresh_from_db()
    return delivery


def _take_up(delivery: Delivery, by: User) -> None:
    require(by, delivery.entry.docket.commission, Role.CLERK)
    lock(delivery.entry.docket)
    delivery.refresh_from_db()


def _settle(
    delivery: Delivery, state: Delivery.State, by: User | None, served_on: date | None = None
) -> None:
    entry = delivery.entry
    lock(entry.docket)
    delivery.state, delivery.served_on = state, served_on
    delivery.save()
    summary = f"Entry {entry.number} for {delivery}: {state.label.lower()}"
    record(entry.docket, by, f"service.{state}", summary, failure=delivery.failure)
    refresh_clerks_work(entry.docket)
