"""The links from a docket's page to its rate calculations."""

from accounts.roles import Viewer
from dockets.hooks import Link
from dockets.models import Docket
from filings.rates.models import RateFiling


def calculation_links(docket: Docket, viewer: Viewer) -> list[Link]:
    filings = RateFiling.objects.visible_to(viewer).filter(letter__amendment__docket=docket)
    return [
        Link(f"Rate calculation for {each.letter}", each.get_absolute_url())
        for each in filings.placed()
    ]
