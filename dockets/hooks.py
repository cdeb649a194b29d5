"""What higher packages may add to a docket."""

from dataclasses import dataclass

from accounts.roles import Viewer
from common.hooks import Hook
from dockets.models import Docket


@dataclass(frozen=True)
class Link:
    title: str
    url: str


# The pages that a package keeps for a docket, as far as the viewer may open them.
docket_links: Hook[[Docket, Viewer], list[Link]] = Hook()
