"""Constructed records of each shape. The load is 2 kW from noon to midnight, and otherwise 1."""

import json
import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from ratemaking.billing import Block, Hours, Ratchet, Season, price_months
from ratemaking.billing.reports import priced_records
from ratemaking.billing.succession import Payer, customer_among
from ratemaking.billing.urdb import read_records, to_record
from ratemaking.errors import CannotCalculate
from tests.ratemaking.billing.tariffs import charge, load

# January has 1,116 kWh, of which 744 are after noon. February's peak is 10 kW, at one noon.
SPIKE = {(2, 1, 12): 10}
YEAR = load(lambda t: SPIKE.get((t.month, t.day, t.hour), 1 + (t.hour >= 12)), "2018-01-01", 365)
ONE, HALVES = [[0] * 24] * 12, [[0] * 12 + [1] * 12] * 12


def tier(rate, ceiling=None, unit=None, **more):
    return {"rate": rate, "max": ceiling, "unit": unit, **more}


def energy(*periods, weekend=None):
    schedule = HALVES if len(periods) > 1 else ONE
    return {
        "energyratestructure": list(periods),
        "energyweekdayschedule": schedule,
        "energyweekendschedule": weekend or schedule,
    }


def flat(*tiers, **more):
    return {"flatdemandstructure": [list(tiers)], "flatdemandmonths": [0] * 12, **more}


def timed(*periods, **more):
    schedules = {"demandweekdayschedule": HALVES, "demandweekendschedule": HALVES}
    return {"demandratestructure": list(periods), **schedules, **more}


def report(record, readings=YEAR, **more):
    (found,) = priced_records(read_records(json.dumps(record).encode()), readings, **more)
    return found


FLAT = energy([tier(0.1)])
KW = "kWh/kW"
# Each record, with the month to look at and its bill.
SHAPES = {
    "rate and adj": (energy([tier(0.1, adj=0.02, sell=0.5)]), 1, "133.92"),
    "adj alone": (energy([{"adj": 0.1}]), 1, "111.60"),
    "last tier has no ceiling": (energy([tier(0.1, 100), tier(0.2, 200)]), 1, "213.20"),
    "daily tiers": (energy([tier(0.1, 10.5, "kWh daily"), tier(0.2)]), 1, "190.65"),
    "tiers per kW": (energy([tier(0.1, 200, KW), tier(0.2, None, "kWh/hp")]), 1, "183.20"),
    "tiers per kW daily": (energy([tier(0.1, 5, "kWh/kW daily"), tier(0.2)]), 1, "192.20"),
    "kWh, then per kW": (energy([tier(1, 100), tier(0.1, 200, KW), tier(0.01)]), 1, "137.16"),
    "per kW, already passed": (energy([tier(1, 500), tier(9, 200, KW), tier(0.01)]), 1, "506.16"),
    "kWh within per kW": (
        energy(
            [
                tier(0, 200, KW),
                tier(1, 100),
                tier(0.1, 1e38),
                tier(0.01, 300, KW),
                tier(0, None, KW),
            ]
        ),
        1,
        "132.00",
    ),
    "periods share the tiers": (
        energy([tier(0.1, 300), tier(0.2)], [tier(0.3, 300), tier(0.4)]),
        1,
        "342.00",
    ),
    "weekends": (energy([tier(0)], [tier(1)], weekend=ONE), 1, "552.00"),
    "no schedule": ({"energyratestructure": [[tier(0.1)]]}, 1, "111.60"),
    "fuel": (FLAT | {"fueladjustmentsmonthly": [-0.01] + [0.02] * 11}, 1, "100.44"),
    "fixed, older name": ({"fixedmonthlycharge": "9.5", "fixedchargeeaaddl": 3}, 1, "9.50"),
    "fixed daily": ({"fixedchargefirstmeter": 0.5, "fixedchargeunits": "$/day"}, 2, "14.00"),
    "fixed yearly": ({"fixedchargefirstmeter": 100, "fixedchargeunits": "$/year"}, 2, "8.33"),
    "minimum": (FLAT | {"minmonthlycharge": 150, "fixedmonthlycharge": 5}, 1, "150.00"),
    "minimum daily": (FLAT | {"mincharge": 5, "minchargeunits": "$/day"}, 2, "140.00"),
    "minimum yearly": (
        {"fixedmonthlycharge": 10, "mincharge": 500, "minchargeunits": "$/year"},
        12,
        "390.00",
    ),
    "both minimums": ({"minmonthlycharge": 10, "annualmincharge": 130}, 12, "20.00"),
    "demand tiers": (flat(tier(0, 4), tier(3)), 2, "18.00"),
    "demand daily": (flat(tier(1), flatdemandunit="kW daily"), 1, "62.00"),
    "demand by month": (
        {"flatdemandstructure": [[tier(1)], [tier(5)]], "flatdemandmonths": [0, 1] + [0] * 10},
        2,
        "50.00",
    ),
    "two periods at one price": (timed([tier(1)], [tier(1)]) | flat(tier(2)), 2, "31.00"),
    "ratchet": (flat(tier(1), demandratchetpercentage=[0.8] * 12), 12, "8.00"),
    "ratchet by month": (flat(tier(1), demandratchetpercentage=[0.9, 0.5] + [1] * 10), 3, "5.00"),
    "lookback": (flat(tier(1), lookbackpercent=0.8, lookbackrange=2), 4, "8.00"),
    "lookback, run out": (flat(tier(1), lookbackpercent=0.8, lookbackrange=2), 5, "2.00"),
    "lookback months": (
        flat(tier(1), lookbackpercent=1, lookbackmonths=[True] + [False] * 11),
        3,
        "2.00",
    ),
    "ratchet of periods": (timed([tier(1)], [tier(2)], lookbackpercent=0.5), 3, "11.00"),
    "ratchet sizes tiers": (
        energy([tier(0.1, 100, KW), tier(0)]) | {"lookbackpercent": 0.5},
        3,
        "50.00",
    ),
    "bulk download": (
        {
            "_id": {"$oid": "abc"},
            "energyRateStrux": [{"energyRateTiers": [tier(0.1)]}],
            "flatDemandStrux": [{"flatDemandTiers": [tier(1)]}],
            "fixedChargeFirstMeter": 1,
        },
        1,
        "114.60",
    ),
    "nothing that matters": (
        FLAT
        | flat(tier(0, 50), flatdemandunit="hp", demandratchetpercentage=[7, "x"])
        | {"dgrules": "Net Metering", "coincidentratestructure": [[tier(0)]], "newcharge": 0},
        1,
        "111.60",
    ),
}


@pytest.mark.parametrize(("record", "month", "total"), SHAPES.values(), ids=SHAPES)
def test_a_record_is_priced_and_gives_the_same_bills_once_exported(record, month, total):
    months = report(record)["months"]
    assert months[month - 1]["total"] == total
    charges = read_records(json.dumps(record).encode())[0].tariff().charges
    for each in charges:
        terms = {Block: each.block, Season: each.season, Hours: each.hours, Ratchet: each.ratchet}
        assert all(shape.parse(str(term)) == term for shape, term in terms.items() if term)
    again = report(to_record(reversed(charges)))["months"]
    assert [bill["total"] for bill in again] == [bill["total"] for bill in months]


@pytest.mark.parametrize(
    ("record", "field"),
    [
        ({"name": "Empty"}, "no rates"),
        (FLAT | {"coincidentratestructure": [[tier(4)]]}, "coincidentratestructure"),
        (FLAT | {"standbyCharge": 4}, "standbyCharge"),
        (energy([tier(0.1, 5, "kWh/hp"), tier(0.2)]), "kWh/hp"),
        (energy([tier(0.1, 5, "kWh/kVA"), tier(0.2)]), "kWh/kVA"),
        (energy([tier(0.1, floor=5)]), "floor"),
        (energy([tier("ten")]), "energyratestructure[0][0].rate"),
        (energy([tier(1, 50), tier(2, 20), tier(3)]), "max of 20"),
        (energy([tier(1)], []), "energyratestructure[1]"),
        (FLAT | {"energyweekdayschedule": HALVES}, "energyweekdayschedule"),
        (energy([tier(1)], [tier(2)]) | {"energyweekendschedule": None}, "energyweekendschedule"),
        ({"flatdemandstructure": [[tier(1)], [tier(2)]]}, "flatdemandmonths"),
        (flat(tier(1), flatdemandunit="kVA"), "flatdemandunit is kVA"),
        (timed([tier(1)], [tier(1)], demandRateUnits="hp"), "demandRateUnits is hp"),
        (flat(tier(1), lookbackpercent=1.5), "lookbackpercent"),
        ({"fixedchargefirstmeter": 1, "fixedchargeunits": "$/week"}, "fixedchargeunits"),
        ({"fixedchargefirstmeter": 1, "fixedmonthlycharge": 2}, "fixedmonthlycharge"),
    ],
)
def test_what_is_not_supported_is_named(record, field):
    assert field in report(record)["refused"]


def test_what_a_load_cannot_show_is_noted_and_exports_are_refused():
    record = flat(tier(9), flatdemandunit="kVA", demandreactivepowercharge=1, demandwindow=15)
    record |= FLAT
    found = report(record, power_factor=Decimal("0.9"))
    assert found["months"][0]["total"] == "131.60"
    named = [note.split()[0] for note in found["notes"]]
    assert named == ["flatdemandunit", "demandreactivepowercharge", "demandwindow"]
    assert "Net metering" in report(FLAT, load(lambda t: 12 - t.hour))["refused"]


def test_records_are_found_in_every_kind_of_file():
    one, two = FLAT | {"label": "a", "startdate": 1464735600}, FLAT | {"label": "b"}
    for content in (
        json.dumps({"items": [one, two]}, indent=1).encode("utf-16"),
        json.dumps([one, two]).encode("utf-8-sig"),
        f"{json.dumps({'items': [one]})}\r\n\r\n{json.dumps(two)}".encode(),
    ):
        records = read_records(content)
        assert [record.label for record in records] == ["a", "b"]
        assert records[0].tariff().first_day == date(2016, 6, 1)
    damaged = f'{{"label": \n7\n{"[" * 9999}\n{json.dumps(two)}'.encode()
    found = list(priced_records(read_records(damaged), YEAR))
    assert [("refused" in each, each["label"]) for each in found] == [
        *((True, f"line {n}") for n in (1, 2, 3)),
        (False, "b"),
    ]
    for content in (b"", b"[]", b'{"items": []}', b'{\n"label": "a",\n"x": {}\n'):
        with pytest.raises(CannotCalculate):
            read_records(content)


def test_no_damage_to_a_record_stops_the_others():
    draw, june = random.Random(5), load()
    junk = [None, "", "x", -1, 1e300, 1e-300, float("nan"), float("inf"), True, [], [[]], {"a": 1}]
    whole = SHAPES["kWh within per kW"][0] | SHAPES["two periods at one price"][0]
    whole |= {
        "lookbackpercent": 1,
        "lookbackrange": 3,
        "mincharge": 1,
        "startdate": 1,
        "label": "a",
    }
    outcomes = set()
    for _ in range(300):
        record = json.loads(json.dumps(whole))
        at, key = record, draw.choice(list(record))
        while isinstance(at[key], list | dict) and draw.random() < 0.8:
            at = at[key]
            key = draw.choice(list(at) if isinstance(at, dict) else range(len(at)))
        at[key] = draw.choice(junk)
        outcomes.add("refused" in report(record, june))
    assert outcomes == {True, False}


def test_a_typed_tariff_is_exported_with_its_riders_added_in():
    charges = [
        charge("Customer", "monthly", 9),
        charge("Meter", "monthly", 1),
        charge("Supply", "volumetric", "0.1", "kWh"),
        charge("Peak", "volumetric", "0.2", "kWh", hours="weekdays 16-21", season="Jun-Sep"),
        charge("Baseline credit", "volumetric", "-0.05", "kWh", block="first 12 per day"),
    ]
    exported = report(to_record(charges))["months"]
    for ours, theirs in zip(price_months(charges, YEAR), exported, strict=True):
        assert abs(ours.total - Decimal(theirs["total"])) <= Decimal("0.02")
    for unfit in (
        charge("Tax", "percent", 1),
        charge("Daily", "daily", 1),
        replace(charges[3], hours=Hours.parse("weekdays 16-21 except holidays")),
        replace(charges[3], season=Season.parse("Jun 15-Sep")),
        replace(charges[2], name="Gas", unit="therm"),
    ):
        with pytest.raises(CannotCalculate, match=f"cannot represent .*“{unfit.name}”"):
            to_record([*charges, unfit])


def test_a_doubtful_unit_and_a_ratchet_that_varies_are_named():
    record = flat(tier(10), demandunits="kVA", demandratchetpercentage=[0, 0.5] + [0] * 10)
    found = report(FLAT | record)
    assert found["months"][2]["lines"][-1]["amount"] == "50.00"
    assert [note.split()[0] for note in found["notes"]] == [
        "demandunits",
        "demandratchetpercentage",
    ]


def test_the_only_class_keeps_its_capitals_when_it_is_not_named():
    payers = [Payer("SC 1", "Sales"), Payer()]
    assert customer_among(payers, "", "", "") == Payer("SC 1", "Sales")
