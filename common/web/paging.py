"""Long lists, a page at a time."""

import re
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page:
    return Paginator(items, size).get_page(request.GET.get("page"))


class Slice(list):
    """A page of a list too long to count. It knows only whether another page follows."""

    def __init__(self, items: list[Any], number: int, size: int) -> None:
        super().__init__(items[:size])
        self.number, self.has_next, self.has_previous = number, len(items) > size, number > 1
        self.has_other_pages = self.has_next or self.has_previous
        self.next_page_number, self.previous_page_number = number + 1, number - 1


def slice_of(request: HttpRequest, items: Any, size: int = 50) -> Slice:
    asked = request.GET.get("page", "")
    number = max(int(asked), 1) if re.fullmatch(r"[0-9]{1,6}", asked) else 1
    return Slice(list(items[(number - 1) * size : number * size + 1]), number, size)
