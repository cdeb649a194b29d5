"""The commission's prime rates, and the quarterly interest rates that follow from them."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction

from accounts.history import record
from accounts.models import Commission, User
from accounts.roles import AUDIT_STAFF, require
from common.months import add_months, quarter_name, quarter_of
from common.spreadsheets import Answers
from common.web.uploads import Upload
from ratemaking.aca.tables import read_prime
from ratemaking.interest import prime_months, quarterly_rates
from ratemaking.steps import Given, Source, Step, Workpaper
from tariffs.models import PrimeRate
from tariffs.sources import cell_of, keep_source


@dataclass(frozen=True)
class Quarter:
    first_month: date
    rate: Step
    prime: list[Step]

    @property
    def source(self) -> Source | None:
        """Return the notice that set the rate, or the source of the last of its prime rates."""
        return (self.prime[-1] if self.prime else self.rate).source


def prime_rates(commission: Commission) -> dict[date, Given]:
    """Map each month to its most recently loaded prime rate."""
    rows = commission.prime_rates.prefetch_related("source__commission").order_by("month", "pk")
    return {row.month: row.given for row in rows}


def notified_rates(commission: Commission) -> dict[date, Given]:
    """Map the first month of each quarter to its most recently notified rate."""
    rows = commission.notified_rates.select_related("source__commission").order_by("pk")
    return {row.quarter: row.given for row in rows}


def known_quarters(commission: Commission) -> list[Quarter]:
    """List every quarter whose interest rate can be determined, latest first."""
    prime, notified, paper = prime_rates(commission), notified_rates(commission), Workpaper()
    candidates = {quarter_of(add_months(month, 4)) for month in prime}
    complete = {each for each in candidates if all(m in prime for m in prime_months(each))}
    rates = quarterly_rates(paper, complete | notified.keys(), prime, notified)
    return [Quarter(first, rate, paper.inputs_of(rate)) for first, rate in reversed(rates.items())]


def import_prime_rates(
    commission: Commission,
    upload: Upload,
    *,
    citation: str,
    answers: Answers | None = None,
    by: User,
) -> int:
    """Load a table of prime rates, and return how many months were new or corrected.

    A month whose rate is unchanged keeps its original source.
    """
    require(by, commission, *AUDIT_STAFF)
    table = read_prime(upload.data, upload.name, answers)
    with transaction.atomic():
        known = {month: given.value for month, given in prime_rates(commission).items()}
        changed = {
            month: given for month, given in table.items() if known.get(month) != given.value
        }
        if changed:
            source = keep_source(commission, citation, by, upload)
            PrimeRate.objects.bulk_create(
                PrimeRate(commission=commission, month=month, source=source, **cell_of(given))
                for month, given in changed.items()
            )
            summary = f"Loaded prime rates from {upload.name}"
            record(commission, by, "prime.imported", summary, sha256=source.file_id)
    return len(changed)


@transaction.atomic
def enter_notified_rate(
    commission: Commission, *, month: date, rate: Decimal, citation: str, by: User
) -> None:
    """Record the notified interest rate for the quarter that includes `month`."""
    require(by, commission, *AUDIT_STAFF)
    source = keep_source(commission, citation, by)
    commission.notified_rates.create(quarter=quarter_of(month), value=rate, source=source)
    summary = f"Entered {rate}% as the notified rate for {quarter_name(month)}"
    record(commission, by, "interest_rate.notified", summary, citation=citation)
