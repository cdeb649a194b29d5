import random
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from common.record.packing import pack, unpack
from common.spreadsheets import Remarks
from ratemaking.aca.audit import audit
from ratemaking.aca.bills.examination import examine_bills
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.summary import as_data, as_text
from ratemaking.billing import Usage, price_bill
from ratemaking.errors import CannotCalculate
from tests.ratemaking.billing.tariffs import charge
from tests.ratemaking.books import Books
from tests.spreadsheets.samples import as_csv

INPUTS = Books().inputs()
HEADINGS = ["Account", "Division", "Class", "Month", "Usage", "Gas charge", "From", "To"]
HEADINGS += ["Total bill", "Billing demand"]
SIMPLE = [charge("Customer", "monthly", "10"), charge("Gas", "volumetric", "0.5")]


def examine(tmp_path, rows, charges, **more):
    (path := tmp_path / "bills.csv").write_bytes(as_csv([HEADINGS, *rows]))
    tariff = charges and (lambda division, name: charges)
    return examine_bills(path, INPUTS.ledger, INPUTS.tariff, whole_tariff=tariff, **more)


def row(number, usage, start, end, total, demand=""):
    return [f"A{number}", "North", "Home", "2021-04", usage, "0.00", start, end, total, demand]


def random_tariff(draw):
    def price(most=2):
        return Decimal(draw.randint(-most * 10**4, most * 10**5)).scaleb(-5)

    change = date(2021, 3, 20) + timedelta(draw.randrange(30))
    before, after = {"last_day": str(change - timedelta(1))}, {"first_day": str(change)}
    per = draw.choice(["", " per day", " per kW"])
    charges = [
        charge("Customer", "monthly", price(20), **before),
        charge("Customer", "monthly", price(20), **after),
        charge("Meter", "daily", price()),
        charge("Delivery", "volumetric", price(), block=f"first 5{per}", **before),
        charge("Delivery", "volumetric", price(), block=f"over 5{per}", **before),
        charge("Delivery", "volumetric", price(), block="first 40", **after),
        charge(
            "Delivery", "volumetric", price(), block=draw.choice(["over 40", "over 45"]), **after
        ),
        charge("Winter", "volumetric", price(), season="Nov-Apr 14", share="0.92"),
        charge("Half", "volumetric", "0.125"),
        charge("Demand", "demand", price(9), block="over 2"),
        charge("Minimum", "minimum", 60, **before),
        charge("Minimum", "minimum", 2, "day", **after),
        charge("Fee", "percent", price(5), applies_to=["Delivery", "Meter"]),
        charge("Tax", "percent", price(9), **after),
    ]
    return [each for each in charges if each.name == "Delivery" or draw.random() < 0.8]


@pytest.mark.parametrize(("seed", "count"), [(1, 150), (2, 150), (3, 150), (4, 700)])
def test_the_query_agrees_with_the_engine_on_every_bill(tmp_path, seed, count):
    draw = random.Random(seed)
    charges = random_tariff(draw)
    starts = [date(2021, 3, 1) + timedelta(draw.randrange(50)) for _ in range(12)]
    periods = [(day, day + timedelta(draw.choice([9, 25, 29, 31, 35, 61]))) for day in starts]
    rows, errors = [], []
    for number in range(count):
        days = draw.choice(periods)
        used = Decimal(draw.randrange(1000)).scaleb(draw.choice([0, -1, -1, -3]))
        demand = Decimal(draw.randrange(90)).scaleb(-1)
        try:
            total = price_bill(charges, Usage(*days, used, demand=demand)).total
            errors.append(Decimal(draw.choice([0, 0, 0, 1, -1, 350])).scaleb(-2))
            total += errors[-1]
        except CannotCalculate:
            total = Decimal("1.00")
        rows.append(row(number, f"{used:f}", *(f"{day:%m/%d/%Y}" for day in days), total, demand))
    (group,) = examine(tmp_path, rows, charges, tolerance=Decimal(0)).whole.groups
    assert (group.tested, group.wrong) == (len(errors), sum(map(bool, errors)))
    assert group.over_billed == sum(error for error in errors if error > 0)
    assert group.under_billed == -sum(error for error in errors if error < 0)


def test_differences_and_untested_bills_reach_the_audit_and_are_not_a_finding(tmp_path):
    march = "2021-03-05", "2021-04-05"
    rows = [
        row(1, 20, *march, "20.01"),
        row(2, 20, *march, "23.00"),
        row(3, 20, *march, ""),
        row(4, -20, *march, "0.00"),
        row(5, 20, "2021-03-05", "soon", "20.00"),
        row(6, 20, "2021-04-05", "2021-03-05", "20.00"),
    ]
    bills = examine(tmp_path, rows, SIMPLE)
    assert [(b.account, str(b.due)) for b in bills.whole.wrong_bills] == [("A2", "20.00")]
    assert sorted(count for _, count in bills.whole.untested) == [1, 1, 2]
    inputs = replace(INPUTS, bills=bills)
    assert unpack(pack(inputs), AuditInputs) == inputs
    result = audit(inputs)
    figures = {"tested": "2", "wrong": "1", "over_billed": "3.00", "under_billed": "0.00"}
    assert as_data(result)["bills"]["whole"] == figures
    assert "The total could not be tested on four bills." in as_text(result)


def test_totals_are_said_to_be_untested_without_the_whole_tariff(tmp_path):
    remarks, rows = Remarks(), [row(1, 20, "2021-03-05", "2021-04-05", "20.00")]
    assert examine(tmp_path, rows, None, remarks=remarks).whole is None
    assert any("totals were not tested" in note for note in remarks.notes)


def test_only_a_column_of_dates_is_asked_about_as_a_readings_date(tmp_path):
    bill = [*row(1, 20, "", "", "")[:6], "A Customer", "2021-04-05"]
    (path := tmp_path / "bills.csv").write_bytes(as_csv([[*HEADINGS[:6], "Name", "Read"], bill]))
    examine_bills(path, INPUTS.ledger, INPUTS.tariff, remarks=(remarks := Remarks()))
    assert [question.key for question in remarks.questions] == ["bill register:heading:read"]
