"""Docket numbers: one sequence for each commission and year."""

from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import require
from common.record.counters import locked_counter, next_number
from common.record.models import Counter
from common.refusals import Refused


def take_docket_number(commission: Commission, year: int) -> str:
    while True:
        number = commission.profile.number_docket(year, next_number(_sequence(commission, year)))
        # Dockets brought from an earlier system keep their numbers, which are passed over.
        if not commission.dockets.filter(number=number).exists():
            return number


def upcoming_serial(commission: Commission, year: int) -> int:
    counter = Counter.objects.filter(name=_sequence(commission, year)).first()
    return (counter.value if counter else 0) + 1


@transaction.atomic
def continue_numbering(commission: Commission, *, year: int, serial: int, by: User) -> None:
    """Start from `serial`, as a commission must that adopts the site in mid-year."""
    require(by, commission, Role.CLERK)
    counter = locked_counter(_sequence(commission, year))
    if serial <= counter.value:
        last = commission.profile.number_docket(year, counter.value)
        raise Refused(f"Numbers cannot go back: {last} is taken.", field="serial")
    counter.value = serial - 1
    counter.save()
    number = commission.profile.number_docket(year, serial)
    record(commission, by, "numbering.continued", f"Set the next docket number to {number}")


def _sequence(commission: Commission, year: int) -> str:
    return f"dockets:{commission.slug}:{year}"
