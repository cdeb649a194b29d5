"""Tables of rates as people write them. All but those in tests/cases are constructed."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from common.spreadsheets import TableError
from ratemaking.billing import Usage, price_bill
from ratemaking.billing.tables import read_rates
from ratemaking.errors import CannotCalculate

CASES = Path(__file__).parents[2] / "cases" / "tariffs"


def read(headings, *rows, answers=None):
    """Each row takes effect on January 1, 2025, unless the table has a column Effective."""
    more = ("", "") if "Effective" in headings else (",Effective", ",2025-01-01")
    lines = [headings + more[0], *(row + more[1] for row in rows)]
    return read_rates("\n".join(lines).encode(), "rates.csv", answers)


def total(table, usage, month="2025-11", name="", **others):
    start = date.fromisoformat(f"{month}-01")
    used = Usage(start, date.fromordinal(start.toordinal() + 30), Decimal(usage), **others)
    return str(price_bill(table.charges(name), used).total)


def terms(table):
    return [rate.charge.terms for rate in table.rates]


@pytest.mark.parametrize(
    ("file", "name", "usage", "month", "expected"),
    [
        ("declining-blocks", "NiMo SC 1", 100, "2025-11", "119.91"),
        ("blocks-in-one-column", "", 4000, "2025-11", "5009.13"),
        ("dth-and-mcf", "B", 10, "2025-11", "32.00"),
        ("per-day", "SoCalGas GS", 10, "2025-11", "4.93"),
        ("per-day", "altagas rate 1", 10, "2025-11", "58.67"),
        ("percent", "", 10, "2025-11", "0.00"),
        ("seasons", "", 100, "2025-03", "18.29"),
        ("seasons", "", 100, "2025-09", "13.45"),
    ],
)
def test_the_published_tables_are_priced(file, name, usage, month, expected):
    table = read_rates((CASES / f"{file}.csv").read_bytes(), file)
    assert total(table, usage, month, name) == expected


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Block", ["first 50", "next 150", "all additional"]),
        ("Usage block", ["First 50 therms", "Next 150 therms per month", "Over 200 therms"]),
        ("Tier", ["0-50", "50-200", "200+"]),
        ("Block", ["1 to 50", "51 through 200", "201 and over"]),
        ("Block (therms)", ["up to 50", "up to 200", "> 200"]),
        ("Block", ["Tier 1 (0–50)", "Tier 2 (51–200)", "Tier 3 (over 200)"]),
        ("Block (Dth)", ["first 5", "next 15", "over 20"]),
        ("From,To", ["0,50", "51,200", "201,"]),
        ("Tier,Min therms,Max therms", ["1,0,50", "2,50,200", "3,200,9999999"]),
        ("From (therms),To (therms)", ["0,50", "50.01,200", "200.01,and over"]),
        ("Up to", ["50", "200", ""]),
        ("Over", ["0", "50", "200"]),
        ("From", ["0", "51", "201"]),
        ("From", ["0", "50", "200"]),
        ("Block size", ["50", "150", "all additional"]),
        ("Block size", ["50", "150", ""]),
    ],
)
def test_blocks_are_read_however_they_are_written(headings, cells):
    table = read(f"Component,Unit,Rate,{headings}", *(f"Delivery,therm,0.5,{c}" for c in cells))
    assert terms(table) == ["first 50", "51-200", "over 200"]


def test_blocks_and_months_in_a_name_are_read():
    table = read(
        "Component,Rate",
        "Minimum charge (includes first 3 therms),$20 per month",
        "Delivery next 47 therms,50¢/therm",
        "Delivery over 50 therms (Nov-Mar),20 cents per therm",
        "Delivery over 50 therms (Apr-Oct),$0.10 per therm",
    )
    assert terms(table) == ["first 3", "4-50", "over 50, Nov-Mar", "over 50, Apr-Oct"]
    assert total(table, 100) == "53.50"


def test_blocks_by_the_day_by_demand_and_in_gallons():
    table = read(
        "Class,Component,Unit,Rate,Block,Ratchet",
        "A,Baseline energy,kWh,0.1,first 10.9 kWh per day,",
        "A,Non-baseline energy,kWh,0.2,all additional per day,",
        "B,Energy,kWh,0.1,first 200 kWh per kW,",
        "B,Energy,kWh,0.05,all additional,",
        "B,Demand,$/kW,9,,80%",
        'C,Water,"per 1,000 gallons",4,"first 2,000 gallons",',
        'C,Water,"per 1,000 gallons",6,"2,001 gallons and over",',
    )
    assert terms(table) == [
        *("first 10.9 per day", "over 10.9 per day", "first 200 per kW", "over 200 per kW", ""),
        *("first 2", "over 2"),
    ]
    assert total(table, 3000, name="B", demand=Decimal(10), earlier_peaks=(Decimal(5),)) == "340.00"


@pytest.mark.parametrize(
    ("headings", "winter", "summer"),
    [
        ("Season", "Winter (Nov-Mar)", "Summer: April through October"),
        ("Season,Months", "Heating,November - March", "Other,4-10"),
        ("Season", "Nov 1 - Mar 31", "All other months"),
        ("Season", "11/1-3/31", "1 April to 31 October"),
        ("Season start,Season end", "Nov 1,Mar 31", "4,10"),
    ],
)
def test_seasons_are_read_however_they_are_written(headings, winter, summer):
    table = read(f"Component,Rate,{headings}", f"Gas,0.5,{winter}", f"Gas,0.4,{summer}")
    assert terms(table) == ["Nov-Mar", "Apr-Oct"]


@pytest.mark.parametrize(
    ("headings", "first", "rest"),
    [
        ("From (1000 gal),To (1000 gal)", "0,1", "1,"),
        ("From gallons,To gallons", "0,1000", "1001,"),
        ("Block", "0 to 1000 gallons", "in excess of 1000 gallons"),
        ("Block,Block unit", "first 1,thousand gallons", "over 1,1000 gallons"),
    ],
)
def test_a_thousand_gallons_may_be_a_unit_or_a_bound(headings, first, rest):
    table = read(f"Component,Rate,{headings}", f"Water,$5/kgal,{first}", f"Water,$4/kgal,{rest}")
    assert terms(table) == ["first 1", "over 1"]


def test_a_name_may_give_the_unit_and_a_first_block_alone_is_noted():
    table = read(
        "Component,Rate", "Delivery (cents per kWh),5.1", "First block,0.4", "2024-25 levy,1"
    )
    assert (table.rates[0].charge.price, table.rates[0].charge.unit) == (Decimal("0.051"), "kWh")
    [note] = table.notes
    assert "“First block” has no size" in note


def test_periods_with_holidays():
    table = read(
        "Component,Rate (¢/kWh),Period,Hours,Holidays",
        "Energy,30,On-peak,4 p.m. to 9 p.m. weekdays except holidays,July 4",
        "Energy,10,Off-peak,all other hours,",
    )
    assert terms(table) == [
        "weekdays 16-21 except holidays; holidays are July 4",
        "weekdays 0-16, 21-24; weekends; holidays",
    ]
    assert [rate.charge.price for rate in table.rates] == [Decimal("0.30"), Decimal("0.10")]


@pytest.mark.parametrize(
    ("headings", "cells", "basis", "unit", "price"),
    [
        ("Rate ($/Dth)", "3.2", "volumetric", "Dth", "3.2"),
        ("Rate (cents per therm)", "16.438", "volumetric", "therm", "0.16438"),
        ("Rate (%)", "2.5", "percent", "", "2.5"),
        ("Rate,Unit", "2.5,percent", "percent", "", "2.5"),
        ("Rate,Unit", "0.05,%", "percent", "", "0.05"),
        ("Rate,Unit,Ends", "0.10 CR,therm,12/31/9999", "volumetric", "therm", "-0.10"),
        ("Rate", "(1.5%)", "percent", "", "-1.5"),
        ("Rate,Unit", "16.438,cents per meter per day", "daily", "", "0.16438"),
        ("Rate,Basis,Unit", "0.4,monthly,per day", "daily", "", "0.4"),
        ("Rate,Basis", "0.4,per day", "daily", "", "0.4"),
        ("Rate,Unit", "12,$/kW-month", "demand", "kW", "12"),
        ("Rate,Basis,Unit", "0.4,demand,Dth per day", "demand", "Dth-day", "0.4"),
        ("Rate,Basis,Unit", "0.3,minimum bill,day", "minimum", "day", "0.3"),
        ("Rate ($/therm),Basis", '"$1,200.00",fixed', "monthly", "", "1200"),
        ("Rate", "($0.0132) per m3", "volumetric", "m³", "-0.0132"),
    ],
)
def test_a_unit_may_stand_in_a_heading_or_in_any_cell(headings, cells, basis, unit, price):
    [rate] = read(f"Component,{headings}", f"Levy,{cells}").rates
    assert (rate.charge.basis, rate.charge.unit, rate.charge.price) == (basis, unit, Decimal(price))


def test_a_percentage_applies_to_every_block_of_what_it_names():
    table = read(
        "Component,Rate,Applies to",
        "Delivery first 50 therms,1,",
        "Delivery over 50 therms,0.5,",
        "Supply,1,",
        "Tax,10%,Delivery",
    )
    assert total(table, 100) == "182.50"


def test_a_percentage_may_say_in_its_own_cell_what_it_is_of():
    rows = "Delivery,1", "Supply,2", "Rider,5% of Delivery", "Tax,10% of the bill"
    assert total(read("Component,Rate", *rows), 100) == "335.50"


def test_a_credit_and_a_fraction_are_read_as_was_answered():
    answers = {
        "table of rates:sign:senior discount": "credit",
        "table of rates:small percents:rate": "fraction",
    }
    table = read("Component,Rate,Basis", "Gas,1,", "Senior discount,0.1,percent", answers=answers)
    assert total(table, 100) == "90.00"


def test_a_bare_figure_that_is_too_large_for_dollars_is_asked_about():
    rows = "Component,Rate,Unit", "Gas,45.60,therm"
    with pytest.raises(TableError, match="in cents or in dollars"):
        read(*rows)
    assert total(read(*rows, answers={"table of rates:money:gas": "cents"}), 100) == "45.60"
    assert total(read(rows[0], "Penalty,$45.60,therm"), 1) == "45.60"
    assert total(read(rows[0], "Water,12.50,CCF"), 2) == "25.00"


def test_a_class_may_be_spelled_loosely_and_a_lapse_is_noted():
    rows = "SC 1,Gas,1,2025-01-01,2025-01-31", "SC-1,Gas,2,2025-03-01,"
    table = read("Class,Component,Rate,Effective,Ends", *rows)
    assert table.classes == ["SC 1"]
    assert "not billed after January 31, 2025 until March 1, 2025" in table.notes[0]


def test_a_row_may_be_for_all_classes_or_for_several():
    rows = "R,Gas,1", "C,Gas,2", "I,Gas,3", "All classes,Levy,10", '"R, C",Rider,100'
    table = read("Class,Component,Rate", *rows, '"R, heating",Gas,4')
    assert table.classes == ["R", "C", "I", "R, heating"]
    totals = [total(table, 1, name=name) for name in table.classes]
    assert totals == ["111.00", "112.00", "13.00", "14.00"]


@pytest.mark.parametrize(("answer", "expected"), [("above", "11.00"), ("all", "31.00")])
def test_a_class_that_is_written_once_over_its_rows_is_asked_about(answer, expected):
    table = "Class,Component,Rate", "R,Gas,1", ",Levy,10", "C,Gas,2", ",Rider,20"
    with pytest.raises(TableError, match=r"row 3.*whose class is blank") as refusal:
        read(*table)
    answers = {refusal.value.questions[0].key: answer}
    assert total(read(*table, answers=answers), 1, name="R") == expected


def test_a_new_set_replaces_the_whole_old_set_and_a_new_price_only_its_block():
    table = read(
        "Component,Rate,Effective",
        "Delivery charge,2,2024-01-01",
        "Delivery first 20 therms,1,2025-01-01",
        "Delivery next 30 therms,0.8,2025-01-01",
        "Delivery over 50 therms,0.5,2025-01-01",
        "Delivery first 80 therms,0.9,2025-06-01",
        "Delivery over 80 therms,0.1,2025-06-01",
        "Delivery over 80 therms,0.2,2025-09-01",
    )
    months = ("2024-04", "2025-04", "2025-06", "2025-09")
    assert [total(table, 100, month) for month in months] == ["200.00", "69.00", "74.00", "76.00"]


def test_a_class_pays_its_own_rate_in_its_season_and_the_common_rate_otherwise():
    table = read("Class,Component,Rate,Season", ",Gas,1,", "A,Gas,2,Nov-Mar", "B,Other,0,")
    assert [total(table, 10, month, "A") for month in ("2025-06", "2025-11")] == ["10.00", "20.00"]
    with pytest.raises(CannotCalculate, match=r"no class “C”\. It has “A” and “B”"):
        table.charges("C")


@pytest.mark.parametrize(
    ("headings", "rows", "place", "words"),
    [
        ("Rate,Zone", ["Gas,1,North"], "column C", "under “Zone”"),
        ("Rate,", ["Gas,1,winter"], "column C", "has no heading"),
        ("Rate,Block", ["Gas,1,some"], "row 2, column C", "“some” is not a block"),
        ("Rate,Block", ["Gas,1,first 1.000"], "column C", "thousands separator"),
        ("Rate,Block", ["Gas,1,Tier 2"], "row 2, column C", "where the block begins"),
        ("Rate,Block", ["Gas,1,next 40"], "row 2, column C", "in order"),
        ("Rate,Block", ["Gas,1,0-50", "Gas,1,40-90", "Gas,1,over 90"], "row 3", "overlaps"),
        ("Rate,Block", ["Gas,1,0-50", "Gas,1,over 60"], "row 3", "leave a gap"),
        ("Rate,Block", ["Lifeline,1,0-50", "Standard,1,over 40"], "row 3", "overlap"),
        ("Rate,Block", ["Gas,1,0-50", "Gas,1,51-90"], "row 3", "No block follows"),
        ("Rate,Block", ["Gas,1,4-50", "Gas,1,over 50"], "row 2", "“first 3”"),
        ("Rate,Block", ["Gas,1,", "Gas,1,over 50"], "row 3", "overlaps"),
        ("Rate,Block", ["Gas first 50,1,0-60"], "row 2", "two different blocks"),
        ("Rate,Unit,Block", ["Gas,1,therm,first 5 Mcf"], "column D", "block is in Mcf"),
        ("Rate,Unit,Block", ["Water,1,kgal,first 2000"], "column D", "in gallons or"),
        ("Rate,Season", ["Gas,1,Winter"], "row 2, column C", "which days"),
        ("Rate,Season", ["Gas,1,Nov-Mar", "Gas,1,Mar-Oct"], "row 3", "overlaps"),
        ("Rate,Season", ["Gas,1,Nov-Mar", "Gas,1,May-Oct"], "row 2", "no price on April 1"),
        ("Rate,Hours", ["Energy,1,weekdays 0-12", "Energy,1,weekends"], "row 2", "Mondays at 12"),
        ("Rate,Period", ["Energy,1,On-peak"], "column C", "which hours"),
        ("Rate", ["Winter delivery,1"], "row 2, column A", "says “winter”"),
        ("Rate", ["Delivery 51+,1"], "row 2, column A", "says “51+”"),
        ("Rate", ["Delivery > 50 therms,1"], "row 2, column A", "says “> 50”"),
        ("Rate,Block", ["Fee,$9/month,first 3", "Gas,1,over 50"], "row 3", "No block comes before"),
        ("Rate", ["Energy tier 2,1"], "row 2, column A", "says “tier 2”"),
        ("Rate", ["Off-peak energy,1"], "row 2, column A", "says “off-peak”"),
        ("Rate", ["Customer charge,14"], "row 2, column A", "How is “Customer charge” charged"),
        ("Rate", ["Gas,1", "Total rate,1"], "row 3", "in addition"),
        ("Rate", ["Late payment charge,1.5%"], "row 2", "on every bill"),
        ("Rate", ["Base 5/8 inch,$9/month", "Base 1 inch,$20/month"], "row 3", "pay both"),
        ("Rate", ["Base,$9/month", "Base three-phase,$20/month"], "row 3", "pay both"),
        ("Rate,Basis", ["Minimum bill,25,monthly"], "row 2", "How is “Minimum bill” charged"),
        ("Rate,Basis", ["Basic charge,9,monthly", "Minimum,25,monthly"], "row 3", "in addition"),
        ("Rate", ["Senior discount,10%"], "row 2, column B", "a credit or a charge"),
        ("Rate,Minimum", ["Demand,$9/kW,25"], "column C", "heading to From"),
        ("Rate,Effective", ["Gas charge,1,2025-01-01", "Gas,2,2025-06-01"], "row 3", "in addition"),
        (
            "Rate,Effective",
            ["Fee,$9/month,2025-01-01", "Fee,$1/day,2025-06-01"],
            "row 3",
            "in addition to the monthly",
        ),
        ("Rate,Basis", ["Tax,0.05,percent"], "column B", "5% or 0.05%"),
        ("Rate", ["Refund,-0.1 CR"], "column B", "Keep one"),
        ("Rate", ["Gas,1", "Tax,1% of Delivery"], "row 3", "does not name charges"),
        ("Rate", ["Gas,1 per litre"], "column B", "“per litre” is not recognized"),
        ("Rate,Unit", ["Gas,5%,therm"], "column B", "both percent and therm"),
        ("Rate (cents/therm),Unit", ["Fee,14,month"], "column B", "does not fit"),
        ("Rate,Ends", ["Gas,1,2024-12-31"], "row 2", "ends before"),
        ("Rate,Applies to", ["Tax,1%,Delivery"], "column C", "does not name charges"),
        (
            "Rate,Block,Effective",
            ["Gas,1,0-50,2025-01-01", "Gas,1,51+,2025-01-01", "Gas,1,0-80,2025-06-01"],
            "row 4",
            "a rate for every block",
        ),
        (
            "Rate,Season,Effective",
            ["Gas,1,,2025-01-01", "Gas,2,Nov-Mar,2025-06-01"],
            "row 3",
            "no price on April 1",
        ),
    ],
)
def test_what_is_not_understood_is_refused_by_name_and_place(headings, rows, place, words):
    with pytest.raises(TableError) as refusal:
        read(f"Component,{headings}", *rows)
    [problem] = refusal.value.problems
    assert place in str(problem.place) and words in problem.message


def test_a_title_that_limits_the_rates_under_it_is_not_passed_over():
    content = b"Component,Rate,Effective\nWinter rates\nGas,1,2025-01-01\n"
    with pytest.raises(TableError, match="May the line “Winter rates” be ignored"):
        read_rates(content, "rates.csv")


def test_the_sender_may_say_that_a_column_or_a_name_limits_nothing():
    table = ("Component,Rate,Notes", "Winter storm recovery,0.1,Approved in May")
    answers = {}
    for _ in range(2):
        with pytest.raises(TableError) as refusal:
            read(*table, answers=answers)
        answers |= {each.key: each.choices[-1][0] for each in refusal.value.questions}
    assert total(read(*table, answers=answers), 100, "2025-06") == "10.00"
    assert read("Component,Rate,Season", "Winter storm recovery,0.1,all year").rates[0].is_confirmed
