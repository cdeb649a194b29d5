"""A result as it is shown: its title, its address, its page and its snippet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString

from accounts.models import Commission
from accounts.profile.filings import RESERVED
from common.web.addresses import address
from dockets.models import Entry
from dockets.models.documents import reader_query
from dockets.search.models import DOCKET, Passage
from dockets.search.query import Choices, Query
from dockets.search.snippets import excerpt

KINDS = {DOCKET: "Docket", **dict(Entry.Kind.choices), "sheet": "Tariff sheet"}


@dataclass(frozen=True)
class Hit:
    passage: Passage
    snippet: SafeString
    # The page of the snippet, in a file that has pages.
    page_number: int | None = None
    # The query, if the file's own text matches it. The reader marks the matches.
    sought: str = ""

    @property
    def title(self) -> str:
        return self.passage.entry_title or self.passage.title

    @property
    def url(self) -> str:
        return (
            self._address("entry", self.passage.entry_number) if self.in_file else self.passage.url
        )

    @property
    def docket_url(self) -> str | None:
        return self._address("docket") if self.passage.docket_id else None

    @property
    def reader_url(self) -> str | None:
        """The address that opens the file in the browser, at the match."""
        if not (passage := self.passage).document_id:
            return None
        reader = self._address("read-document", passage.entry_number, passage.document_number)
        return reader + reader_query(self.page_number, self.sought)

    @property
    def in_file(self) -> bool:
        return bool(self.passage.entry_id) and not self.passage.is_heading

    @property
    def kind(self) -> str:
        kind, profile = self.passage.kind, self.passage.commission.profile
        return kind_name(kind) if kind in RESERVED else profile.filing_name(kind)

    def _address(self, name: str, *numbers: int | None) -> str:
        return address(name, self.passage.commission.slug, self.passage.docket_number, *numbers)


def kinds_of(commissions: Sequence[Commission]) -> dict[str, str]:
    """Name each kind of result. Of two names for one filing type, the first is used."""
    own = (each for one in reversed(commissions) for each in one.profile.own_filing_types)
    return {**KINDS, **{each.key: each.name for each in own}}


def kind_name(kind: str) -> str:
    return str(KINDS.get(kind, kind.capitalize()))


def hit_of(passage: Passage, typed: str, query: Query, rarities: Mapping[Choices, float]) -> Hit:
    """Choose the words of a passage, or else of its entry's title, that best match."""
    html, offset = excerpt(passage.text, passage.terms, query, passage.strides, rarities)
    page = passage.page and passage.page + passage.text.count("\f", 0, offset or 0)
    if offset is not None:
        return Hit(passage, html, page, typed)
    if (
        passage.entry_title
        and (titled := excerpt(passage.entry_title, "", query)).offset is not None
    ):
        html = titled.html
    return Hit(passage, html, page)
