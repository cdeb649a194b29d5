"""Sealing and unsealing documents, admitting readers, and logging what they read."""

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
    """Call before a document's content goes to anyone. Only a sealed one is logged."""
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
    """The same, for a file opened from the filing in which it was sent."""
    submission = file.submission
    if submission.entry:
        log_reading(submission.entry.documents.filter(file=file.file).earliest("number"), user)
    elif file.sealed and not submission.is_draft:
        summary = f"Read a confidential file of filing {submission.receipt}"
        record(submission.commission, user, "sealed.read", summary, sha256=file.file_id)


@transaction.atomic
def seal(document: Document, *, reason: str, by: User, redacted: Received | None = None) -> None:
    """The file stays in the record. Its words leave the search index at once."""
    _mark(document, True, reason, by)
    if redacted:
        if redacted.file == document.file:
            raise Refused("That is the same file. It must be redacted.", field="redacted")
        title = PurePosixPath(redacted.name).stem
        paper = replace(Paper.of(redacted), title=title, redacts=document.file)
        add_papers_to(document.entry, [paper], by=by)


@transaction.atomic
def unseal(document: Document, *, reason: str, by: User) -> None:
    _mark(document, False, reason, by)


@transaction.atomic
def admit(docket: Docket, *, email: str, order: Entry, by: User) -> Admission:
    """Let a named person read what is sealed in the docket, under a protective order in it."""
    require(by, docket.commission, Role.CLERK)
    return admit_under(order, docket, email=email, by=by)


def admit_under(order: Entry, docket: Docket, *, email: str, by: User) -> Admission:
    """Admit a reader, for an act that has the authority, such as issuing the protective order."""
    if order.docket != docket or order.kind not in RULING_KINDS or order.struck:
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
    """By number alone: a sealed document's name may itself be confidential."""
    return f"document {document.number} of entry {document.entry.number}"
