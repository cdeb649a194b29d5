"""Order numbers: one gapless series for each format of the profile, and for each year it names."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import require
from common.fields import fields_in, fill
from common.record.counters import locked_counter, next_number
from common.record.models import Counter
from common.refusals import Refused

ORDER, RESOLUTION = "Order", "Resolution"


class Series:
    """The series from which a commission numbers its orders, or its resolutions, on a date."""

    def __init__(self, commission: Commission, noun: str, day: date) -> None:
        rules = commission.profile.panel.orders
        own = rules.resolution_number if noun == RESOLUTION else None
        self.commission, self.year, self.pattern = commission, day.year, own or rules.number
        yearly = len(fields_in(self.pattern)) > 1
        self.name = f"{'resolutions' if own else 'orders'}:{commission.slug}:{day.year * yearly}"

    def number(self, serial: int) -> str:
        parts = {"serial": str(serial), "year": str(self.year), "yy": f"{self.year % 100:02}"}
        return fill(self.pattern, parts)

    def take(self) -> str:
        """Take the next unused number from the series' locked counter."""
        while True:
            number = self.number(next_number(self.name))
            # A change of format may lead back to a number that is taken.
            if not self.commission.orders.filter(number=number).exists():
                return number

    @property
    def upcoming(self) -> str:
        counter = Counter.objects.filter(name=self.name).first()
        return self.number((counter.value if counter else 0) + 1)


@transaction.atomic
def continue_order_numbers(
    commission: Commission, *, serial: int, noun: str = ORDER, by: User
) -> None:
    """Set the next serial number, for a commission that has issued orders outside this site."""
    require(by, commission, Role.CLERK)
    series = Series(commission, noun, commission.today())
    counter = locked_counter(series.name)
    if serial <= counter.value:
        upcoming = series.number(counter.value + 1)
        raise Refused(
            f"The series cannot go back to an earlier number. The next number is {upcoming}.",
            field="serial",
        )
    counter.value = serial - 1
    counter.save()
    summary = f"Set the next {noun.lower()} number to {series.number(serial)}"
    record(commission, by, "numbering.continued", summary)
