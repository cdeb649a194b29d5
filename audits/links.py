"""What an audit adds to its docket's page."""

from accounts.roles import AUDIT_STAFF, Viewer, files_for, holds
from audits.models import Audit
from dockets.hooks import Link
from dockets.models import Docket


def may_open(audit: Audit, viewer: Viewer) -> bool:
    """Staff follow an audit from before its first run. Others need a run that they may see."""
    is_staff = holds(viewer, audit.docket.commission, *AUDIT_STAFF)
    return is_staff or audit.runs.visible_to(viewer).exists()


def is_party(audit: Audit, viewer: Viewer) -> bool:
    is_staff = holds(viewer, audit.docket.commission, *AUDIT_STAFF)
    return is_staff or files_for(viewer, audit.filing.upload.utility)


def audit_links(docket: Docket, viewer: Viewer) -> list[Link]:
    links = []
    if audit := Audit.objects.filter(docket=docket).first():
        if may_open(audit, viewer):
            links.append(Link("Audit findings and workpaper", audit.get_absolute_url()))
        if audit.data_requests.exists() and is_party(audit, viewer):
            links.append(Link("Data requests", docket.url("data-requests")))
    return links
