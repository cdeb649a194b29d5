"""Withholding words that are already in the record."""

from collections import defaultdict
from collections.abc import Sequence

from django.db import transaction

from accounts.models import Role, User
from accounts.roles import require
from common.documents.kinds import Unusable
from common.documents.text import Extract, extract_text
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.record.masking import Mask
from dockets import hooks
from dockets.entries import lock
from dockets.filing.review import is_cover, print_cover
from dockets.models import Document, Entry
from dockets.processing import read_text
from dockets.sealing import seal
from dockets.search.index import index_docket, index_entry, unindex_document
from dockets.withholding import notices
from dockets.withholding.plan import Plan
from dockets.withholding.suspects import search_suspect_documents


def withhold_words(
    entry: Entry, *, passages: Sequence[str] = (), whole_text: bool = False, reason: str, by: User
) -> None:
    """Replace passages with a marker throughout an entry's docket, for a public reason.

    `whole_text` withholds all that was typed in the entry. A stored file never changes, so one that
    contains the words is sealed, and a typed filing is printed again without them.
    """
    docket = entry.docket
    require(by, docket.commission, Role.CLERK)
    notices.require_reason(reason, Mask(passages))
    read = search_suspect_documents(docket, passages)
    with transaction.atomic():
        notices.withhold_from_receipts(docket.commission, Mask(passages), by)
        lock(docket)
        _carry_out(Plan(entry, passages, whole_text, read), reason, by)


def _carry_out(plan: Plan, reason: str, by: User) -> None:
    entry, docket = plan.entry, plan.entry.docket
    originals: defaultdict[Entry, list[tuple[str, str]]] = defaultdict(list)
    for document in plan.documents:
        originals[document.entry].append((f"document {document.number}", ""))
        _seal(document, plan.mask, reason, by)
    # Sealing can restate where the docket stands, so the places are found again.
    for place, text in plan.find_changes():
        originals[place.entry or entry].append((place.name, place.text))
        place.write(text)
        if isinstance(place.row, Document):
            _index_again(place.row)
    for recipient in plan.recipients:
        originals[entry].append(("the service list", ""))
        recipient.address_withheld = True
        recipient.save(update_fields=["address_withheld"])
    for changed, texts in originals.items():
        notices.give_notice(changed, texts, plan.mask, reason, by)
        index_entry(changed)
    index_docket(docket)
    for document in (*plan.unread, *plan.searched):
        seal_if_found.enqueue(document.pk, plan.mask.passages, reason, by.pk)
    hooks.words_withheld(docket, plan.mask, by)


@job(slow=True)
def seal_if_found(
    attempt: Attempt, document_id: int, passages: list[str], reason: str, clerk_id: int
) -> None:
    """Read all of a document's words, shown or not, and seal it if it contains the passages."""
    document = Document.objects.get(pk=document_id)
    try:
        extract = extract_text(document.file.read(), document.media_type)
    except Unusable:
        extract = Extract()
    with attempt.finishing():
        if Mask(passages).finds(extract.all_words):
            lock(document.entry.docket)
            _seal(document, Mask(passages), reason, User.objects.get(pk=clerk_id))


def _seal(document: Document, mask: Mask, reason: str, by: User) -> None:
    if Document.objects.get(pk=document.pk).sealed:
        return
    seal(document, reason=reason, by=by)
    if is_cover(document):
        print_cover.enqueue(str(document.entry.submission.pk), document.pk)
    hooks.sealed_for_words(document, mask)


def _index_again(document: Document) -> None:
    """Index a renamed document again, since the index has its name beside its text."""
    unindex_document(document)
    if not document.sealed:
        read_text.enqueue(document.pk, False)
