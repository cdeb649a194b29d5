"""Docket numbers: one sequence for each commission, format and year."""

from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.profile.cases import is_yearly
from accounts.roles import require
from common.record.counters import locked_counter, next_number
from common.record.models import Counter
from common.refusals import Refused


def take_docket_number(
    commission: Commission, year: int, case_type: str = "", industry: str = ""
) -> str:
    """Assign the next unused docket number in the case type's sequence."""
    while True:
        serial = next_number(_sequence(commission, year, case_type))
        number = commission.profile.number_docket(year, serial, case_type, industry)
        # Imported dockets keep their numbers, so those numbers are skipped.
        if not commission.dockets.filter(number=number).exists():
            return number


def upcoming_serial(commission: Commission, year: int, case_type: str = "") -> int:
    """Return the next serial number without using it."""
    counter = Counter.objects.filter(name=_sequence(commission, year, case_type)).first()
    return (counter.value if counter else 0) + 1


def example_number(commission: Commission, year: int, serial: int, case_type: str = "") -> str:
    """Write a number as a case of the commission's first industry would have it."""
    profile = commission.profile
    return profile.number_docket(year, serial, case_type, profile.industries[0])


@transaction.atomic
def continue_numbering(
    commission: Commission, *, year: int, serial: int, by: User, case_type: str = ""
) -> None:
    """Set the next serial number, as a commission does when it adopts the site in mid-year."""
    require(by, commission, Role.CLERK)
    counter = locked_counter(_sequence(commission, year, case_type))
    if serial <= counter.value:
        last = example_number(commission, year, counter.value, case_type)
        raise Refused(
            f"The next number cannot be lowered. The sequence has already reached {last}.",
            field="serial",
        )
    counter.value = serial - 1
    counter.save()
    number = example_number(commission, year, serial, case_type)
    record(commission, by, "numbering.continued", f"Set the next docket number to {number}")


def _sequence(commission: Commission, year: int, case_type: str) -> str:
    """Name a counter. Case types with the same format share one, as do all industries."""
    number = commission.profile.number_format(case_type)
    if number == commission.profile.docket_number:
        return f"dockets:{commission.slug}:{year}"
    return f"dockets:{commission.slug}:{year if is_yearly(number) else 'all'}:{number}"
