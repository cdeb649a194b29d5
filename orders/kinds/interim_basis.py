"""The basis of an interim rate order: the application's calculation and its tables."""

from functools import cached_property

from common.plots.stepped import Point
from filings.rates.exhibits import Exhibits
from filings.rates.models import RateFiling
from orders.kinds.base import T
from orders.kinds.letters import OnLetter


class OnApplication(OnLetter[T]):
    """The facts from which the order's text and notice are generated."""

    @property
    def filing(self) -> RateFiling:
        assert self.calculation
        return self.calculation

    @cached_property
    def tables(self) -> Exhibits:
        return Exhibits.of(self.filing)

    @cached_property
    def rate_history(self) -> list[Point]:
        return self.tables.rate_history
