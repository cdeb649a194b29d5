"""Tests the total of each bill that has both reading dates against every charge of the tariff."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache

import duckdb

from common.spreadsheets.dates import DAY_FIRST, MONTH_FIRST, date_readings, from_serial
from common.spreadsheets.long import LongTable
from common.spreadsheets.long.database import Database, literal
from common.spreadsheets.long.opening import scratch_table
from ratemaking.aca.bills.rerating import MAX_WRONG_BILLS, TOO_LARGE, Stratum
from ratemaking.aca.bills.results import Bill, BillGroup, WholeBills
from ratemaking.aca.bills.symbolic import SqlWriter
from ratemaking.billing import Charge, Usage
from ratemaking.billing.pricing import calculate
from ratemaking.billing.tariff import Tariff
from ratemaking.errors import CannotCalculate

# The charges that a class pays in a division. It raises `CannotCalculate` if it cannot say.
ChargesOf = Callable[[str, str], Sequence[Charge]]

COLUMNS = ("start", "end", "total")
MAX_PERIODS = 50_000
MAX_REASONS = 5

_CENT = Fraction(1, 100)
_LONGEST_USUAL_DAYS = 70
_OTHERS = "The bill lacks a date or a total, or its usage is negative or falls between blocks."

# The steps, the guards and the total of a query, and how many constants it takes.
_Shape = tuple[tuple[str, ...], tuple[str, ...], str, int]
_Days = tuple[date, date]


@dataclass(frozen=True)
class Measure:
    """The register's unit of usage, as `size` of `unit`. A blank `unit` means the tariff's own."""

    unit: str
    size: Decimal


def examine_whole_bills(
    database: Database,
    table: LongTable,
    strata: list[Stratum],
    tariff: ChargesOf,
    measure: Measure,
    tolerance: Decimal,
) -> WholeBills:
    """Compare each bill's total with the amount due under the full tariff.

    Each billing period is priced once with its usage unknown, and DuckDB then prices the bills.
    """
    run = database.connection.execute
    try:
        periods = _gather(database, table, strata)
        shapes, reasons = _shapes(periods, strata, tariff, measure, table.most_places)
        run("CREATE TEMP TABLE rated AS SELECT *, total AS due FROM whole LIMIT 0")
        for shape, rows in shapes.items():
            _rate(database, shape, rows)
    except (duckdb.OutOfRangeException, duckdb.ConversionException) as error:
        raise CannotCalculate(TOO_LARGE) from error

    wrong = f"abs(total - due) > {tolerance * 100:f}"
    sums = run(
        f"SELECT stratum, count(*), count(*) FILTER ({wrong}), "
        f"sum(greatest(total - due, 0)) FILTER ({wrong}), "
        f"sum(greatest(due - total, 0)) FILTER ({wrong}) FROM rated GROUP BY stratum"
    ).fetchall()
    found = {number: figures for number, *figures in sums}
    groups = []
    for number, each in enumerate(strata):
        tested, faulty, over, under = found.get(number, (0, 0, 0, 0))
        count = sum(table.counts[label] for label in each.labels)
        figures = count, Decimal(0), tested, faulty, _dollars(over), _dollars(under)
        groups.append(BillGroup(each.division, each.customer_class, each.month, *figures))
    reasons[_OTHERS] = sum(group.count - group.tested for group in groups) - reasons.total()
    worst = run(
        f"SELECT stratum, account, written, total, due FROM rated WHERE {wrong} "
        f"ORDER BY abs(total - due) DESC, account, stratum, total LIMIT {MAX_WRONG_BILLS}"
    ).fetchall()
    bills = tuple(_bill(strata[number], *rest) for number, *rest in worst)
    return WholeBills(tuple(groups), bills, tuple((+reasons).most_common(MAX_REASONS)))


def _gather(
    database: Database, table: LongTable, strata: list[Stratum]
) -> list[tuple[int, str, str, bool, int]]:
    """Copy the bills with their figures as whole numbers, and count those of each period."""
    keys = ", ".join(f'"{name}"' for name in table.joined_on)
    labels = ", ".join(
        f"({', '.join(map(literal, table.keys[label]))}, {number})"
        for number, stratum in enumerate(strata)
        for label in stratum.labels
    )

    def whole(column: str, places: int) -> str:
        return f"replace({column}::DECIMAL(38, {places})::VARCHAR, '.', '')::HUGEINT AS {column}"

    database.connection.execute(f"""
        CREATE TEMP TABLE whole AS
        WITH strata({keys}, stratum) AS (VALUES {labels})
        SELECT stratum, account, "start", "end", demand IS NOT NULL AS has_demand, usage AS written,
            {whole("usage", table.most_places)}, {whole("demand", table.most_places)},
            {whole("total", 2)}
        FROM ({table.query}) JOIN strata USING ({keys})
        WHERE "start" IS NOT NULL AND "end" IS NOT NULL AND total IS NOT NULL
    """)
    return database.connection.execute(
        'SELECT stratum, "start", "end", has_demand, count(*) FROM whole GROUP BY ALL '
        f"ORDER BY count(*) DESC, 1, 2, 3, 4 LIMIT {MAX_PERIODS + 1}"
    ).fetchall()


def _shapes(
    periods: list[tuple[int, str, str, bool, int]],
    strata: list[Stratum],
    tariff: ChargesOf,
    measure: Measure,
    places: int,
) -> tuple[dict[_Shape, list[list[object]]], Counter[str]]:
    """Sort the periods by their query, and count the bills that cannot be priced, by reason."""
    if len(periods) > MAX_PERIODS:
        raise CannotCalculate(
            f"The register has more than {MAX_PERIODS:,} different billing periods. "
            "Check the columns that contain the meter reading dates."
        )
    prepared = cache(lambda division, name: Tariff(tariff(division, name)))
    days = _days({(start, end) for _, start, end, _, _ in periods})
    unknowns = {"usage": Fraction(measure.size) / 10**places, "demand": Fraction(1, 10**places)}
    shapes: dict[_Shape, list[list[object]]] = {}
    reasons: Counter[str] = Counter()
    for number, start, end, has_demand, count in periods:
        writer, stratum = SqlWriter(unknowns), strata[number]
        try:
            if (start, end) not in days:
                raise CannotCalculate("The dates cannot be read. Use the format 2017-01-31.")
            demand = Decimal(0) if has_demand else None
            usage = Usage(*days[start, end], Decimal(0), measure.unit, demand)
            bill = calculate(writer, prepared(stratum.division, stratum.customer_class), usage)
        except CannotCalculate as error:
            reasons[str(error)] += count
            continue
        total = writer.counted(bill.total, _CENT)
        shape = tuple(writer.steps), tuple(writer.guards), total, len(writer.constants)
        shapes.setdefault(shape, []).append([number, start, end, has_demand, *writer.constants])
    return shapes, reasons


def _days(texts: set[tuple[str, str]]) -> dict[tuple[str, str], _Days]:
    """Read the dates in the order of day and month under which most periods have a usual length."""

    @cache
    def read(text: str, order: str) -> date | None:
        named = date_readings(text.strip(), month_alone=False).get(order)
        return named or from_serial(text.strip(), from_1904=False)

    def usual(way: dict[tuple[str, str], _Days]) -> int:
        return sum(0 < (end - start).days <= _LONGEST_USUAL_DAYS for start, end in way.values())

    one, other = (
        {
            pair: (start, end)
            for pair in texts
            if (start := read(pair[0], order)) and (end := read(pair[1], order))
        }
        for order in (MONTH_FIRST, DAY_FIRST)
    )
    if usual(one) == usual(other):
        return {pair: days for pair, days in one.items() if other.get(pair) == days}
    return max(one, other, key=usual)


def _rate(database: Database, shape: _Shape, rows: list[list[object]]) -> None:
    steps, guards, total, count = shape
    constants = [f"k{n}" for n in range(count)]
    columns = ["stratum", "start", "end", "has_demand", *constants]
    source = scratch_table(database, "periods", columns, rows)
    typed = ", ".join(f"{name}::HUGEINT AS {name}" for name in constants)
    periods = (
        'SELECT stratum::INTEGER AS stratum, "start", "end", has_demand::BOOLEAN AS has_demand, '
        f"{typed} FROM {source}"
    )
    query = f'SELECT * FROM whole JOIN ({periods}) USING (stratum, "start", "end", has_demand)'
    for number, step in enumerate(steps):
        query = f"SELECT *, {step} AS s{number} FROM ({query})"
    priced = " AND ".join(["usage >= 0", "coalesce(demand, 0) >= 0", *(f"{g} = 0" for g in guards)])
    database.connection.execute(
        'INSERT INTO rated SELECT stratum, account, "start", "end", has_demand, written, usage, '
        f"demand, total, {total} FROM ({query}) WHERE {priced}"
    )


def _bill(stratum: Stratum, account: str, usage: str, total: int, due: int) -> Bill:
    where = stratum.division, stratum.customer_class, stratum.month
    return Bill(" ".join(account.split()), *where, Decimal(usage), _dollars(total), _dollars(due))


def _dollars(cents: int | None) -> Decimal:
    return Decimal(cents or 0).scaleb(-2)
