"""The quarterly rate at which interest accrues on a deferred account."""

from collections.abc import Iterable, Mapping
from datetime import date

from common.months import add_months, month_name, quarter_name, quarter_of
from common.wording import listed, listed_months
from ratemaking.errors import CannotCalculate
from ratemaking.rollforward import INTEREST_NOTE, interest_on
from ratemaking.steps import Given, Step, Unit, Workpaper
from ratemaking.terms import Term, total


def prime_months(quarter: date) -> list[date]:
    """List the 4th, 3rd and 2nd months before a quarter, whose prime rates set its rate."""
    return [add_months(quarter, -back) for back in (4, 3, 2)]


def rate_key(month: date) -> str:
    """Return the key of the rate that applies in `month`, such as `interest-rate.2017-q2`."""
    return f"interest-rate.{quarter_name(month).replace(' ', '-').lower()}"


def quarterly_rates(
    paper: Workpaper,
    months: Iterable[date],
    prime: Mapping[date, Given],
    notified: Mapping[date, Given],
) -> dict[date, Step]:
    """Compute the annual interest rate of each quarter in `months`, keyed by its first month.

    A notified rate is used where there is one. Otherwise the rate is the mean of three prime rates:
    3.50, 3.50 and 3.64 give 3.55.
    """
    quarters = sorted({quarter_of(month) for month in months})
    _require_prime([quarter for quarter in quarters if quarter not in notified], prime)
    return {quarter: _rate(paper, quarter, prime, notified.get(quarter)) for quarter in quarters}


def monthly_interest(
    paper: Workpaper, key: str, label: str, beginning: Step, before_interest: Step, rate: Step
) -> Step:
    """Write one month's interest as a step. `RollForward` takes an account through a period."""
    term = interest_on(*map(Term.of, (beginning, before_interest, rate)))
    return paper.compute(key, label, term, places=2, note=f"{INTEREST_NOTE} Rounded to the cent.")


def _require_prime(quarters: list[date], prime: Mapping[date, Given]) -> None:
    missing = {m: quarter for quarter in quarters for m in prime_months(quarter) if m not in prime}
    if missing:
        names = listed(quarter_name(quarter) for quarter in sorted(set(missing.values())))
        raise CannotCalculate(
            f"There is no prime rate for {listed_months(missing)}, "
            f"so the interest rate for {names} cannot be determined."
        )


def _rate(
    paper: Workpaper, quarter: date, prime: Mapping[date, Given], notified: Given | None
) -> Step:
    key, label = rate_key(quarter), f"Interest rate, {quarter_name(quarter)}"
    if notified:
        return paper.take(key, label, notified, Unit.PERCENT)
    rates = [
        paper.take(f"prime.{m:%Y-%m}", f"Prime rate, {month_name(m)}", prime[m], Unit.PERCENT)
        for m in prime_months(quarter)
    ]
    return paper.compute(
        key,
        label,
        total(map(Term.of, rates)) / 3,
        unit=Unit.PERCENT,
        places=2,
        note="The mean of the prime rate in the 4th, 3rd and 2nd months before the quarter, "
        "to 0.01%.",
    )
