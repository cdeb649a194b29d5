"""Moving an entry to the docket in which it should have been filed."""

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.mail.sending import queue_mail
from common.record.files import plain_filename
from common.refusals import Refused
from dockets.clerks_work import FILES_REVIEWED, flagged_entries
from dockets.comments.grouping import group_comment
from dockets.corrections.limits import require_destination, why_fixed
from dockets.entries import add_entry, lock_both, set_standing
from dockets.examination.acts import alert_clerk
from dockets.filing.effects import give_effect, leave_service_list, withdraw_effect
from dockets.filing.eligibility import kinds_for
from dockets.filing.review import cover_name, is_cover
from dockets.models import Delivery, Docket, Document, Entry, Submission
from dockets.processing import process
from dockets.search.index import index_entry
from dockets.state import refresh_docket
from dockets.verification import document_facts, entry_facts


@transaction.atomic
def move_entry(
    entry: Entry, *, docket: Docket, share_sealed: bool = False, reason: str, by: User
) -> Entry:
    """Enter a filing in another docket as of the day it was filed, and return the new entry.

    The old entry keeps its number, and is stricken with a notice of where the filing went. The
    documents go with it and are not copied, so that sealing one later leaves none behind.
    `share_sealed` confirms that those admitted in the other docket may read the sealed ones.
    """
    origin = entry.docket
    require(by, origin.commission, Role.CLERK)
    if docket == origin:
        raise Refused("The entry is already in that docket.", field="docket")
    sent = Submission.objects.select_for_update().filter(entry=entry).first()
    lock_both(origin, docket)
    entry.refresh_from_db()
    if why := why_fixed(entry):
        raise Refused(f"This entry cannot be moved. {why}.")
    documents = list(entry.documents.select_for_update())
    is_sealed = any(each.sealed for each in documents)
    require_destination(docket, origin.commission, is_sealed=is_sealed, share_sealed=share_sealed)
    if entry.kind in set(kinds_for(origin, on_paper=True)) - set(kinds_for(docket, on_paper=True)):
        words = f"{docket} does not accept this type of filing. Correct the entry's type first."
        raise Refused(words, field="docket")

    moved = _enter_again(entry, docket, reason, by)
    _leave_notice(entry, moved, reason, by)
    for document in documents:
        _move_document(document, moved, by)
    _move_examinations(entry, moved, by)
    withdraw_effect(entry, by=by)
    leave_service_list(entry, entry.kind, by=by)
    if sent:
        sent.docket, sent.entry, sent.responds_to = docket, moved, moved.responds_to
        sent.save(update_fields=["docket", "entry", "responds_to"])
        group_comment(sent)
    give_effect(moved, by=by)
    refresh_docket(origin)
    refresh_docket(docket)
    served = entry.deliveries.filter(state__in=(Delivery.State.SENT, Delivery.State.SENDING))
    for address in {sent.email if sent else "", *served.values_list("email", flat=True)} - {""}:
        queue_mail(address, "dockets/mail/moved.txt", {"entry": entry, "reason": reason})
    return moved


def _enter_again(entry: Entry, docket: Docket, reason: str, by: User) -> Entry:
    answered = entry.responds_to.moved_to if entry.responds_to else None
    moved = add_entry(
        docket,
        kind=entry.kind,
        title=entry.title,
        filed_by=entry.filed_by,
        by=entry.entered_by,
        received_at=entry.received_at,
        filed_on=entry.filed_on,
        utility=entry.utility,
        responds_to=answered if answered and answered.docket == docket else None,
    )
    for notice in entry.withholdings.values("places", "reason", "made_on", "originals"):
        moved.withholdings.create(**notice)
    summary = f"Moved entry {entry.number} of {entry.docket} here, as entry {moved.number}"
    record(docket, by, "entry.moved_in", summary, reason=reason)
    return moved


def _leave_notice(entry: Entry, moved: Entry, reason: str, by: User) -> None:
    origin = entry.docket
    entry.changes.create(reason=reason, made_on=origin.commission.today())
    entry.struck, entry.moved_to = True, moved
    entry.save(update_fields=["struck", "moved_to"])
    entry.touch()
    index_entry(entry)
    summary = f"Moved entry {entry.number} to {moved.docket}, as entry {moved.number}"
    record(origin, by, "entry.moved", summary, reason=reason, **entry_facts(entry))
    if entry.number == 1 and hasattr(entry, "submission") and not entry.submission.docket:
        set_standing(origin, f"The filing that opened this docket was moved to {moved.docket}.")


def _move_document(document: Document, moved: Entry, by: User) -> None:
    """Move a document and stamp it again. The log keeps the earlier copy's checksum."""
    origin, stamped = document.entry.docket, document.stamped_id
    summary = f"Moved document {document.number} of entry {document.entry.number}"
    left = document_facts(document) | {"moved_to": moved.docket.number, "stamped": stamped or ""}
    record(origin, by, "document.moved", summary, **left)
    if was_printed := is_cover(document):
        document.filename = plain_filename(cover_name(moved))
    is_stamped = bool(stamped) or (hasattr(document.entry, "submission") and not was_printed)
    document.entry, document.stamped = moved, None
    document.save(update_fields=["entry", "stamped", "filename"])
    summary = f"Attached document {document.number} to entry {moved.number}"
    record(moved.docket, by, "document.attached", summary, **document_facts(document))
    process(document, stamp=is_stamped, is_news=True)


def _move_examinations(entry: Entry, moved: Entry, by: User) -> None:
    for examined in entry.examined_files.all():
        examined.entry = moved
        examined.save(update_fields=["entry"])
    if (held := flagged_entries(entry.docket).get(entry.number)) is not None:
        summary = f"Transferred the review of the files of entry {entry.number}"
        record(entry.docket, by, FILES_REVIEWED, summary, entry=entry.number)
        alert_clerk(moved, held=held)
