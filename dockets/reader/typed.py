"""The typed text of a filing, which the reader shows in place of the PDF made from it."""

from common.documents.cleaning import cleaned
from common.documents.personal_numbers import without_numbers
from dockets.filing.review import is_cover
from dockets.models import Document


def typed_text_of(document: Document) -> str:
    """Return the words from which a public document was printed, if it was printed from any."""
    if document.sealed or document.entry.struck or not is_cover(document):
        return ""
    # The clerk's redacted copy of the PDF may have been uploaded under the same name.
    if document.stamped_id or hasattr(document, "examined"):
        return ""
    return without_numbers(cleaned(document.entry.submission.text))
