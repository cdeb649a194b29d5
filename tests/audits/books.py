"""A constructed 2017 for Jellico, in which a test plants only the slips that it needs."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from common.spreadsheets import write_csv
from common.web.uploads import Upload
from demo.ledgers import Books, ledger_csv
from demo.tennessee.case import Case
from tariffs.interest.rates import enter_notified_rate
from tariffs.rates import import_gas_cost_rates

JANUARY = date(2017, 1, 1)
CLEAN = Books(
    "Jellico",
    opening=Decimal("1000.00"),
    january_sales=70_000,
    january_price=Decimal("0.3368"),
    pga_rate=Decimal("0.3000"),
    aca_rate=Decimal("0.0200"),
    interest_rate=Decimal("4.00"),
)
BOOKS = replace(CLEAN, overstated_cost={2: Decimal("1000.00")})


def ledger_of(books, year=2017):
    return Upload("ledger.csv", ledger_csv(date(year, 1, 1), books))


def load_rates(world, year=2017):
    by = world.auditor
    for month in (1, 4, 7, 10):
        quarter, rate = date(year, month, 1), CLEAN.interest_rate
        enter_notified_rate(world.commission, month=quarter, rate=rate, citation="Notice", by=by)
    row = ("Jellico", date(year, 1, 1), CLEAN.pga_rate, CLEAN.aca_rate)
    tariff = write_csv(("Division", "Effective", "PGA rate", "ACA rate"), [row])
    import_gas_cost_rates(world.utility, Upload("tariff.csv", tariff), citation="Tariff", by=by)


def file_books(world, books, year=2017, papers=None):
    load_rates(world, year)
    ledger, today = ledger_of(books, year), world.commission.today()
    return Case.file(world.stage, world.utility, world.filer, ledger, today, papers)
