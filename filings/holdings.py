"""The tariff and rate filings that a filer who is being removed has begun."""

from collections.abc import Iterator

from accounts.holdings import Holding
from accounts.models import Appointment
from filings.advice.models import Letter
from filings.rates.models import RateFiling


def utility_drafts_held(appointment: Appointment) -> Iterator[Holding]:
    """List the drafts that a filer began. They belong to the utility, so none is reassigned."""
    if not (utility := appointment.utility):
        return
    user = appointment.user
    letters = utility.letters.filter(drafted_by=user, state=Letter.State.DRAFT)
    calculations = RateFiling.objects.filter(utility=utility, started_by=user, filed=False)
    note = f"These stay with {utility.short_name}, and any of its filers can finish them."
    # A draft's subject is for the utility alone, and an administrator may be reading.
    for title in (*map(str, letters), *(each.title for each in calculations)):
        yield Holding("Draft tariff and rate filings", title, None, note=note)
