"""The record's API resources: their routes, and the rows that each viewer may see."""

from django.db.models import Prefetch, Q, QuerySet

from accounts.api.resources import Resource
from accounts.models import Role
from accounts.roles import Viewer, commissions_of
from dockets.models import (
    Admission,
    Contact,
    Deadline,
    Delivery,
    Docket,
    Document,
    Entry,
    Party,
    Representative,
    Submission,
    SubmittedFile,
)
from dockets.models.service import parties_of

RECORD, KEEPING, SERVICE, FILING = "Dockets", "Keeping the record", "Parties and service", "Filing"


# A row's parents are prefetched instead of joined. The query that finds a page then reads one
# table by one index, and a commission's long profile is fetched once.
def _dockets(viewer: Viewer) -> QuerySet[Docket]:
    return Docket.objects.prefetch_related("commission", "utility", "related", "caption_changes")


def _entries(viewer: Viewer) -> QuerySet[Entry]:
    documents = Prefetch("documents", Document.objects.marked_for(viewer))
    entries = Entry.objects.prefetch_related("docket__commission", "changes", "withholdings")
    entries = entries.prefetch_related("moved_to__docket__commission")
    return entries.prefetch_related(documents, "responds_to", "responses", "dispositions__entry")


def _documents(viewer: Viewer) -> QuerySet[Document]:
    return Document.objects.visible_to(viewer).prefetch_related("file", "entry__docket__commission")


def _deadlines(viewer: Viewer) -> QuerySet[Deadline]:
    return Deadline.objects.visible_to(viewer).prefetch_related("docket__commission")


def _parties(viewer: Viewer) -> QuerySet[Party]:
    return Party.objects.prefetch_related("docket__commission")


def _representatives(viewer: Viewer) -> QuerySet[Representative]:
    as_clerk = Q(party__docket__commission__in=commissions_of(viewer, Role.CLERK))
    kept = Representative.objects.filter(as_clerk | Q(party__in=parties_of(viewer)))
    return kept.select_related("user").prefetch_related("party__docket__commission")


def _admissions(viewer: Viewer) -> QuerySet[Admission]:
    kept = Admission.objects.filter(docket__commission__in=commissions_of(viewer, Role.CLERK))
    return kept.select_related("user", "order")


def _submissions(viewer: Viewer) -> QuerySet[Submission]:
    related = ("commission", "docket", "on_behalf_of", "entry__docket__commission", "files__file")
    return Submission.objects.visible_to(viewer).prefetch_related(*related, "responds_to")


DOCKET = Resource(
    RECORD,
    "dockets/<slug:commission_slug>/<docket:docket_number>/",
    _dockets,
    ("commission__slug", "number"),
)
ENTRY = DOCKET.child("entries/<int:entry_number>/", _entries, "docket", "number")
DOCUMENT = ENTRY.child("documents/<int:document_number>/", _documents, "entry", "number")
DEADLINE = DOCKET.child("deadlines/<int:deadline_id>/", _deadlines, "docket", "pk")
ADMISSION = DOCKET.child(
    "readers/<int:reader_id>/", _admissions, "docket", "pk", section=KEEPING, private=True
)

PARTY = DOCKET.child("parties/<int:party_id>/", _parties, "docket", "pk", section=SERVICE)
REPRESENTATIVE = PARTY.child(
    "representatives/<int:representative_id>/", _representatives, "party", "pk", private=True
)
DELIVERY = ENTRY.child(
    "copies/<int:copy_id>/", lambda viewer: Delivery.objects.all(), "entry", "pk", section=SERVICE
)
CONTACT = Resource(SERVICE, "contacts/<int:contact_id>/", lambda _: Contact.objects.all(), ("pk",))

SUBMISSION = Resource(FILING, "filings/<uuid:filing_id>/", _submissions, ("pk",), private=True)
SUBMITTED_FILE = SUBMISSION.child(
    "files/<int:file_id>/", lambda viewer: SubmittedFile.objects.all(), "submission", "pk"
)
