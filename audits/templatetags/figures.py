"""Template tags that format an audit's figures and, on pages, link each to its trace."""

from django import template
from django.utils.html import format_html

from audits.balances import described
from audits.directions import a_balance, adjustment_of
from audits.summaries import in_prose
from common.web.filters import aligned
from ratemaking.notation import shown
from ratemaking.steps import Step

register = template.Library()
register.filter(in_prose)
register.filter(described)
register.filter(a_balance)
register.filter(adjustment_of)


@register.filter
def located(address: str) -> str:
    """Put `at` before a street address, and `in` before the name of a place."""
    return f"{'at' if any(map(str.isdigit, address)) else 'in'} {address}"


@register.simple_tag(takes_context=True)
def figure(context: template.Context, step: Step | None, symbol: str = "") -> str:
    """Format a figure, with its currency symbol if `symbol` is given, and link it to its trace."""
    if not step:
        return ""
    return linked(context, shown(step, symbol=bool(symbol)), step.key)


@register.simple_tag(takes_context=True)
def linked(context: template.Context, text: str, key: str) -> str:
    """Link text to a figure's trace if the context has a `run`. A PDF's context has none."""
    if not (key and (run := context.get("run"))):
        return aligned(text)
    return format_html('<a class="figure" href="{}{}/">{}</a>', run.figures_url, key, aligned(text))
