"""The one query that re-rates every bill, totals the errors and draws the sample.

All its arithmetic is in DECIMAL, which DuckDB rounds half away from zero, as the audit does.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from hashlib import sha256
from heapq import nsmallest
from typing import Any

import duckdb

from common.spreadsheets.figures import places
from common.spreadsheets.long import LongTable
from common.spreadsheets.long.database import Database, literal
from ratemaking.aca.bills.results import Bill, BillGroup
from ratemaking.errors import CannotCalculate
from ratemaking.rounding import cents

MAX_WRONG_BILLS = 200

_HASHES = 2**64
# Only bills whose lot falls low enough are ranked. This many more are expected than are needed.
_SPARE_LOTS = 50
_BILL = "(account, usage_text, charge_text, pga_rate, aca_rate, abs(error))"


@dataclass(frozen=True)
class Stratum:
    division: str
    customer_class: str
    month: date
    # Which of the table's labels are its spellings.
    labels: list[int]
    # The price of a unit under each tariff in effect in the month.
    prices: list[Decimal]

    def bill(self, texts: tuple[Any, ...]) -> Bill:
        account, *figures, _ = texts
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
    """The totals of each stratum, the sample, and the most wrong of the bills."""

    counts = [sum(table.counts[label] for label in stratum.labels) for stratum in strata]

    def run(*, thorough: bool) -> list[tuple[Any, ...]]:
        query = _query(table, strata, seed, sample_size, tolerance, thorough=thorough)
        found = {row[0]: row[1:] for row in database.connection.execute(query).fetchall()}
        return [found.get(number, (0, None, None, None, None)) for number in range(len(strata))]

    # Narrow decimals and a short list of lots are quicker, and serve all but the oddest register.
    try:
        rows = run(thorough=False)
    except (duckdb.OutOfRangeException, duckdb.ConversionException, duckdb.BinderException):
        rows = []
    drew = (len(row[-1] or ()) for row in rows)
    if not rows or any(n < min(sample_size, count) for n, count in zip(drew, counts, strict=True)):
        try:
            rows = run(thorough=True)
        except (duckdb.OutOfRangeException, duckdb.ConversionException) as error:
            raise CannotCalculate("A usage or a tariff rate is too large to be right.") from error

    groups: list[BillGroup] = []
    sample: list[Bill] = []
    candidates: list[tuple[Stratum, tuple[Any, ...]]] = []
    for stratum, count, (wrong, over, under, worst, drawn) in zip(
        strata, counts, rows, strict=True
    ):
        usage = sum((table.totals[label]["usage"] for label in stratum.labels), Decimal(0))
        groups.append(
            BillGroup(
                stratum.division,
                stratum.customer_class,
                stratum.month,
                count=count,
                usage=Decimal(f"{usage.normalize():f}"),
                tested=count if stratum.prices else 0,
                wrong=wrong,
                over_billed=cents(over or Decimal(0)),
                under_billed=cents(-(under or Decimal(0))),
                between_rates=count - wrong if len(set(stratum.prices)) > 1 else 0,
            )
        )
        sample += sorted(map(stratum.bill, (drawn or [])[:sample_size]), key=lambda b: b.account)
        candidates += [(stratum, texts) for texts in worst or []]
    most_wrong = nsmallest(MAX_WRONG_BILLS, candidates, key=lambda each: (-each[1][-1], each[1][0]))
    return tuple(groups), tuple(sample), tuple(each.bill(texts) for each, texts in most_wrong)


def _query(
    table: LongTable,
    strata: list[Stratum],
    seed: int,
    sample_size: int,
    tolerance: Decimal,
    *,
    thorough: bool,
) -> str:
    digits = 38 if thorough else 18
    price_places = max((places(price) for s in strata for price in s.prices), default=0)
    price = f"DECIMAL({digits}, {max(price_places, 0)})"
    rows = []
    for number, stratum in enumerate(strata):
        count = sum(table.counts[label] for label in stratum.labels)
        expected = count if thorough else min(count, 2 * sample_size + _SPARE_LOTS)
        name = repr((seed, stratum.division, stratum.customer_class, str(stratum.month)))
        salt = int.from_bytes(sha256(name.encode()).digest()[:8])
        low, high = (
            f"'{bound(stratum.prices):f}'" if stratum.prices else "NULL" for bound in (min, max)
        )
        facts = f"{number}, {low}, {high}, '{salt}', '{(_HASHES - 1) * expected // count}'"
        rows += [f"({', '.join(map(literal, table.keys[n]))}, {facts})" for n in stratum.labels]
    keys = ", ".join(f'"{name}"' for name in table.joined_on)
    if any(len(set(stratum.prices)) > 1 for stratum in strata):
        # A correction's negative usage turns the two bounds round.
        one, other = "round(usage * low, 2)", "round(usage * high, 2)"
        due = f"least(greatest(charge, least({one}, {other})), greatest({one}, {other}))"
        due = f"CASE WHEN low IS NOT NULL THEN {due} END"
    else:
        due = "round(usage * low, 2)"
    return f"""
        WITH written({keys}, stratum, low, high, salt, cutoff) AS (VALUES {", ".join(rows)}),
        strata AS MATERIALIZED (
            SELECT * REPLACE (
                low::{price} AS low, high::{price} AS high,
                salt::UBIGINT AS salt, cutoff::UBIGINT AS cutoff
            ) FROM written
        ),
        bills AS (
            SELECT stratum, low, high, salt, cutoff, account, pga_rate, aca_rate,
                usage AS usage_text, usage::DECIMAL({digits}, {table.most_places}) AS usage,
                charge AS charge_text, charge::DECIMAL(18, 2) AS charge
            FROM ({table.query}) JOIN strata USING ({keys})
        ),
        rated AS (
            SELECT *, charge - {due} AS error, hash(xor(hash(account, charge), salt)) AS lot
            FROM bills
        )
        SELECT stratum,
            count(*) FILTER (abs(error) > {tolerance:f}),
            sum(error) FILTER (error > {tolerance:f}),
            sum(error) FILTER (error < -{tolerance:f}),
            min_by({_BILL}, (-abs(error), account), {MAX_WRONG_BILLS})
                FILTER (abs(error) > {tolerance:f}),
            min_by({_BILL}, lot, {max(sample_size, 1)}) FILTER (lot <= cutoff)
        FROM rated WHERE abs(error) > {tolerance:f} OR lot <= cutoff
        GROUP BY stratum ORDER BY stratum
    """
