"""Lists of the public record that pages and feeds share."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.models import Commission
from accounts.roles import Viewer
from dockets.models import Docket, Document, Entry

FEW_DOCKETS = 200


def in_commission(slug: str, docket: str = "docket") -> Q:
    """Build the condition for rows whose docket belongs to a commission.

    It tests each row as a list's index is walked. Given a join, SQLite would sort all the rows.
    For a small commission beside a large one that walk is long, so its dockets are named instead.
    """
    dockets = Docket.objects.filter(commission__slug=slug)
    if len(some := dockets.order_by().values_list("pk", flat=True)[:FEW_DOCKETS]) < FEW_DOCKETS:
        return Q((f"{docket}__in", list(some)))
    return Q(Exists(dockets.filter(pk=OuterRef(docket))))


def latest_entries(commission: Commission, kind: str = "") -> QuerySet[Entry]:
    """List a commission's entries of one type, or all but comments, most recent first."""
    entries = Entry.objects.filter(in_commission(commission.slug))
    if commission.profile.filing_type(kind):
        entries = entries.filter(kind=kind)
    else:
        entries = entries.exclude(kind=Entry.Kind.COMMENT)
    related = ("docket__commission", "docket__utility")
    return entries.prefetch_related(*related).order_by("-filed_on", "-pk")


def without_comments(entries: QuerySet[Entry]) -> QuerySet[Entry]:
    """Leave out what the tab of comments lists. A stricken or moved comment keeps its notice."""
    return entries.exclude(kind=Entry.Kind.COMMENT, struck=False)


def with_documents(entries: list[Entry], viewer: Viewer) -> list[tuple[Entry, list[Document]]]:
    """Pair entries with their documents, in one query.

    `prefetch_related` would also build a queryset for each entry.
    """
    rows: dict[int, tuple[Entry, list[Document]]] = {entry.pk: (entry, []) for entry in entries}
    for document in Document.objects.marked_for(viewer).filter(entry__in=list(rows)):
        document.entry, documents = rows[document.entry_id]
        documents.append(document)
    return list(rows.values())
