"""The reader, and the pictures of its pages. Both serve only what is kept of public documents."""

import re
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.views.decorators.cache import cache_control

from accounts.access import public
from accounts.models import Commission
from common.documents.kinds import has_pages
from common.documents.pictures import MEDIA_TYPE
from dockets.corrections.addresses import follows_a_move
from dockets.models import Document, DocumentPage
from dockets.reader.markup import Markup
from dockets.reader.matches import Matches
from dockets.reader.pictures import key_of, picture_for
from dockets.reader.typed import typed_text_of
from dockets.views.record import find_entry

_LONGEST_QUERY = 300
_MOST_PAGES_LISTED = 60

# A browser or a proxy must ask again each time, since the document may have been sealed.
_asked_afresh = cache_control(private=True, no_cache=True)


@public
@_asked_afresh
@follows_a_move
def read_document(
    request: HttpRequest, commission: Commission, number: str, entry: int, document: int
) -> HttpResponse:
    """Show the requested page, or else the first page that matches the query."""
    documents = find_entry(commission, number, entry).documents.visible_to(request.user)
    found = get_object_or_404(documents, number=document)
    wanted = _number_asked(request, "page")
    query = " ".join(request.GET.get("q", "").replace("\0", " ").split())[:_LONGEST_QUERY]
    matches, docket = Matches(found, query), found.entry.docket
    context = {"docket": docket, "entry": found.entry, "document": found, "query": query}
    if typed := typed_text_of(found):
        markup = Markup(typed, docket, matches.spans_in(typed))
        return render(request, "dockets/reader/typed.html", context | {"markup": markup})

    if found.sealed or found.entry.struck or not (count := found.pages.count()):
        if found.is_pdf and not found.entry.struck:
            return redirect(found.get_absolute_url() + (f"#page={wanted}" if wanted else ""))
        return redirect(found.entry)
    shown = min(wanted or next(iter(matches.by_page), 1), count)
    page = get_object_or_404(found.pages, number=shown)
    markup = Markup(page.text, docket, matches.spans_in(page.text), _number_asked(request, "match"))
    is_paged = has_pages(found.media_type)
    picture = picture_for(page)
    boxes = matches.boxes_among([*picture.words, *page.words]) if picture else []
    context |= _turning(found, shown, count, query, matches.by_page)
    context |= _stepping(found, shown, markup.current, query, matches.by_page)
    context |= {
        "page": page,
        "unit": "page" if is_paged else "part",
        "is_paged": is_paged,
        "is_past_the_end": wanted > count,
        "markup": markup,
        "paragraphs": markup.paragraphs(reflow=is_paged),
        "picture": picture,
        "picture_url": found.url("page-picture", shown),
        "boxes": boxes,
        # A picture may lack some of the text's matches, such as those in a form's fields.
        "current_box": markup.current if len(boxes) == len(markup.marks) else None,
        "address": request.build_absolute_uri(found.get_reader_url(shown)),
    }
    return render(request, "dockets/reader/page.html", context)


@public
@_asked_afresh
@follows_a_move
def page_picture(
    request: HttpRequest, commission: Commission, number: str, entry: int, document: int, page: int
) -> HttpResponse:
    found = get_object_or_404(
        DocumentPage.objects.select_related("document__file").defer("text", "words"),
        document__entry=find_entry(commission, number, entry),
        document__entry__struck=False,
        document__number=document,
        document__sealed=False,
        number=page,
        origin__isnull=False,
    )
    tag = f'"{key_of(found.document.file_id, found.origin)}"'
    if unchanged := get_conditional_response(request, etag=tag):
        return unchanged
    if not (picture := picture_for(found)):
        raise Http404
    return HttpResponse(picture.image, content_type=MEDIA_TYPE, headers={"ETag": tag})


def _number_asked(request: HttpRequest, name: str) -> int:
    asked = request.GET.get(name, "").strip()
    return int(asked) if re.fullmatch(r"[0-9]{1,9}", asked) else 0


def _turning(
    document: Document, shown: int, count: int, query: str, matches: dict[int, int]
) -> dict[str, Any]:
    """Build the links to other pages, each as its number and its address."""

    def link(page: int | None) -> dict[str, Any] | None:
        if not page or page > count:
            return None
        return {"number": page, "url": f"{document.get_reader_url(page, query)}#reader"}

    nearest = sorted(matches, key=lambda page: abs(page - shown))[:_MOST_PAGES_LISTED]
    return {
        "count": count,
        "previous": link(shown - 1),
        "next": link(shown + 1),
        "match_pages": len(matches),
        "matching": [link(page) for page in sorted(nearest)],
    }


def _stepping(
    document: Document, shown: int, current: int, query: str, matches: dict[int, int]
) -> dict[str, Any]:
    """Build the links to the matches on either side of the page's `current` one."""

    def link(page: int, match: int) -> dict[str, Any] | None:
        url = f"{document.get_reader_url(page, query)}&match={match}#match"
        return {"page": page if page != shown else None, "url": url} if page else None

    earlier = max((page for page in matches if page < shown), default=0)
    later = min((page for page in matches if page > shown), default=0)
    previous = (shown, current - 1) if current > 1 else (earlier, matches.get(earlier, 0))
    following = (shown, current + 1) if current < matches.get(shown, 0) else (later, 1)
    return {
        "previous_match": link(*previous),
        "next_match": link(*following),
        "match_number": current + sum(count for page, count in matches.items() if page < shown),
        "match_count": sum(matches.values()),
    }
