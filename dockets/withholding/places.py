"""The places in which a docket shows words outside its documents."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Model

from common.record.masking import Mask
from dockets.models import Contact, Delivery, Docket, Entry, Submission

# The name of an entry's typed text, from which its paper was printed.
TEXT = "the text"


@dataclass(frozen=True)
class Place:
    """One text field of one row."""

    # Completes "The clerk redacted text from".
    name: str
    row: Model
    field: str
    # None where it belongs to the docket as a whole.
    entry: Entry | None = None

    @property
    def text(self) -> str:
        return str(getattr(self.row, self.field))

    def masked(self, mask: Mask) -> str:
        """Return its text without the words, cut to fit, since the marker may be the longer."""
        longest = getattr(self.row._meta.get_field(self.field), "max_length", None)
        return mask.apply(self.text)[:longest]

    def write(self, text: str) -> None:
        setattr(self.row, self.field, text)
        self.row.save(update_fields=[self.field])


def places_in(docket: Docket) -> Iterator[Place]:
    """Yield every text field in which a docket may show withheld words."""
    yield Place("the docket's caption", docket, "caption")
    yield Place("the docket's status", docket, "standing")
    yield Place("the docket's status", docket, "closing")
    for change in docket.caption_changes.all():
        yield Place("an earlier caption", change, "previous_caption")
        yield Place("an earlier reason", change, "reason")
    for entry in docket.entries.prefetch_related("changes", "withholdings", "documents"):
        yield from _places_of_entry(entry)
    # A filing that was moved here left its description in the notice in its earlier docket.
    left = Entry.objects.filter(moved_to__docket=docket)
    while notices := list(left.exclude(docket=docket)):
        for entry in notices:
            yield from _places_of_entry(entry)
        left = Entry.objects.filter(moved_to__in=notices)
    for submission in Submission.objects.filter(entry__docket=docket).select_related("entry"):
        yield from places_typed_in(submission)
    for party in docket.parties.all():
        yield Place("the list of parties", party, "name")
        yield Place("the list of parties", party, "ruling")
    for deadline in docket.deadlines.all():
        yield Place("a deadline", deadline, "title")
    for recipient in recipients_in(docket):
        yield Place("the service list", recipient, "name")
        yield Place("the service list", recipient, "organization")


def places_typed_in(submission: Submission) -> Iterator[Place]:
    """Yield the fields that the filer typed: the title, the name and the text."""
    yield Place("the description", submission, "title", submission.entry)
    yield Place("the filer's name", submission, "filed_by", submission.entry)
    yield Place(TEXT, submission, "text", submission.entry)


def recipients_in(docket: Docket) -> list[Contact | Delivery]:
    return [*docket.contacts.all(), *Delivery.objects.filter(entry__docket=docket)]


def _places_of_entry(entry: Entry) -> Iterator[Place]:
    yield Place("the description", entry, "title", entry)
    yield Place("the filer's name", entry, "filed_by", entry)
    for change in entry.changes.all():
        yield Place("an earlier description", change, "previous_title", entry)
        yield Place("an earlier filer's name", change, "previous_filed_by", entry)
    for notice in (*entry.changes.all(), *entry.withholdings.all()):
        yield Place("an earlier reason", notice, "reason", entry)
    for document in entry.documents.all():
        yield Place(f"the name of document {document.number}", document, "title", entry)
        yield Place(f"the name of document {document.number}", document, "filename", entry)
