"""The links that a letter adds to its docket's page."""

from accounts.roles import Viewer
from dockets.hooks import Link
from dockets.models import Docket
from filings.advice.models import Letter


def letter_links(docket: Docket, viewer: Viewer) -> list[Link]:
    letters = Letter.objects.filter(amendment__docket=docket)
    links = []
    for letter in letters.select_related("amendment", "utility__commission"):
        links.append(Link(f"{letter} and its sheets", letter.get_absolute_url()))
        if letter.is_open:
            links.append(Link("Protest this filing", letter.url("protest")))
    return links
