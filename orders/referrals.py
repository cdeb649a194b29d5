"""The drafts that follow a letter as it is referred, supplemented or closed."""

from dockets.state import refresh_docket
from filings.advice.models import Letter
from orders.drafts import drop_matter, redraft, start_matter
from orders.kinds import interim, resolution, suspension

_ON_LETTERS = (*resolution.DECIDING, suspension.Suspension.key)


def take_referral(letter: Letter) -> None:
    """Open the matter for a referred letter: an interim order if one applies, or a resolution."""
    if interim.Interim.offered_in(letter.docket):
        start_matter(letter.docket, interim.Interim, interim.Terms())
    else:
        start_matter(letter.docket, resolution.Resolution, resolution.Terms())


def take_supplement(letter: Letter) -> None:
    """Regenerate the pending drafts for a supplement, so that earlier votes do not decide it."""
    for matter in letter.docket.matters.pending().filter(kind__in=_ON_LETTERS):
        redraft(matter, f"Regenerated for {letter}")


def restate_interim(letter: Letter) -> None:
    """Refresh the deadlines, tasks and summary of the letter's docket."""
    refresh_docket(letter.docket)


def take_closing(letter: Letter) -> None:
    """Withdraw the pending matters on a letter that has been closed."""
    for matter in letter.docket.matters.pending().filter(kind__in=_ON_LETTERS):
        drop_matter(matter, None)
