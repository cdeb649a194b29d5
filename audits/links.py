"""What an audit adds to its docket's page."""

from accounts.roles import AUDIT_STAFF, Viewer, holds
from audits.models import Audit
from dockets.hooks import Link
from dockets.models import Docket


def may_open(audit: Audit, viewer: Viewer) -> bool:
    """Staff follow an audit from before its first run. Others need a run that they may see."""
    is_staff = holds(viewer, audit.docket.commission, *AUDIT_STAFF)
    return is_staff or audit.runs.visible_to(viewer).exists()


def audit_links(docket: Docket, viewer: Viewer) -> list[Link]:
    audit = Audit.objects.filter(docket=docket).first()
    if audit and may_open(audit, viewer):
        return [Link("Audit findings and workpaper", audit.get_absolute_url())]
    return []
