"""An entry's documents, and who may read those that are sealed."""

from functools import lru_cache
from typing import Self
from urllib.parse import urlencode

from django.db import models
from django.db.models import Exists, ExpressionWrapper, Q

from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, Viewer, commissions_of, utilities_of
from common import clock
from common.documents.kinds import has_pages
from common.pdf.rendering import PDF
from common.record.models import Permanent, PermanentQuerySet, StoredFile
from dockets.models.officers import dockets_before
from dockets.models.record import Docket, Entry

SEALED_READERS = (*AUDIT_STAFF, Role.CLERK, Role.COMMISSIONER)


class DocumentQuerySet(PermanentQuerySet["Document"]):
    def visible_to(self, viewer: Viewer) -> Self:
        return self.filter(_readable_by(viewer))

    def sealed_against(self, viewer: Viewer) -> Self:
        """Select the sealed documents that the viewer may not open."""
        return self.filter(sealed=True).exclude(_readable_by(viewer))

    def marked_for(self, viewer: Viewer) -> Self:
        """Annotate every document with `readable`, for lists that also show sealed ones."""
        readable = ExpressionWrapper(_readable_by(viewer), models.BooleanField())
        return self.annotate(readable=readable).select_related("file")


def _readable_by(viewer: Viewer) -> Q:
    if not viewer.is_authenticated:
        return Q(sealed=False)
    return (
        Q(sealed=False)
        | Q(entry__docket__commission__in=commissions_of(viewer, *SEALED_READERS))
        | Q(entry__docket__in=dockets_before(viewer))
        | Q(entry__utility__in=utilities_of(viewer))
        | Q(entry__utility=None, entry__in=_filed_in_person(viewer))
        | Q(entry__docket__in=Admission.objects.filter(user=viewer).values("docket"))
    )


def _filed_in_person(user: User) -> models.QuerySet[Entry]:
    """Select the entries that a user filed personally, and not as an official or from paper."""
    own = Q(submission__on_paper=False) | Q(kind=Entry.Kind.PROTEST, submission=None)
    return Entry.objects.filter(own, entered_by=user)


def source_is_sealed(viewer: Viewer, *conditions: Q, **source: object) -> Exists:
    """Test whether any document from which a row derives is sealed against the viewer.

    This is the one rule for whatever repeats a document's words or figures. The arguments select
    the documents, as in `source_is_sealed(viewer, entry=OuterRef("entry"))`.
    """
    return Exists(Document.objects.filter(*conditions, **source).sealed_against(viewer))


class Document(Permanent):
    """A file attached to an entry."""

    class Text(models.TextChoices):
        WAITING = "waiting", "Text is being processed"
        SEARCHABLE = "searchable", "Searchable"
        PARTLY = "partly", "Searchable in part"
        NONE = "none", "Not searchable"

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="documents")
    number = models.PositiveSmallIntegerField()
    title = models.TextField()
    filename = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)
    # The original, byte for byte.
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    stamped = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    sealed = models.BooleanField(default=False)
    # The sealed document of which this is the public version.
    redacts = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    text = models.CharField(max_length=10, choices=Text, default=Text.WAITING)
    # Sentences that say which parts of it were not read, and why.
    unread = models.TextField(blank=True, db_default="", default="")

    # Its `entry` changes only when the clerk moves the filing to another docket.
    may_change = frozenset({"entry", "stamped", "sealed", "text", "unread", "title", "filename"})
    objects = DocumentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["entry_id", "number"]
        constraints = [models.UniqueConstraint(fields=["entry", "number"], name="one_document")]

    def get_absolute_url(self) -> str:
        return self.entry.url("document", self.number, self.filename)

    def get_reader_url(self, page: int | None = None, query: str = "") -> str:
        """Return the document's address in the reader, with a query's words marked."""
        return self.url("read-document") + reader_query(page, query)

    def url(self, name: str, *args: object) -> str:
        return self.entry.url(name, self.number, *args)

    @property
    def is_pdf(self) -> bool:
        return self.media_type == PDF

    @property
    def opens_in_reader(self) -> bool:
        is_paged = has_pages(self.media_type)
        is_read = self.text != self.Text.WAITING and (is_paged or self.text != self.Text.NONE)
        return is_read and not self.sealed and not self.entry.struck

    @property
    def format(self) -> str:
        _, dot, suffix = self.filename.rpartition(".")
        return "PDF" if self.is_pdf else suffix.upper() if dot else "file"


class Admission(models.Model):
    """A person authorized under a protective order to open a docket's sealed documents."""

    docket = models.ForeignKey(Docket, models.PROTECT, related_name="admissions")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    order = models.ForeignKey(Entry, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["docket", "user"], name="one_admission")]


class Reading(Permanent):
    """One access to a sealed document, as shown in the access log."""

    document = models.ForeignKey(Document, models.PROTECT, related_name="readings")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)


@lru_cache(maxsize=256)
def reader_query(page: int | None, query: str) -> str:
    """Build the reader's query string. It is cached, since the hits of one search share few."""
    asked = urlencode({name: value for name, value in (("page", page), ("q", query)) if value})
    return f"?{asked}" if asked else ""
