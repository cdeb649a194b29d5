"""Atom feeds of entries and of searches."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, time

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import escape

from common import clock
from dockets.models import Entry
from dockets.search.finding import Hit

ITEMS = 50


@dataclass(frozen=True)
class Item:
    title: str
    path: str
    summary_html: str
    at: datetime

    @classmethod
    def of_entry(cls, entry: Entry) -> "Item":
        title = f"{entry.docket.number}: {f'[{entry.mark}] ' * entry.struck}{entry.title}"
        summary = escape(f"Filed by {entry.filed_by}. {entry.docket.caption}")
        return cls(title, entry.get_absolute_url(), summary, entry.received_at)

    @classmethod
    def of_hit(cls, hit: Hit) -> "Item":
        passage = hit.passage
        if passage.entry:
            item = cls.of_entry(passage.entry)
            return cls(item.title, item.path, hit.snippet, item.at)
        noon = clock.instant_at(passage.day, time(12), passage.commission.profile.days.time_zone)
        return cls(hit.title, hit.url, hit.snippet, noon)


def atom_response(
    request: HttpRequest, title: str, path: str, items: Iterable[Item]
) -> HttpResponse:
    site = settings.SITE_URL
    feed = Atom1Feed(
        _legal(title),
        site + path,
        "",
        feed_url=site + request.get_full_path(),
        author_name="Trueup",
    )
    for item in items:
        link = site + item.path
        feed.add_item(
            _legal(item.title), link, _legal(item.summary_html), unique_id=link, updateddate=item.at
        )
    return HttpResponse(feed.writeString("utf-8"), content_type=feed.content_type)


def _legal(text: str) -> str:
    """Replace control characters, which XML cannot represent."""
    return "".join(c if c >= " " and c not in "\ufffe\uffff" else " " for c in text)
