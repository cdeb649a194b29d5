"""Lists of the public record that pages and feeds share."""

from django.db.models import QuerySet

from accounts.models import Commission
from dockets.models import Entry


def latest_entries(commission: Commission, kind: str = "") -> QuerySet[Entry]:
    entries = Entry.objects.filter(docket__commission=commission)
    if kind in Entry.Kind.values:
        entries = entries.filter(kind=kind)
    related = ("docket__commission", "docket__utility")
    return entries.select_related(*related).order_by("-filed_on", "-pk")
