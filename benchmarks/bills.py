"""Times the test of a bill register beside a bare DuckDB query and LibreOffice Calc.

    python -m benchmarks.bills [--bills 1000000] [--runs 3] [--no-calc] [--no-formatted]

The register is constructed. Each run is a process of its own, and the contenders take turns.
All must find the same count of incorrect bills and the same net error.
"""

import argparse
import csv
import json
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import duckdb

from ratemaking.aca.billing import rates_in_effect
from ratemaking.aca.bills.examination import examine_bills
from ratemaking.aca.inputs import Ledger, TariffRate
from ratemaking.aca.tables import read_ledger, read_tariff

ROOT = Path(__file__).parents[1]
CASE = ROOT / "demo/cases/aca-2017"
CALC_ROWS = 1_048_576

# The count of wrong bills, and the net of their errors.
Answer = tuple[int, Decimal]


def case() -> tuple[Ledger, tuple[TariffRate, ...]]:
    ledger = read_ledger((CASE / "ledger.csv").read_bytes(), "ledger.csv")
    divisions = [account.division for account in ledger.accounts]
    return ledger, read_tariff((CASE / "tariff.csv").read_bytes(), "tariff.csv", divisions)


def prices() -> str:
    """Write the unit price in each division and month as a table in SQL."""
    ledger, tariff = case()
    rows = [
        f"('{account.division}', '{month:%Y-%m}', {rate.pga_rate.value + rate.aca_rate.value})"
        for account in ledger.accounts
        for month in ledger.months
        for rate in rates_in_effect(tariff, account.division, month)
        if rate.pga_rate
    ]
    return f"(VALUES {', '.join(rows)}) AS prices(Division, Month, price)"


def construct(folder: Path, count: int, names: list[str]) -> None:
    """Write the constructed registers, in which about one bill in 120 is incorrect."""
    bills = f"""
        SELECT 1000000 + i // 12 AS Account, Division,
            ['Residential', 'Commercial', 'Industrial'][i // 24 % 3 + 1] AS Class, Month,
            hash(i) % 900 AS Usage,
            (round(Usage::INTEGER * price, 2) + IF(i % 101 = 0, i % 7 - 2, 0))::DECIMAL(12, 2)
                AS charge, price, i
        FROM range({count}) AS numbers(i) JOIN {prices()}
        ON Division = ['Jellico', 'Byrdstown/Fentress'][i // 12 % 2 + 1]
            AND Month = printf('2017-%02d', i % 12 + 1)
    """
    # Calc is spared the look-up of the tariff: each row's formula has its price written in.
    row = "(row_number() OVER () + 1)"
    error = f"'ROUND(F' || {row} || '-ROUND(E' || {row} || '*' || price || ';2);2)'"
    totals = ", ".join(
        f"""IF({row} = 2, '={how}(G:G;">0.015")+{how}(G:G;"<-0.015")', NULL) AS {name}"""
        for how, name in (("COUNTIF", "Wrong"), ("SUMIF", "Net"))
    )
    rest = {
        "plain": 'charge AS "Gas charge"',
        "formatted": "'$' || charge AS \"Gas charge\"",
        "noisy": "charge || '0000000001' AS \"Gas charge\"",
        "calc": f"charge, '=' || {error} AS Error, {totals}",
    }
    for name in names:
        columns = f"Account, Division, Class, Month, Usage, {rest[name]}"
        duckdb.execute(f"COPY (SELECT {columns} FROM ({bills})) TO '{folder / name}.csv'")


def trueup(file: Path) -> Callable[[], Answer]:
    ledger, tariff = case()

    def run() -> Answer:
        groups = examine_bills(file, ledger, tariff).groups
        net = sum((group.over_billed - group.under_billed for group in groups), Decimal(0))
        return sum(group.wrong for group in groups), net

    return run


def bare(file: Path) -> Callable[[], Answer]:
    """Recalculate and total by division, class and month, with no cell checks and no sample."""
    query = f"""
        SELECT count(*) FILTER (abs(error) > 0.01), sum(error) FILTER (abs(error) > 0.01)
        FROM (
            SELECT *, "Gas charge" - round(Usage * price, 2) AS error
            FROM read_csv('{file}', types = {{'Usage': 'DECIMAL(12, 2)',
                'Gas charge': 'DECIMAL(12, 2)', 'Month': 'VARCHAR'}})
            JOIN {prices()} USING (Division, Month)
        ) GROUP BY Division, Class, Month
    """

    def run() -> Answer:
        rows = duckdb.connect().execute(query).fetchall()
        return sum(row[0] for row in rows), Decimal(sum(row[1] or 0 for row in rows))

    return run


def calc(file: Path) -> Callable[[], Answer]:
    """Open the register with a formula beside each bill, calculate it, and save it."""
    command = ["soffice", f"-env:UserInstallation={file.parent.as_uri()}/profile", "--headless"]
    command += ["--infilter=CSV:44,34,76,1,,1033,false,false,false,false,false,0,true"]
    command += ["--convert-to", "csv", "--outdir", str(file.parent / "saved"), str(file)]

    def run() -> Answer:
        subprocess.run(command, check=True, capture_output=True)
        with (file.parent / "saved" / file.name).open() as saved:
            first = next(csv.DictReader(saved))
        return int(first["Wrong"]), round(Decimal(first["Net"]), 2)

    return run


CONTENDERS = {
    "DuckDB, bare query": (bare, "plain"),
    "Trueup": (trueup, "plain"),
    "Trueup, with $ signs": (trueup, "formatted"),
    "Trueup, row by row": (trueup, "noisy"),
    "LibreOffice Calc": (calc, "calc"),
}


def measure(name: str, folder: Path) -> None:
    """Print the time and memory of one run in a child process, excluding Python's imports."""

    def used() -> list[resource.struct_rusage]:
        return [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]

    def processor_time() -> float:
        return sum(each.ru_utime + each.ru_stime for each in used())

    prepare, file = CONTENDERS[name]
    run = prepare(folder / f"{file}.csv")
    wall, cpu = time.perf_counter(), processor_time()
    wrong, net = run()
    wall, cpu = time.perf_counter() - wall, processor_time() - cpu
    megabytes = max(each.ru_maxrss for each in used()) / 1024
    print(json.dumps([wall, cpu, megabytes, f"{wrong:,} wrong, net {net:,.2f}"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bills", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--no-calc", action="store_true")
    parser.add_argument("--no-formatted", action="store_true")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        measure(options.child[0], Path(options.child[1]))
        return

    runs = {"plain": options.runs}
    if not options.no_formatted:
        runs["formatted"] = runs["noisy"] = 1
    if not options.no_calc and options.bills < CALC_ROWS and shutil.which("soffice"):
        runs["calc"] = 1
    results: dict[str, list[tuple[float, float, float, str]]] = {}
    with TemporaryDirectory() as folder:
        # This runs in its own process, since a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as pool:
            pool.submit(construct, Path(folder), options.bills, list(runs)).result()
        for turn in range(options.runs):
            for name, (_, file) in CONTENDERS.items():
                if turn < runs.get(file, 0):
                    command = [sys.executable, "-m", "benchmarks.bills", "--child", name, folder]
                    output = subprocess.check_output(command, cwd=ROOT)
                    results.setdefault(name, []).append(json.loads(output.splitlines()[-1]))

    print(f"{options.bills:,} bills{'wall s':>17}{'CPU s':>8}{'peak MB':>9}  runs")
    for name, taken in results.items():
        walls, cpus, peaks, answers = zip(*taken, strict=True)
        figures = f"{median(walls):>10.2f}{median(cpus):>8.2f}{max(peaks):>9.0f}{len(taken):>6}"
        print(f"{name:<22}{figures}  {answers[0]}")
    if len({each[-1] for taken in results.values() for each in taken}) > 1:
        sys.exit("The answers differ.")


if __name__ == "__main__":
    main()
