"""The query that recalculates every bill, totals the errors and draws the sample.

All its arithmetic is in DECIMAL, which DuckDB rounds half away from zero, as the audit does.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import Any, NamedTuple

import duckdb

from common.spreadsheets.figures import places
from common.spreadsheets.long import LongTable
from common.spreadsheets.long.analysis import Analysis, Label
from common.spreadsheets.long.database import TOO_WIDE, Database
from ratemaking.aca.bills.results import Bill, BillGroup
from ratemaking.errors import CannotCalculate
from ratemaking.rounding import cents

MAX_WRONG_BILLS = 200
TOO_LARGE = (
    "A usage figure or a tariff rate is too large to be correct. Check the register and the tariff."
)

_HASHES = 2**64
# Only bills with low lots are ranked. The cutoff is expected to admit this many spare bills.
_SPARE_LOTS = 50
_BILL = "(stratum, account, usage, charge, pga_rate, aca_rate)"
# Digits in a decimal.
_NARROW, _WIDE = 18, 38


class _Found(NamedTuple):
    """The totals and sample of each stratum, and the largest errors, each by stratum number."""

    strata: dict[int, dict[str, Any]]
    worst: list[tuple[int, tuple[Any, ...]]]


class _Terms(NamedTuple):
    """The facts that the query needs about each label of a stratum."""

    stratum: int
    low: str | None
    high: str | None
    salt: int
    cutoff: int


@dataclass(frozen=True)
class Stratum:
    """The bills of one division, class and month, which share a price and a sample."""

    division: str
    customer_class: str
    month: date
    # The positions of the table's labels that are spellings of this stratum.
    labels: list[int]
    # The price of a unit under each tariff in effect in the month.
    prices: list[Decimal]

    def bill(self, texts: tuple[Any, ...]) -> Bill:
        """Build a bill from a row of the query, with the amount due under the tariff."""
        _, account, *figures = texts
        usage, charge = map(Decimal, figures[:2])
        pga, aca = (None if text is None else Decimal(text) for text in figures[2:])
        amounts = [cents(usage * price) for price in self.prices]
        due = min(max(cents(charge), min(amounts)), max(amounts)) if amounts else None
        where = self.division, self.customer_class, self.month
        return Bill(" ".join(account.split()), *where, usage, cents(charge), due, pga, aca)


def rerate(
    database: Database,
    table: LongTable,
    strata: list[Stratum],
    seed: int,
    sample_size: int,
    tolerance: Decimal,
) -> tuple[tuple[BillGroup, ...], tuple[Bill, ...], tuple[Bill, ...]]:
    """Recalculate every bill. Return each stratum's totals, the sample and the largest errors.

    The file is read again only if the pass that checked its cells did not already do this.
    """
    counts = [sum(table.counts[label] for label in stratum.labels) for stratum in strata]

    def run(*, thorough: bool) -> _Found:
        analysis = rerating(table, strata, seed, sample_size, tolerance, thorough=thorough)
        if not thorough and (found := _already_found(table, analysis)):
            return found
        return _run(database, table, analysis, _WIDE if thorough else _NARROW)

    def sample_is_full(found: _Found) -> bool:
        drawn = {number: len(each["drawn"] or ()) for number, each in found.strata.items()}
        return all(drawn.get(n, 0) >= min(sample_size, count) for n, count in enumerate(counts))

    # Narrow decimals and a short list of lots are quicker, and suffice for nearly every register.
    found = None
    with suppress(*TOO_WIDE):
        found = run(thorough=False)
    if not (found and sample_is_full(found)):
        try:
            found = run(thorough=True)
        except (duckdb.OutOfRangeException, duckdb.ConversionException) as error:
            raise CannotCalculate(TOO_LARGE) from error

    groups: list[BillGroup] = []
    sample: list[Bill] = []
    for number, (stratum, count) in enumerate(zip(strata, counts, strict=True)):
        totals = found.strata.get(number, {})
        usage = sum((table.totals[label]["usage"] for label in stratum.labels), Decimal(0))
        groups.append(_group(stratum, count, usage, totals))
        drawn = (totals.get("drawn") or [])[:sample_size]
        sample += sorted(map(stratum.bill, drawn), key=lambda bill: bill.account)
    worst = (strata[number].bill(texts) for number, texts in found.worst)
    return tuple(groups), tuple(sample), tuple(worst)


def rerating(
    table: LongTable,
    strata: list[Stratum],
    seed: int,
    sample_size: int,
    tolerance: Decimal,
    *,
    thorough: bool = False,
) -> Analysis:
    """Write the query that recalculates the bills, with the prices and the lottery of each label.

    Each bill draws a lot from its account, its charge and the seed. The lowest lots are the sample.
    """
    facts: dict[Label, _Terms] = {}
    for number, stratum in enumerate(strata):
        count = max(sum(table.counts[label] for label in stratum.labels), 1)
        expected = count if thorough else min(count, 2 * sample_size + _SPARE_LOTS)
        name = repr((seed, stratum.division, stratum.customer_class, str(stratum.month)))
        salt = int.from_bytes(sha256(name.encode()).digest()[:8])
        low, high = (f"{end(stratum.prices):f}" if stratum.prices else None for end in (min, max))
        terms = _Terms(number, low, high, salt, (_HASHES - 1) * expected // count)
        facts |= {table.keys[label]: terms for label in stratum.labels}
    price_places = max([0, *(places(price) for each in strata for price in each.prices)])
    price = f"DECIMAL({_WIDE if thorough else _NARROW}, {price_places})"
    types = "INTEGER", price, price, "UBIGINT", "UBIGINT"
    rates_changed = any(len(set(stratum.prices)) > 1 for stratum in strata)
    query = _query(sample_size, tolerance, rates_changed=rates_changed)
    return Analysis(dict(zip(_Terms._fields, types, strict=True)), facts, query)


def _query(sample_size: int, tolerance: Decimal, *, rates_changed: bool) -> str:
    due = "round(usage_value * low, 2)"
    if rates_changed:
        # A correction's negative usage reverses the two bounds.
        both = f"{due}, round(usage_value * high, 2)"
        due = f"least(greatest(charge_value, least({both})), greatest({both}))"
        due = f"CASE WHEN low IS NOT NULL THEN {due} END"
    wrong = f"abs(error) > {tolerance:f}"
    return f"""
        WITH rated AS (
            SELECT *, charge_value - {due} AS error,
                hash(xor(hash(account, charge_value), salt)) AS lot
            FROM labeled
        ),
        strata AS (
            SELECT stratum, count(*) FILTER ({wrong}) AS wrong,
                sum(error) FILTER (error > {tolerance:f}) AS over_billed,
                -sum(error) FILTER (error < -{tolerance:f}) AS under_billed,
                min_by({_BILL}, (lot, usage), {max(sample_size, 1)})
                    FILTER (lot <= cutoff) AS drawn,
                min((-abs(error), account, {_BILL}), {MAX_WRONG_BILLS}) FILTER ({wrong}) AS worst
            FROM rated WHERE {wrong} OR lot <= cutoff GROUP BY stratum
        )
        SELECT list(struct_pack(stratum, wrong, over_billed, under_billed, drawn)) AS strata,
            list_sort(flatten(list(worst)))[:{MAX_WRONG_BILLS}] AS worst
        FROM strata
    """


def _already_found(table: LongTable, analysis: Analysis) -> _Found | None:
    """Return the result of the first pass, if it gave every label its true prices and lots.

    That pass worked from a prediction of the labels. Its strata are numbered differently, and its
    cutoffs may differ, which changes how many lots are ranked but not which are lowest.
    """
    if not table.analyzed:
        return None
    numbers = {}
    for key in table.keys:
        predicted, actual = table.analyzed.analysis.facts.get(key), analysis.facts.get(key)
        if (predicted and predicted[1:-1]) != (actual and actual[1:-1]):
            return None
        if predicted and actual:
            numbers[predicted[0]] = actual[0]
    return _found(table.analyzed.result, numbers.__getitem__)


def _found(result: dict[str, Any], number_of: Callable[[Any], Any] = int) -> _Found:
    return _Found(
        {number_of(each["stratum"]): each for each in result["strata"] or ()},
        [(number_of(bill[0]), bill) for *_, bill in result["worst"] or ()],
    )


def _run(database: Database, table: LongTable, analysis: Analysis, digits: int) -> _Found:
    keys = ", ".join(f'"{name}"' for name in table.joined_on)
    [(result,)] = database.connection.execute(f"""
        WITH facts AS MATERIALIZED ({analysis.facts_query(table.joined_on)}),
        labeled AS (
            SELECT *, usage::DECIMAL({digits}, {table.most_places}) AS usage_value,
                charge::DECIMAL(18, 2) AS charge_value
            FROM ({table.query}) JOIN facts USING ({keys})
        )
        SELECT result FROM ({analysis.query}) AS result
    """).fetchall()
    return _found(result)


def _group(stratum: Stratum, count: int, usage: Decimal, totals: dict[str, Any]) -> BillGroup:
    wrong = totals.get("wrong", 0)
    return BillGroup(
        stratum.division,
        stratum.customer_class,
        stratum.month,
        count=count,
        usage=Decimal(f"{usage.normalize():f}"),
        tested=count if stratum.prices else 0,
        wrong=wrong,
        over_billed=cents(totals.get("over_billed") or Decimal(0)),
        under_billed=cents(totals.get("under_billed") or Decimal(0)),
        between_rates=count - wrong if len(set(stratum.prices)) > 1 else 0,
    )
