"""A template tag that shows a filing's typed text on its entry's page."""

from collections.abc import Iterable
from typing import Any

from django import template

from dockets.models import Document
from dockets.reader.markup import Markup
from dockets.reader.typed import typed_text_of

register = template.Library()


@register.inclusion_tag("dockets/reader/typed_words.html")
def typed_words(documents: Iterable[Document]) -> dict[str, Any]:
    """Show the words from which one of an entry's public documents was printed, if one was."""
    for document in documents:
        if text := typed_text_of(document):
            return {"markup": Markup(text, document.entry.docket), "entry": document.entry}
    return {}
