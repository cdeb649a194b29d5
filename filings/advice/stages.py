"""The stages of an advice letter, from its filing to the day that it takes effect."""

from collections.abc import Iterator
from datetime import date

from dockets.hooks import docket_has
from dockets.models import Docket
from dockets.timeline import Stage
from filings.advice.models import Letter
from filings.advice.states import latest_in
from tariffs.models import Amendment


def letter_stages(docket: Docket) -> list[Stage]:
    """List the stages of the letter that a docket is about, as last supplemented."""
    if (
        not docket_has(docket, Amendment)
        or not (letter := latest_in(docket))
        or not letter.entry_id
    ):
        return []
    return list(_stages(letter, docket, docket.commission.today()))


def _stages(letter: Letter, docket: Docket, today: date) -> Iterator[Stage]:
    yield Stage("Filed", True, docket.opened_on)
    if protests := letter.protest_deadline:
        if letter.is_open and protests.due >= today:
            yield Stage("Protest period", False, protests.due, "Closes")
        elif protests.due <= (letter.closed_on or today):
            yield Stage("Protest period", True, protests.due, "Closed")

    review = f"{docket.commission.names.short if letter.referred_on else 'Staff'} review"
    if letter.state == Letter.State.SUSPENDED:
        yield Stage(review, False, letter.suspended_until, "Suspended through")
    elif letter.is_open:
        yield Stage(review, False)
    else:
        yield Stage(letter.get_state_display(), True, letter.closed_on)

    if letter.is_open or letter.state == Letter.State.APPROVED:
        if not (effective_on := letter.effective_on):
            yield Stage("In effect", False, letter.requested_on, "Proposed for")
        elif effective_on <= today:
            yield Stage("In effect", True, effective_on, "Since")
        else:
            yield Stage("Takes effect", False, effective_on)
