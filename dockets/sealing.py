"""Sealing and unsealing documents, admitting readers, and logging what they read."""

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import Viewer, holds, require
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets.entries import lock
from dockets.models import Admission, Docket, Document, Entry
from dockets.models.documents import SEALED_READERS
from dockets.processing import read_text
from dockets.search.index import unindex_document


def may_read_sealed(viewer: Viewer, docket: Docket) -> bool:
    """All that is sealed in the docket. A party also reads its own: see `Document.visible_to`."""
    if not viewer.is_authenticated:
        return False
    is_admitted = docket.admissions.filter(user=viewer).exists()
    return is_admitted or holds(viewer, docket.commission, *SEALED_READERS)


@transaction.atomic
def log_reading(document: Document, user: Viewer) -> None:
    """Call before a document's content goes to anyone. Only a sealed one is logged."""
    if document.sealed:
        assert isinstance(user, User)
        lock(document.entry.docket)
        document.readings.create(user=user)
        record(document.entry.docket, user, "sealed.read", f"Read {_named(document)}")


@transaction.atomic
def seal(document: Document, *, reason: str, by: User) -> None:
    """The file stays in the record. Its words leave the search index at once."""
    _mark(document, True, reason, by)
    unindex_document(document)


@transaction.atomic
def unseal(document: Document, *, reason: str, by: User) -> None:
    _mark(document, False, reason, by)
    read_text.enqueue(document.pk, True)


@transaction.atomic
def admit(docket: Docket, *, email: str, order: Entry, by: User) -> Admission:
    """Let a named person read what is sealed in the docket, under a protective order in it."""
    require(by, docket.commission, Role.CLERK)
    if order.docket != docket or order.kind != Entry.Kind.ORDER or order.struck:
        raise Refused("Choose an order in this docket.", field="order")
    confirmed = User.objects.filter(
        emailaddress__email__iexact=email, emailaddress__verified=True
    ).first()
    if not confirmed:
        raise Refused(f"No one has an account as {email}. Ask them to register.", field="email")
    admission, new = docket.admissions.get_or_create(user=confirmed, defaults={"order": order})
    if not new:
        raise Refused(f"{confirmed} is admitted already.", field="email")
    summary = f"Admitted {confirmed} <{confirmed.email}> under entry {order.number}"
    record(docket, by, "reader.admitted", summary)
    queue_mail(confirmed.email, "dockets/mail/admitted.txt", {"docket": docket, "order": order})
    return admission


@transaction.atomic
def end_admission(admission: Admission, *, by: User) -> None:
    require(by, admission.docket.commission, Role.CLERK)
    record(admission.docket, by, "reader.removed", f"Ended the admission of {admission.user}")
    admission.delete()


def _mark(document: Document, sealed: bool, reason: str, by: User) -> None:
    docket = document.entry.docket
    require(by, docket.commission, Role.CLERK)
    lock(docket)
    if Document.objects.select_for_update().get(pk=document.pk).sealed == sealed:
        raise Refused(f"This document is {'sealed' if sealed else 'public'} already.")
    document.sealed, document.text = sealed, Document.Text.WAITING
    document.save(update_fields=["sealed", "text"])
    verb = "Sealed" if sealed else "Unsealed"
    record(docket, by, f"document.{verb.lower()}", f"{verb} {_named(document)}", reason=reason)


def _named(document: Document) -> str:
    """By number alone: a sealed document's name may itself be confidential."""
    return f"document {document.number} of entry {document.entry.number}"
