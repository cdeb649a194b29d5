"""A template filter that finds an entry's thread among those of its page."""

from django import template

from dockets.models import Entry
from dockets.responses import Thread, Threads

register = template.Library()


@register.filter
def thread_of(threads: Threads, entry: Entry) -> Thread | None:
    return threads.by_entry.get(entry.pk)
