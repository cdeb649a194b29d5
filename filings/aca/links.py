"""What an ACA filing adds to its docket's page."""

from accounts.roles import Viewer
from dockets.hooks import Link
from dockets.models import Docket
from filings.aca.models import LedgerUpload


def receipt_links(docket: Docket, viewer: Viewer) -> list[Link]:
    uploads = LedgerUpload.objects.visible_to(viewer).filter(filing__entry__docket=docket)
    return [Link("Your receipt", upload.url("aca-receipt")) for upload in uploads]
