"""What higher packages may add to a docket."""

from dataclasses import dataclass

from accounts.models import Commission
from accounts.roles import Viewer
from common.hooks import Hook
from dockets.models import Deadline, Docket, Entry


@dataclass(frozen=True)
class Link:
    title: str
    url: str


# The pages that a package keeps for a docket, as far as the viewer may open them.
docket_links: Hook[[Docket, Viewer], list[Link]] = Hook()

filing_accepted: Hook[[Entry], None] = Hook()
deadline_moved: Hook[[Deadline], None] = Hook()

# What the passing of days sets off. It is called for each commission at least once a local day.
day_began: Hook[[Commission], None] = Hook()
