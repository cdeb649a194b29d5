"""The links and notices that an audit adds to its docket's page."""

from accounts.roles import AUDIT_STAFF, Viewer, files_for, holds
from audits.models import Audit, Reopening, Report
from common.wording import long_date
from dockets.hooks import Link, Sequel
from dockets.models import Docket


def may_open(audit: Audit, viewer: Viewer) -> bool:
    """Tell whether a viewer may open an audit: staff always, and others once a run is visible."""
    is_staff = holds(viewer, audit.docket.commission, *AUDIT_STAFF)
    return is_staff or audit.runs.visible_to(viewer).exists()


def is_party(audit: Audit, viewer: Viewer) -> bool:
    """Tell whether a viewer is on the audit staff or files for the audited utility."""
    is_staff = holds(viewer, audit.docket.commission, *AUDIT_STAFF)
    return is_staff or files_for(viewer, audit.filing.upload.utility)


def audit_links(docket: Docket, viewer: Viewer) -> list[Link]:
    audit = Audit.objects.filter(docket=docket).first()
    if audit and may_open(audit, viewer):
        return [Link("Audit findings and workpaper", audit.get_absolute_url())]
    return []


def withdrawn_reports(docket: Docket) -> list[Sequel]:
    """Say of each withdrawn report when it was withdrawn, and what has taken its place."""
    sequels = []
    for each in Reopening.objects.filter(entry__docket=docket).select_related("entry", "report"):
        sentence = f"Staff withdrew this report on {long_date(each.entry.filed_on)}."
        link = Link("Read the notice of withdrawal", each.entry.get_absolute_url())
        if revised := Report.objects.filter(current_for__docket=docket).first():
            sentence += f" The report of {long_date(revised.filed_on)} supersedes it."
            link = Link("Read the revised report", revised.entry.get_absolute_url())
        sequels.append(Sequel(each.report.entry_id, "Withdrawn", sentence, link))
    return sequels
