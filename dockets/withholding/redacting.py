"""Redacting a filing as it is accepted, so that the words are never public."""

from collections.abc import Sequence

from accounts.models import User
from common.record.masking import Mask
from dockets.models import Entry, Submission
from dockets.withholding import notices
from dockets.withholding.places import Place, places_typed_in


class Redaction:
    """The clerk's removal of passages from a filing's typed text and file names."""

    def __init__(self, submission: Submission, passages: Sequence[str], reason: str) -> None:
        self.submission, self.mask, self.reason = submission, Mask(passages), reason
        files = (Place("a file's name", each, "filename") for each in submission.files.all())
        self._places = [
            each for each in (*places_typed_in(submission), *files) if self.mask.finds(each.text)
        ]
        self._originals = [(each.name, each.text) for each in self._places]
        notices.require_found(passages, [each.text for each in self._places], "the typed text")
        notices.require_reason(reason, self.mask)

    def apply(self, by: User) -> None:
        """Replace the passages in the filing, and hide them in the commission's log."""
        for place in self._places:
            place.write(place.masked(self.mask))
        notices.withhold_from_receipts(self.submission.commission, self.mask, by)

    def give_notice(self, entry: Entry, by: User) -> None:
        """Note the redaction publicly on the accepted entry."""
        notices.give_notice(entry, self._originals, self.mask, self.reason, by)
