"""Working out what a withholding would change, so that the clerk can see it first."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from common.documents.cleaning import both_ways
from common.record.masking import WITHHELD, Mask
from common.refusals import Refused
from dockets import hooks
from dockets.filing.review import is_cover
from dockets.models import Contact, Delivery, Docket, Document, Entry, Submission
from dockets.search.index import indexed_text
from dockets.withholding.notices import require_found
from dockets.withholding.places import TEXT, Place, places_in, recipients_in
from dockets.withholding.suspects import Searched


class Plan:
    """The places and the public documents of an entry's docket that contain the passages."""

    def __init__(
        self, entry: Entry, passages: Sequence[str], whole_text: bool, read: Mapping[int, Searched]
    ) -> None:
        """Find what would change. `read` comes from `search_suspect_documents`."""
        if not (passages or whole_text):
            raise Refused("Enter the words to redact.", field="passages")
        self.entry, self.mask, self._whole_text = entry, Mask(passages), whole_text
        docket = entry.docket
        self.changes = self.find_changes()
        if whole_text and not any(self._is_own_text(place) for place, _ in self.changes):
            raise Refused("This entry has no typed text to redact.", field="whole_text")
        self.recipients = self._recipients()
        # The documents to seal, and those whose text is not at hand and has yet to be read.
        self.documents: list[Document] = []
        self.unread: list[Document] = []
        # The others, which may yet hold the words among their properties.
        self.searched: list[Document] = []

        texts = [place.text for place, _ in self.changes] + list(map(_said_of, self.recipients))
        public = Document.objects.filter(entry__docket=docket, sealed=False)
        for document in public.select_related("entry__docket__commission", "entry__submission"):
            indexed, searched = indexed_text(document), read.get(document.pk, Searched([], False))
            words = [*map(both_ways, indexed), *searched.found]
            texts += (holding := list(filter(self.mask.finds, words)))
            if holding or self._is_outdated(document):
                self.documents.append(document)
            elif not passages or searched.is_whole:
                continue
            elif not indexed:
                self.unread.append(document)
            elif not is_cover(document):
                self.searched.append(document)
        require_found(passages, texts, f"docket {docket.number}")

    def find_changes(self) -> list[tuple[Place, str]]:
        """Return each place that is to change, with its text as it will be."""
        docket = self.entry.docket
        docket.refresh_from_db()
        places = _all_places(docket)
        return [(place, text) for place in places if (text := self._after(place)) != place.text]

    @property
    def preview(self) -> list[tuple[Entry | None, str, str]]:
        """Each changed text once, with its entry and the name of its place."""
        return list(dict.fromkeys((place.entry, place.name, text) for place, text in self.changes))

    def _after(self, place: Place) -> str:
        if self._whole_text and self._is_own_text(place) and place.text:
            return WITHHELD
        return place.masked(self.mask)

    def _is_own_text(self, place: Place) -> bool:
        return place.name == TEXT and place.entry == self.entry

    def _is_outdated(self, document: Document) -> bool:
        """Tell whether a PDF was generated from text that is about to change."""
        if not is_cover(document):
            return not hasattr(document.entry, "submission") and any(
                place.name == TEXT and place.entry == document.entry for place, _ in self.changes
            )
        return any(
            place.field == "caption"
            or (place.entry == document.entry and isinstance(place.row, Entry | Submission))
            for place, _ in self.changes
        )

    def _recipients(self) -> list[Contact | Delivery]:
        """Find the recipients whose address is hidden, since it would reveal a withheld name."""
        return [
            each
            for each in recipients_in(self.entry.docket)
            if not each.address_withheld and self.mask.finds(_said_of(each))
        ]


def typed_text(entry: Entry) -> str:
    """Return the words that were typed as an entry's paper, if any were."""
    typed = (p.text for p in _all_places(entry.docket) if p.name == TEXT and p.entry == entry)
    return next(typed, "")


def _all_places(docket: Docket) -> Iterator[Place]:
    return chain(places_in(docket), *hooks.places_of_words(docket))


def _said_of(recipient: Contact | Delivery) -> str:
    return f"{recipient.name}\n{recipient.email}\n{recipient.address}"
