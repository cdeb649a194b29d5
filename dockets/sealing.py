"""Sealing and unsealing documents, granting access to them, and logging that access."""

from dataclasses import replace
from itertools import chain
from pathlib import PurePosixPath

from django.db import transaction
from django.http import Http404

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import Viewer, require
from common.mail.sending import queue_mail
from common.refusals import Refused
from dockets import hooks
from dockets.door import Paper, add_papers_to
from dockets.entries import lock
from dockets.intake import Received
from dockets.models import Admission, Docket, Document, Entry, SubmittedFile
from dockets.models.documents import DocumentQuerySet
from dockets.motions import RULING_KINDS
from dockets.processing import read_text
from dockets.reader.pages import forget_pages
from dockets.search.index import unindex_document
from dockets.state import refresh_docket
from dockets.verification import document_facts


@transaction.atomic
def log_reading(document: Document, user: Viewer) -> None:
    """Log an access to a document if it is sealed. Call it before sending any content."""
    if document.sealed:
        assert isinstance(user, User)
        lock(document.entry.docket)
        document.readings.create(user=user)
        record(document.entry.docket, user, "sealed.read", f"Read {_named(document)}")


def open_sources(sources: DocumentQuerySet, viewer: Viewer) -> bool:
    """Say whether the viewer may see what derives from `sources`, and if so log the reading."""
    sealed = list(sources.filter(sealed=True))
    if sealed and sources.sealed_against(viewer).exists():
        return False
    for document in sealed:
        log_reading(document, viewer)
    return True


def require_sources(sources: DocumentQuerySet, viewer: Viewer) -> None:
    """Guard a page that derives from `sources`. To other viewers, it does not exist."""
    if not open_sources(sources, viewer):
        raise Http404


@transaction.atomic
def log_early_reading(file: SubmittedFile, user: User) -> None:
    """Log an access to a confidential file opened from the filing that submitted it."""
    submission = file.submission
    if submission.entry:
        log_reading(submission.entry.documents.filter(file=file.file).earliest("number"), user)
    elif file.sealed and not submission.is_draft:
        summary = f"Read a confidential file of filing {submission.receipt}"
        record(submission.commission, user, "sealed.read", summary, sha256=file.file_id)


@transaction.atomic
def seal(document: Document, *, reason: str, by: User, redacted: Received | None = None) -> None:
    """Seal a document, and attach its public version if one is given.

    The file stays in the record, but its text leaves search and the reader immediately.
    """
    _mark(document, True, reason, by)
    if redacted:
        if redacted.file == document.file:
            raise Refused("That is the same file. Upload a redacted version.", field="redacted")
        title = PurePosixPath(redacted.name).stem
        paper = replace(Paper.of(redacted), title=title, redacts=document.file)
        add_papers_to(document.entry, [paper], by=by)


@transaction.atomic
def unseal(document: Document, *, reason: str, by: User) -> None:
    """Make a sealed document public, and queue its text to be indexed."""
    _mark(document, False, reason, by)


@transaction.atomic
def admit(docket: Docket, *, email: str, order: Entry, by: User) -> Admission:
    """Authorize a person to open a docket's sealed documents, under a protective order in it."""
    require(by, docket.commission, Role.CLERK)
    return admit_under(order, docket, email=email, by=by)


def admit_under(order: Entry, docket: Docket, *, email: str, by: User) -> Admission:
    """Authorize a person within an act that has the authority, such as a protective order."""
    if order.docket != docket or order.kind not in RULING_KINDS or order.struck:
        raise Refused("Choose an order in this docket.", field="order")
    confirmed = User.objects.filter(
        emailaddress__email__iexact=email, emailaddress__verified=True
    ).first()
    if not confirmed:
        raise Refused(
            f"There is no confirmed account for {email}. Ask the person to register.", field="email"
        )
    admission, new = docket.admissions.get_or_create(user=confirmed, defaults={"order": order})
    if not new:
        raise Refused(f"{confirmed} already has access.", field="email")
    summary = f"Granted access to {confirmed} <{confirmed.email}> under entry {order.number}"
    record(docket, by, "reader.admitted", summary)
    queue_mail(confirmed.email, "dockets/mail/admitted.txt", {"docket": docket, "order": order})
    return admission


@transaction.atomic
def end_admission(admission: Admission, *, by: User) -> None:
    """Revoke a person's access to a docket's sealed documents."""
    require(by, admission.docket.commission, Role.CLERK)
    record(admission.docket, by, "reader.removed", f"Revoked the access of {admission.user}")
    admission.delete()


def _mark(document: Document, sealed: bool, reason: str, by: User) -> None:
    docket = document.entry.docket
    require(by, docket.commission, Role.CLERK)
    lock(docket)
    if Document.objects.select_for_update().get(pk=document.pk).sealed == sealed:
        raise Refused(f"This document is already {'sealed' if sealed else 'public'}.")
    _set_sealed(document, sealed, reason, by)
    # Each is unsealed by itself, since it may have been sealed for another reason too.
    for printed in chain.from_iterable(hooks.printed_from(document)) if sealed else ():
        if not printed.sealed:
            _set_sealed(printed, True, reason, by)
    refresh_docket(docket)


def _set_sealed(document: Document, sealed: bool, reason: str, by: User) -> None:
    document.sealed, document.text, document.unread = sealed, Document.Text.WAITING, ""
    document.save(update_fields=["sealed", "text", "unread"])
    if sealed:
        unindex_document(document)
        forget_pages(Document.objects.filter(pk=document.pk))
    else:
        read_text.enqueue(document.pk, True)
    document.entry.touch()
    verb = "Sealed" if sealed else "Unsealed"
    record(
        document.entry.docket,
        by,
        f"document.{verb.lower()}",
        f"{verb} {_named(document)}",
        reason=reason,
        **document_facts(document),
    )


def _named(document: Document) -> str:
    """Name a document by number only, since a sealed one's title may be confidential."""
    return f"document {document.number} of entry {document.entry.number}"
