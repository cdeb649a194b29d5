"""Template tags that show the warnings about a filing's files."""

from collections.abc import Iterable
from typing import Any

from django import template

from accounts.models import Commission
from accounts.roles import Viewer
from dockets.examination.reports import reports_for, reports_on
from dockets.models import Entry

register = template.Library()


@register.inclusion_tag("dockets/examination/reports.html")
def found_in_files(rows: Iterable[Any], commission: Commission) -> dict[str, Any]:
    """Show the reports on a draft's files. The page must be closed to the public."""
    return {"reports": reports_on(rows, commission), "commission": commission}


@register.inclusion_tag("dockets/examination/reports.html")
def found_in_entry(entry: Entry | None, viewer: Viewer) -> dict[str, Any]:
    """Show the reports on an entry's files, if the viewer may see them."""
    if not entry:
        return {}
    return {"reports": reports_for(entry, viewer), "commission": entry.docket.commission}
