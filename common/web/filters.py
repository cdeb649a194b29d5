"""Filters and tags for dates, lists, columns and navigation, built into every template."""

import re
from urllib.parse import urlencode, urljoin

from django import template
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from common import months, wording
from common.mail.folder import mail_stays_in_folder
from common.web.addresses import address

register = template.Library()
register.filter("day", lambda day: wording.long_date(day) if day else "")
register.filter("month", months.month_name)
register.filter("months", wording.listed_months)
register.filter("quarter", months.quarter_name)
register.filter("listed", wording.listed)
register.filter("counted", wording.counted)
register.filter("full_stop", wording.full_stop)
register.filter("with_article", wording.with_article)
register.simple_tag(address)
register.simple_tag(mail_stays_in_folder)

_TELEPHONE = re.compile(
    r"(?<![\w+-])((?:\+?1[ .-]?)?(?:\(\d{3}\) ?|\d{3}[ .-]?)\d{3}[ .-]?\d{4}|^711)(?![\w-])"
)


@register.filter
def dialable(text: str) -> str:
    """Link each North American telephone number in the text, so that a phone can dial it."""
    parts = _TELEPHONE.split(text)
    for n in range(1, len(parts), 2):
        digits = re.sub(r"\D", "", parts[n])
        number = digits if digits == "711" else f"+1{digits[-10:]}"
        parts[n] = format_html('<a class="nowrap" href="tel:{}">{}</a>', number, parts[n])
    return format_html("{}" * len(parts), *parts)


@register.filter
def aligned(figure: str) -> str:
    """In a column, a negative's closing parenthesis hangs out so that the digits line up."""
    return format_html('<span class="{}">{}</span>', "neg" if figure[-1:] == ")" else "pos", figure)


@register.simple_tag(takes_context=True)
def section(
    context: template.Context, title: str, name: str, *args: object, also: str = "", **query: str
) -> str:
    """An item of the navigation, marked when the page lies under it or `also` a sibling of it."""
    url = address(name, *args)
    places = (url, *(urljoin(url, f"../{sibling}/") for sibling in also.split()))
    current = mark_safe(' aria-current="true"' * context["request"].path.startswith(places))
    url += f"?{urlencode(query)}" if query else ""
    return format_html('<li><a href="{}"{}>{}</a></li>', url, current, title)


@register.simple_tag(takes_context=True)
def tab(context: template.Context, title: str, url: str, count: int | None = None) -> str:
    """One of a row of tabs, marked on its own page. A count follows its title."""
    current = mark_safe(' aria-current="page"' * (context["request"].path == url))
    badge = format_html(' <span class="count">{}</span>', f"{count:,}") if count else ""
    return format_html('<li><a href="{}"{}>{}{}</a></li>', url, current, title, badge)
