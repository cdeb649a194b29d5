"""The links that an ACA filing adds to its docket's page."""

from accounts.roles import AUDIT_STAFF, Viewer, files_for, holds
from common.wording import counted
from dockets.hooks import Link
from dockets.models import Docket
from filings.aca.amendments import is_open_to_amendment
from filings.aca.models import AcaFiling


def receipt_links(docket: Docket, viewer: Viewer) -> list[Link]:
    """List the viewer's links to receipts, amendments and the ledger's reading."""
    filings = AcaFiling.objects.filter(entry__docket=docket).order_by("pk")
    found = list(filings.select_related("entry__docket__commission", "upload__utility__commission"))
    amendments = found[1:]
    links = [Link(f"Changes in entry {a.entry.number}", a.changes_url) for a in amendments]
    if found and holds(viewer, docket.commission, *AUDIT_STAFF):
        leads = len(found[-1].upload.ledger.leads)
        name = "How the ledger was read" + f" ({counted(leads, 'lead')})" * bool(leads)
        links.append(Link(name, found[-1].reading_url))
    if found and files_for(viewer, found[0].upload.utility):
        links.append(Link("Your receipt", found[0].upload.url("aca-receipt")))
        links += [
            Link(f"Your receipt for entry {each.entry.number}", each.upload.url("aca-receipt"))
            for each in amendments
        ]
        if is_open_to_amendment(docket):
            links.append(Link("Amend the filing", docket.url("amend-ledger")))
    return links
