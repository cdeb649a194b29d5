"""Recording a document's citations, resolving them to links, and listing citing documents."""

from collections.abc import Iterable
from itertools import chain

from django.db.models import QuerySet

from accounts.models import Commission
from dockets import hooks
from dockets.citations.numbers import DOCKET, Cited, Finder, docket_cited, spellings
from dockets.models import Citation, Docket, Document, Entry

# A document with more than this is only a list of dockets.
MOST_CITATIONS = 2_000


def note_citations(document: Document, pages: Iterable[str]) -> None:
    """Note the numbers in the pages of a public document, which has no citations noted yet."""
    docket = document.entry.docket
    finder, first_pages = Finder(docket.commission, docket.utility_id), dict[Cited, int]()
    for number, text in enumerate(pages, start=1):
        for mention in finder.mentions_in(text):
            first_pages.setdefault(mention.cited, number)
    Citation.objects.bulk_create(
        Citation(
            document=document,
            page=page,
            commission=docket.commission,
            kind=cited.kind,
            key=cited.key,
            utility_id=cited.utility_id,
        )
        for cited, page in list(first_pages.items())[:MOST_CITATIONS]
    )


def links_to(commission: Commission, numbers: Iterable[Cited]) -> dict[Cited, hooks.Link]:
    """Return a link to each docket, order or letter that exists today."""
    written: dict[Citation.Kind, set[str]] = {}
    for cited in list(numbers)[:MOST_CITATIONS]:
        written.setdefault(cited.kind, set()).update(spellings(cited, commission))
    links = {
        docket_cited(each.number, commission): hooks.Link(str(each), each.get_absolute_url())
        for each in commission.dockets.filter(number__in=written.get(DOCKET, ()))
    }
    for others in hooks.numbered_pages(commission, written):
        links |= others
    return links


def number_of(subject: Docket | Entry) -> Cited | None:
    """Return the number by which a docket, or the order or letter in an entry, is cited."""
    if isinstance(subject, Docket):
        return docket_cited(subject.number, subject.commission)
    return next(chain.from_iterable(hooks.number_of_entry(subject)), None)


def citations_of(subject: Docket | Entry, cited: Cited) -> QuerySet[Citation]:
    """List the public documents that cite a thing, latest first. Its own are left out."""
    is_docket = isinstance(subject, Docket)
    docket = subject if isinstance(subject, Docket) else subject.docket
    citations = Citation.objects.filter(
        commission=docket.commission_id,
        kind=cited.kind,
        key=cited.key,
        utility=cited.utility_id,
        document__sealed=False,
        document__entry__struck=False,
    )
    own = {"document__entry__docket" if is_docket else "document__entry": subject}
    return (
        citations.exclude(**own)
        .select_related("document__entry__docket__commission")
        .order_by("-document__entry__filed_on", "-document_id")
    )
