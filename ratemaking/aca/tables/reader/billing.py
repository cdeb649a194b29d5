"""Searches for the sales and the rates whose product is a run's recoveries."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product

import numpy as np

from ratemaking.aca.definitions import RECOVERED, Definition
from ratemaking.aca.tables.reader.hints import ENTRIES, Hint, is_factor, is_total
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Series
from ratemaking.aca.tables.reader.sums import Flags, Floats, is_most, is_nearly_all

RATES = ("pga_rate", "aca_rate", "billed_rate")
_MOST_RATES, _MOST_ADDED, _MOST_VOLUMES = 8, 4, 30
# As in the audit, recoveries agree with sales times rates within a dollar or a thousandth.
_DOLLAR, _SHARE = 1.0, 0.001


@dataclass(frozen=True)
class Billing:
    sales: tuple[Series, ...]
    rates: tuple[Use, ...]
    # Sales times rates, times ten to this power, are the recoveries.
    power: int
    # For each row that gives its rates, whether that holds.
    fits: Flags
    to_the_cent: int


def volume_of(sales: tuple[Series, ...]) -> Floats:
    """Add up columns of sales, as positive volumes even if they are written as credits."""
    volume = sum((each.vector for each in sales[1:]), sales[0].vector)
    return -volume if volume.sum() < 0 else volume


def sales_columns(reading: Reading, *, only_likely: bool = False) -> list[tuple[Series, ...]]:
    """List the columns that could be the sales, alone or added together, likeliest first."""
    unused = [each for each in reading.unused if not each.heading.is_percent]
    if given := tuple(each for each in unused if each.heading.given_role == "sales_volume"):
        return [given]
    free = [each for each in unused if not each.heading.given_role and each.filled]
    likely = sorted((each for each in free if each.hint is Hint.SALES), key=lambda s: not s.named)
    classes = tuple(each for each in likely if not is_total(each.heading.text))
    options = [*((each,) for each in likely), *([classes] if len(classes) > 1 else [])]
    if not only_likely:
        hints = (Hint.NONE, Hint.QUANTITY, Hint.RECOVERED, Hint.COST)
        others = [each for each in free if each.hint in hints and each.is_dense]
        options += [(each,) for each in others if not reading.total_of(each)][:_MOST_VOLUMES]
    return options


def rate_columns(reading: Reading) -> list[Series]:
    """List the unused columns that could be rates billed, likeliest first."""
    unused = [each for each in reading.unused if not each.heading.is_percent and each.filled]
    given = [each for each in unused if each.heading.given_role in RATES]
    free = [each for each in unused if not each.heading.given_role]
    likely = sorted((each for each in free if each.hint is Hint.RATE), key=lambda s: not s.named)
    others = [each for each in free if each.hint is Hint.NONE or each.hint in ENTRIES]
    unknown = [each for each in others if each.is_small and each.active]
    return (given + likely + unknown)[:_MOST_RATES]


def named_rates(reading: Reading) -> list[Series]:
    """List the rates that the filer named, or whose headings leave no doubt."""
    named = (reading.run.named(role) for role in RATES)
    sure = [
        each
        for columns in named
        for each in columns
        if len(columns) == 1 or each.heading.given_role
    ]
    sure = [each for each in sure if each.filled and not reading.role_of(each)]
    parts = [each for each in sure if each.named != "billed_rate"]
    return parts if len(parts) > 1 else sure


def best_billing(
    reading: Reading, definition: Definition, recovered: Floats | None = None
) -> Billing | None:
    """Find the sales and rates that give the recoveries in most months, if any do."""
    rates, required = rate_columns(reading), named_rates(reading)
    if not rates:
        return None
    sales = sales_columns(reading, only_likely=recovered is not None)
    recovered = reading.vector(RECOVERED) if recovered is None else recovered
    found = [
        billing
        for volume in sales
        for billing in _billings(volume, rates, required, recovered, reading.tolerance)
    ]

    def rank(billing: Billing) -> tuple[int, ...]:
        columns = [use.series for use in billing.rates]
        has_factor = any(is_factor(each.heading.text, definition.words) for each in columns)
        return (
            not is_most(billing.fits),
            len(columns) == 1,
            -int(billing.fits.sum()),
            -billing.to_the_cent,
            not has_factor,
            len(columns),
            billing.sales[0].hint is not Hint.SALES,
            sum(use.sign < 0 for use in billing.rates),
            billing.power != 0,
        )

    return min(found, key=rank, default=None)


def _billings(
    sales: tuple[Series, ...],
    rates: list[Series],
    required: list[Series],
    recovered: Floats,
    cent: float,
) -> Iterator[Billing]:
    rates = [each for each in rates if each not in sales]
    if not rates:
        return
    ways = _ways(len(rates))
    for at, each in enumerate(rates):
        if each in required:
            ways = ways[ways[:, at] != 0]
        elif not each.active:
            ways = ways[ways[:, at] == 0]
        if sign := each.heading.given_sign:
            ways = ways[ways[:, at] != -sign]
        elif each.vector.min() < 0 < each.vector.max() or (
            each.vector.max() <= 0
            and each.named != "pga_rate"
            and len(rates) > 1
            and not _all_negative(rates)
        ):
            # A rate that is written with its sign is added as it is.
            ways = ways[ways[:, at] >= 0]
    products = (ways @ np.array([each.vector for each in rates])) * volume_of(sales)
    usable = products * recovered > 0
    ways, products, usable = (each[usable.any(axis=1)] for each in (ways, products, usable))
    if not len(ways):
        return
    logs = np.sort(np.log10(np.where(usable, recovered / np.where(usable, products, 1), np.inf)))
    powers = np.rint(logs[np.arange(len(ways)), usable.sum(axis=1) // 2]).clip(-5, 4)
    misses = np.abs(products * 10 ** powers[:, None] - recovered)
    loose = misses <= np.maximum(max(_DOLLAR, cent), np.abs(recovered) * _SHARE)
    is_as_named = sales[0].named == "sales_volume" and len(required) > 1
    for at in map(int, np.flatnonzero(loose.any(axis=1) | (is_as_named and len(recovered) <= 2))):
        uses = tuple(Use(each, int(s)) for each, s in zip(rates, ways[at], strict=True) if s)
        given = np.array([[v is not None for v in use.series.values] for use in uses])
        stated = given[0] if len(uses) == 1 else given.sum(axis=0) >= 2
        fits, exact = loose[at][stated], (misses[at] <= cent)[stated]
        is_added = len({use.sign for use in uses}) == 1
        if is_as_named and len(uses) == len(required) and (is_added and uses[0].sign > 0):
            is_proven = is_nearly_all(fits)
        else:
            # Among many combinations, one may come within a thousandth by chance.
            is_likely = len(uses) <= 2 and all(use.series.hint is Hint.RATE for use in uses)
            is_proven = is_most(fits if is_likely and is_added else exact)
        if is_proven and stated.any():
            yield Billing(sales, uses, int(powers[at]), fits, int(exact.sum()))


def bills_at_a_rate(volume: Floats, recovered: Floats) -> bool:
    """Tell whether recoveries are this volume times a five-decimal rate, and not by chance."""
    telling = np.abs(volume) >= 3000
    rates = np.round(recovered[telling] / volume[telling], 5)
    exact = np.abs(rates * volume[telling] - recovered[telling]) <= 0.0101
    chance = np.minimum(1, 2000 / np.abs(volume[telling][exact])).prod()
    return bool(telling.sum() >= 4 and is_most(exact) and chance < 1e-4)


def _all_negative(rates: list[Series]) -> bool:
    """Whether even the largest rate is negative, as where all that is billed is a credit."""
    return bool(max(rates, key=lambda each: np.abs(each.vector).sum()).vector.sum() < 0)


@lru_cache(maxsize=_MOST_RATES)
def _ways(count: int) -> np.ndarray:
    """Each way to add or subtract a few of `count` rates."""
    ways = []
    for size in range(1, _MOST_ADDED + 1):
        for chosen in combinations(range(count), size):
            for signs in product((1, -1), repeat=size):
                way = np.zeros(count)
                way[list(chosen)] = signs
                ways.append(way)
    return np.array(ways)
