"""Searching the files whose hidden or blanked words are missing from the search index."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.cache import cache
from django.utils.crypto import salted_hmac

from common.documents.personal_numbers import BLANKED
from common.documents.text import extract_text
from common.record.masking import Mask
from dockets.examination.reports import SECONDS_WHILE_WAITING
from dockets.models import Docket, Document
from dockets.search.index import indexed_text

# Long enough for the clerk to check the changes and confirm them.
_REMEMBERED_SECONDS = 3600


@dataclass(frozen=True)
class Searched:
    # The passages that the file holds, shown or not.
    found: list[str]
    # False if some of it, such as a scan, has yet to be read.
    is_whole: bool


def search_suspect_documents(docket: Docket, passages: Sequence[str]) -> dict[int, Searched]:
    """Look for the passages in each suspect public document. Call it outside a transaction."""
    public = Document.objects.filter(entry__docket=docket, sealed=False)
    documents = public.select_related("examined__examination", "file") if passages else ()
    return {each.pk: _search(each, passages) for each in documents if _is_suspect(each)}


def _is_suspect(document: Document) -> bool:
    has_concerns = hasattr(document, "examined") and document.examined.examination.found
    return bool(has_concerns) or any(BLANKED in text for text in indexed_text(document))


def _search(document: Document, passages: Sequence[str]) -> Searched:
    """Search one file. The result, but not the words, is cached from the preview to the act."""
    asked = json.dumps([document.file_id, *passages])
    key = f"withholding:{salted_hmac(__name__, asked, algorithm='sha256').hexdigest()}"
    if not (answer := cache.get(key)):
        data = document.file.read()
        extract = extract_text(data, document.media_type, seconds=SECONDS_WHILE_WAITING)
        answer = [Mask([each]).finds(extract.all_words) for each in passages], not extract.partial
        cache.set(key, answer, _REMEMBERED_SECONDS)
    held, is_whole = answer
    return Searched(
        [each for each, is_held in zip(passages, held, strict=True) if is_held], is_whole
    )
