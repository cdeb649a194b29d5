from datetime import date
from decimal import Decimal

import pytest

from ratemaking.billing import price_bill, price_months
from ratemaking.errors import CannotCalculate, InputNeeded
from ratemaking.notation import worked
from tests.ratemaking.billing.tariffs import charge, load, usage

CUSTOMER = charge("Customer", "monthly", "12")
GAS = charge("Gas", "volumetric", "0.5", "therm")
BLOCKS = [
    charge("First 3 or less", "monthly", "22.50", block="first 3"),
    charge("Next 47", "volumetric", "0.85236", "therm", block="4-50"),
    charge("Over 50", "volumetric", "0.19652", "therm", block="over 50"),
    charge("Cost of gas", "volumetric", "0.47522", "therm"),
]
PEAK = charge("Peak", "volumetric", "0.30", "kWh", hours="weekdays 16-21 except holidays")
OFF_PEAK = charge(
    "Off-peak", "volumetric", "0.10", "kWh", hours="weekdays 21-16; weekends; holidays"
)


def amounts(charges, used, **more):
    """The lines' amounts, once the steps are seen to give the same."""
    bill = price_bill(charges, used, **more)
    assert [bill.paper[line.key].value for line in bill.lines] == [x.amount for x in bill.lines]
    assert bill.paper["total"].value == bill.total == sum(line.amount for line in bill.lines)
    return " ".join(str(line.amount) for line in bill.lines)


@pytest.mark.parametrize(
    ("therms", "expected"),
    [
        ("0", "22.50 0.00"),
        ("3", "22.50 1.43"),
        ("3.5", "22.50 0.43 1.66"),
        ("50", "22.50 40.06 23.76"),
        ("100", "22.50 40.06 9.83 47.52"),
    ],
)
def test_usage_fills_the_blocks(therms, expected):
    assert amounts(BLOCKS, usage(therms)) == expected


def test_a_line_shows_its_arithmetic():
    bill = price_bill(BLOCKS, usage(100))
    line = bill.paper[bill.lines[1].key]
    assert (line.label, worked(line, bill.paper)) == ("Next 47, 4-50", "47 × $0.85236")
    quantity = bill.paper.inputs_of(line)[0]
    assert worked(quantity, bill.paper) == "the greater of [[the lower of 100 and 50] − 3] and 0"


@pytest.mark.parametrize(
    ("end", "expected"),
    [("06-25", "9.60"), ("06-26", "12.00"), ("07-06", "12.00"), ("07-07", "14.40")],
)
def test_a_monthly_charge_is_billed_once_for_25_to_35_days(end, expected):
    assert amounts([CUSTOMER], usage(0, end=f"2025-{end}")) == expected


def test_two_months_have_twice_the_blocks():
    assert amounts(BLOCKS, usage(200, end="2025-07-31")) == "45.00 80.12 19.65 95.04"


def test_a_change_of_season_divides_usage_and_blocks_by_days():
    tariff = [
        CUSTOMER,
        charge("Low", "volumetric", "1", block="first 2 per day", season="Jun 11-Oct"),
        charge("High", "volumetric", "2", block="over 2 per day", season="Jun 11-Oct"),
        charge("Low", "volumetric", "3", block="first 60", season="Nov-Jun 10"),
        charge("High", "volumetric", "4", block="over 60", season="Nov-Jun 10"),
    ]
    assert amounts(tariff, usage(90)) == "12.00 60.00 40.00 40.00 40.00"


def test_a_rate_is_billed_through_its_last_day_and_filing_it_again_changes_nothing():
    rider = charge("Rider", "volumetric", "1", last_day="2025-06-01")
    assert amounts([CUSTOMER, rider], usage(30)) == "12.00 1.00"
    again = charge("Rider", "volumetric", "1", first_day="2025-06-02")
    assert amounts([rider, again], usage(30)) == "30.00"


@pytest.mark.parametrize(
    ("unit", "per", "more", "expected"),
    [
        ("Mcf", "CCF", {}, "250.00"),
        ("therm", "Dth", {}, "2.50"),
        ("gallon", "kgal", {}, "0.03"),
        ("Mcf", "therm", {"heat_factor": "1.037"}, "259.25"),
        ("Dth", "CCF", {"heat_factor": "1.25"}, "200.00"),
        ("CCF", "therm", {"heat_factor": "1.037", "whole_units": True}, "26.00"),
        ("m³", "GJ", {"heat_factor": "37.8"}, "0.95"),
    ],
)
def test_usage_is_converted_to_the_rates_unit(unit, per, more, expected):
    assert amounts([charge("Gas", "volumetric", 1, per)], usage(25, unit=unit, **more)) == expected


def test_taxes_follow_the_minimum_and_one_another():
    tariff = [
        charge("Sales tax", "percent", "10"),
        charge("Franchise fee", "percent", "5", applies_to=["gas"]),
        charge("City tax", "percent", "1"),
        charge("Minimum", "minimum", "1", "day"),
        CUSTOMER,
        GAS,
    ]
    assert amounts(tariff, usage(20)) == "12.00 10.00 8.00 0.50 3.05 0.31"


def test_a_minimum_and_a_tax_that_change_are_prorated():
    before, after = {"last_day": "2025-06-10"}, {"first_day": "2025-06-11"}
    tariff = [
        CUSTOMER,
        charge("Minimum", "minimum", "15", **before),
        charge("Minimum", "minimum", "30", **after),
        charge("Tax", "percent", "6", **after),
    ]
    assert amounts(tariff, usage(0)) == "12.00 13.00 1.00"


def test_a_share_of_usage_pays_a_rate():
    assert amounts([charge("Primary", "volumetric", "0.1", share="0.92")], usage(200)) == "18.40"


def test_holidays_are_off_peak_whether_given_or_listed():
    # June 2025 has 21 weekdays.
    june = usage(readings=load())
    assert amounts([PEAK, OFF_PEAK], june, holidays=()) == "31.50 61.50"
    assert amounts([PEAK, OFF_PEAK], june, holidays={date(2025, 6, 19)}) == "30.00 62.00"
    # June 8 is a Sunday, and is observed on the Monday.
    listing = charge("Peak", "volumetric", "0.30", hours="weekdays 16-21; holidays are June 8")
    assert amounts([listing, OFF_PEAK], june) == "30.00 62.00"


def test_a_ratchet_takes_the_months_that_it_names():
    peaks = tuple(map(Decimal, (10, 200, 150)))  # May, April and March
    used = usage(0, demand=50, earlier_peaks=peaks)
    for ratchet, expected in (
        ("80%", "160.00"),
        ("80% of Mar", "120.00"),
        ("80%; 1 month", "50.00"),
    ):
        assert amounts([charge("Demand", "demand", 1, "kW", ratchet=ratchet)], used) == expected
    bill = price_bill([charge("Demand", "demand", 1, "kW", ratchet="80%")], used)
    assert "of which 3 could be taken into account" in bill.notes[0]


def test_hourly_readings_give_each_month_its_demand_and_its_ratchet():
    readings = load(
        lambda hour: 100 if (hour.month, hour.day, hour.hour) == (6, 7, 3) else 10, days=61
    )
    tariff = [
        charge("Demand", "demand", 1, "kW", ratchet="50%"),
        charge("Peak demand", "demand", "0.1", "kW-day", hours="weekdays 12-18"),
    ]
    assert [amounts(tariff, bill.usage) for bill in price_months(tariff, readings)] == [
        "100.00 30.00",
        "50.00 31.00",
    ]


@pytest.mark.parametrize(
    ("tariff", "used", "name"),
    [
        ([PEAK, OFF_PEAK], usage(1), "readings"),
        ([PEAK, OFF_PEAK], usage(readings=load()), "holidays"),
        ([charge("Demand", "demand", 1)], usage(1), "demand"),
        ([charge("Energy", "volumetric", 1, block="first 9 per kW")], usage(1), "demand"),
        ([charge("Demand", "demand", 1, "kVA")], usage(readings=load()), "power_factor"),
        ([GAS], usage(1, unit="CCF"), "heat_factor"),
        ([GAS], usage(1, unit="kWh"), "unit"),
        ([GAS, charge("Storage", "volumetric", 1, "Dth")], usage(1), "unit"),
    ],
)
def test_a_missing_input_is_named(tariff, used, name):
    with pytest.raises(InputNeeded) as refusal:
        price_bill(tariff, used)
    assert refusal.value.name == name


@pytest.mark.parametrize(
    ("tariff", "used", "words"),
    [
        ([], usage(1), "No rate is in effect"),
        (
            [charge("Gas", "volumetric", 1, first_day="2025-06-04"), charge("Tax", "percent", 1)],
            usage(1),
            "No rate is in effect for June 1, 2025 through June 3, 2025",
        ),
        (
            [*BLOCKS[:2], charge("Top", "volumetric", 1, "therm", block="over 60")],
            usage(51),
            "“51-60”",
        ),
        ([charge("A", "volumetric", 1, block=b) for b in ("0-5", "6-9")], usage(10), "“over 9”"),
        ([BLOCKS[0], BLOCKS[2]], usage(10), "“4-50”"),
        ([charge("A", "volumetric", 1, block=b) for b in ("0-50", "over 40")], usage(1), "overlap"),
        (
            [charge("Peak", "volumetric", 1, hours="weekdays")],
            usage(readings=load()),
            "no rate covers weekends",
        ),
        ([GAS, charge("Tax", "percent", 1, applies_to=["Gass"])], usage(1), "“Gass”"),
        (
            [charge(a, "percent", 1, applies_to=[b]) for a, b in ("AB", "BA")],
            usage(1),
            "apply to one another",
        ),
        ([GAS], usage(1, unit="CCF", heat_factor=1037), "cannot be 1037"),
        ([CUSTOMER], usage(readings=load(days=29)), "do not cover"),
        ([CUSTOMER], usage(readings=load(lambda h: None if h.day == 9 else 1)), "lack 24"),
        ([CUSTOMER], usage(readings=load(lambda h: 12 - h.hour)), "13:00 on June 1.*Net metering"),
    ],
)
def test_what_cannot_be_priced_is_refused_by_name(tariff, used, words):
    with pytest.raises(CannotCalculate, match=words):
        price_bill(tariff, used)


def test_what_does_not_affect_the_bill_is_not_refused():
    credit = charge("Credit", "volumetric", "-0.1", "therm", block="first 10")
    assert amounts([GAS, credit, charge("Demand", "demand", 0)], usage(20)) == "10.00 -1.00"
