"""The API's resources for audits, runs and findings: their addresses and their visibility."""

from django.db.models import Q, QuerySet

from accounts.roles import AUDIT_STAFF, Viewer, commissions_of
from audits.models import Audit, Drop, Finding, HandWork, Precheck, Recalculation
from dockets.api.resources import DOCKET
from dockets.discovery.api import REQUEST as REQUEST
from filings.aca.api.shapes import LEDGER
from filings.aca.models import LedgerUpload

SECTION, STAFF_SECTION = "Audits and findings", "Auditing"


def _as_staff(viewer: Viewer, prefix: str = "") -> Q:
    return Q((f"{prefix}docket__commission__in", commissions_of(viewer, *AUDIT_STAFF)))


def _audits(viewer: Viewer) -> QuerySet[Audit]:
    seen = Q(pk__in=Recalculation.objects.visible_to(viewer).values("audit"))
    audits = Audit.objects.filter(seen | _as_staff(viewer)).select_related("filing__upload")
    related = ("docket__commission", "docket__utility", "report__entry__docket__commission")
    return audits.defer("filing__upload__as_read").prefetch_related(*related)


def _runs(viewer: Viewer) -> QuerySet[Recalculation]:
    runs = Recalculation.objects.visible_to(viewer).defer("packed_inputs")
    return runs.prefetch_related("audit__docket__commission")


def _drafts(viewer: Viewer) -> QuerySet[Audit]:
    return Audit.objects.filter(_as_staff(viewer))


def _checks(viewer: Viewer) -> QuerySet[Precheck]:
    return Precheck.objects.filter(upload__in=LedgerUpload.objects.visible_to(viewer))


AUDIT = DOCKET.child("audit/", _audits, "docket", section=SECTION)
RUN = AUDIT.child("runs/<int:run_number>/", _runs, "audit", "number")
DRAFT = DOCKET.child("audit/draft/", _drafts, "docket", section=STAFF_SECTION, private=True)
FINDING = DRAFT.child(
    "findings/<int:finding_id>/",
    lambda viewer: Finding.objects.filter(_as_staff(viewer, "audit__")),
    "audit",
    "pk",
)
HAND_WORK = DRAFT.child(
    "work/<int:work_id>/",
    lambda viewer: HandWork.objects.filter(_as_staff(viewer, "audit__"), is_removed=False),
    "audit",
    "pk",
)
DROP = FINDING.child(
    "dropped/<int:drop_id>/",
    lambda viewer: Drop.objects.filter(_as_staff(viewer, "finding__audit__")),
    "finding",
    "pk",
)
CHECK = LEDGER.child("check/", _checks, "upload")
