"""A rate filing's tables and plots as data: for its page, its PDF, and an order that decides it.

templates/pdf/rates/grid.html prints a `Grid`, and schedule.html a `RateSchedule`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from functools import cached_property

from common.plots.stepped import Point, stepped_plot
from filings.rates.bills.history import Pricing, over_time, typical_year
from filings.rates.bills.monthly import as_charged
from filings.rates.comparisons import beside_earlier, class_ranges, tables_beside_earlier
from filings.rates.mechanisms import bill_rules, mechanisms_of, rate_named
from filings.rates.models import RateFiling
from filings.rates.outcomes import Precedent, Proposal
from filings.rates.proposals import rates_with
from filings.rates.schedules import RateSchedule, rate_schedules
from filings.rates.wording import bill_sentence
from filings.rates.workpapers import Grid, Paper, laid_out
from tariffs.dated_rates import rate_periods
from tariffs.models import Rate


@dataclass(frozen=True)
class Exhibits:
    filing: RateFiling
    proposal: Proposal

    @classmethod
    def of(cls, filing: RateFiling) -> "Exhibits":
        """Build the exhibits of a filing as it was filed."""
        return cls(filing, filing.proposal)

    @cached_property
    def paper(self) -> Paper:
        return laid_out(self.proposal.result)

    @property
    def bill_papers(self) -> list[tuple[str, Paper]]:
        typical, by_class = self.proposal.typical, self.proposal.by_class
        found = (
            ("Typical household", "typical", typical),
            ("Typical customers by class", "class", by_class),
        )
        return [(title, laid_out(result, prefix)) for title, prefix, result in found if result]

    @property
    def bill_sentence(self) -> str:
        return bill_sentence(self.proposal.typical)

    @property
    def price_strips(self) -> list[Grid]:
        return tables_beside_earlier(self.filing, self.proposal)

    @property
    def history(self) -> Grid | None:
        """The comparison with earlier filings, such as five quarters of a quarterly rate."""
        return beside_earlier(self.filing, self.proposal)

    @property
    def class_ranges(self) -> Grid | None:
        return class_ranges(self.proposal)

    @property
    def supersedes(self) -> Precedent | None:
        return next(iter(self.proposal.earlier), None)

    @property
    def schedules(self) -> list[RateSchedule]:
        if not self.proposal.by_class:
            return []
        rules = mechanisms_of(self.filing.utility.commission)
        return rate_schedules(self._rates_after, rules, self.filing.rated_division_id)

    @property
    def rate_history(self) -> list[Point]:
        """The sum of the rates that the mechanism sets, such as a base rate and its rider.

        Like `bill_history`, it ends with what this filing proposes.
        """
        sets, division_id = self.filing.mechanism.sets, self.filing.division_id

        def billed(rates: Sequence[Rate]) -> Decimal | None:
            found = [as_charged(r) for each in sets if (r := rate_named(each, rates, division_id))]
            return sum(found, Decimal(0)) if found else None

        return self._over_time(billed)

    @property
    def bill_history(self) -> list[Point]:
        rules = bill_rules(self.filing.utility)
        return self._over_time(typical_year(rules, self.filing.division_id))

    def rate_plot(self) -> bytes:
        return _plot(self.rate_history, places=2)

    def bill_plot(self) -> bytes:
        return _plot(self.bill_history, places=0)

    @cached_property
    def _rates_after(self) -> list[Rate]:
        return rates_with(self.filing, self.proposal.result)

    def _over_time(self, price: Pricing) -> list[Point]:
        day = self.filing.effective_on
        points = over_time(rate_periods(self.filing.utility), price, until=day)
        proposed = price(self._rates_after)
        return points if proposed is None else [*points, (day, proposed)]


def _plot(points: Sequence[Point], places: int) -> bytes:
    """SVG, or nothing where there are no points."""
    if not points:
        return b""
    return stepped_plot(points, points[-1][0] + timedelta(days=90), places=places)
