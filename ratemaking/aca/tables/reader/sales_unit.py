"""Tells what unit a ledger's sales are written in, and asks where the price makes it doubtful."""

from decimal import Decimal

import numpy as np

from common.spreadsheets import Question
from ratemaking.aca.definitions import RECOVERED
from ratemaking.aca.tables.reader.answers import Asker, unit_key
from ratemaking.aca.tables.reader.billing import RATES
from ratemaking.aca.tables.reader.hints import says
from ratemaking.aca.tables.reader.reading import Reading
from ratemaking.notation import written
from ratemaking.steps import Unit
from ratemaking.units import (
    CUBIC_FEET,
    HEAT,
    UNITS,
    SalesUnit,
    conversion,
    dollars_in,
    in_thousands,
    is_likely_price,
    is_possible_price,
    unit_in,
)

# How a tariff may state a rate, in dollars for the account's unit.
_RATE_SCALES = {Decimal(1), Decimal("0.01"), Decimal("0.1"), Decimal("0.001")}
_CENT = Decimal("0.01")


def stated_unit(reading: Reading) -> SalesUnit | None:
    """Find the unit of the sales, where the filer, their heading or a title states it."""
    if not reading["sales_volume"]:
        return None
    heading = reading["sales_volume"][0].series.heading
    titles = (title for title in reading.run.titles if says("volumes?|sales|in", title))
    return next(
        filter(None, map(unit_in, (heading.given_unit, heading.text, heading.context, *titles))),
        None,
    )


class WrittenSales:
    """A reading's sales as the file writes them. `is_part` says that they are a sub-account's."""

    def __init__(
        self, reading: Reading, power: int | None, target: SalesUnit, is_part: bool, asker: Asker
    ) -> None:
        self.reading, self.power, self.target, self.asker = reading, power, target, asker
        self.is_part = is_part
        self.series = reading["sales_volume"][0].series
        is_given = bool(self.series.heading.given_unit)
        self.multiple = Decimal(1000 if in_thousands(self.series.words) and not is_given else 1)
        volume, recovered = reading.vector("sales_volume"), reading.vector(RECOVERED)
        sold = (volume > 0) & (recovered > 0)
        usual = float(np.median(recovered[sold] / volume[sold])) if sold.any() else 0.0
        # What a unit of the sales, as they are written, usually recovered.
        self.price = Decimal(usual) / self.multiple

    def unit(self) -> SalesUnit | None:
        """The unit of the sales as written, or None while that waits on an answer."""
        stated, by_rates = stated_unit(self.reading), self._by_rates()
        if self.series.heading.given_unit and stated:
            return self._if_possible(stated)
        if stated and by_rates and conversion(stated, by_rates) not in (None, 1):
            return self._ask(stated, "Its heading does not agree with the rates billed.")
        if found := stated or by_rates:
            return self._if_possible(found) and self._if_likely(found)
        if self.power:
            product = Decimal(10) ** self.power
            fitting = [
                each
                for each in UNITS.values()
                if (size := conversion(each, self.target))
                and product / size in _RATE_SCALES
                and self._is_likely(each)
                and (each is self.target or self.price / each.size * 7 >= _usual_price(each))
            ]
            if len(fitting) == 1:
                return fitting[0]
            return self._ask(self.target, "The rates billed are not for the same unit.")
        return self._if_likely(self.target)

    def _by_rates(self) -> SalesUnit | None:
        """Rates with a stated unit show what the sales are in, once their product is proven."""
        rates = [use.series for role in RATES for use in self.reading[role]]
        for each in rates:
            words = each.heading.given_unit or each.words
            if per := unit_in(words):
                dollars = dollars_in(words)
                if dollars == 1 and not is_possible_price(Decimal(np.abs(each.vector).max()), per):
                    dollars = _CENT
                size = Decimal(1)
                if self.power is not None:
                    size = Decimal(10) ** self.power / dollars / self.multiple
                return next((u for u in UNITS.values() if conversion(u, per) == size), None)
        return None

    def _is_likely(self, unit: SalesUnit) -> bool:
        # A sub-account may recover very little for each unit.
        is_low = self.is_part and self.price / unit.size < _usual_price(unit)
        return not self.price or is_low or is_likely_price(self.price, unit)

    def _if_likely(self, unit: SalesUnit) -> SalesUnit | None:
        if self._is_likely(unit):
            return unit
        return self._ask(unit, f"In {unit.name}, they would have recovered {self._rate} for each.")

    def _if_possible(self, unit: SalesUnit) -> SalesUnit | None:
        if is_possible_price(self.price, unit):
            return unit
        self.asker.review.refuse(
            f"The recoveries come to {self._rate} per {unit.name}, which is not a possible rate. "
            "Check the unit of the sales, and name it in their heading.",
            self.series.place,
        )
        return None

    @property
    def _rate(self) -> str:
        return written(round(self.price, 4), Unit.RATE)

    def _ask(self, like: SalesUnit, why: str) -> SalesUnit | None:
        kinds = {like.usual} | ({CUBIC_FEET, HEAT} if like.usual in (CUBIC_FEET, HEAT) else set())
        question = Question(
            unit_key(self.series.key),
            f"In what unit are the sales under {self.series}?",
            [(each.name, each.name) for each in UNITS.values() if each.usual in kinds],
        )
        self.asker.review.ask(question, f"{why} Name the unit in the heading.", self.series.place)
        return None


def _usual_price(unit: SalesUnit) -> Decimal:
    return Decimal(1) if unit.usual in (CUBIC_FEET, HEAT) else Decimal("0.1")
