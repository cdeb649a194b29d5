"""Check my bill, on constructed tariffs and on the demonstration's book."""

from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from common.record.models import StoredFile
from common.web.uploads import Upload
from filings.advice.deciding import approve_letter, reject_letter
from filings.advice.filing import file_letter
from filings.rates.bills.annual import typical_impact
from filings.rates.bills.customers import Customer
from filings.rates.bills.monthly import Use, price_bill, prospects
from filings.rates.bills.tariff import Tariff
from tariffs.pricing import NewRate
from tariffs.rate_loading import load_rates
from tests.ratemaking.billing.test_metering import DELIVERED, feed
from tests.tariffs.desk import ca  # noqa: F401
from tests.world import as_posted, day, post, read, text_of, visitor

pytestmark = pytest.mark.once_on_sqlite

GAS = """Class,Component,Basis,Unit,Rate,Effective,Block,Season,Ends
Residential,Customer charge,daily,day,0.50,2023-01-01,,,
Residential,Delivery,volumetric,therm,0.80,2023-01-01,first 50,,
Residential,Delivery,volumetric,therm,0.20,2023-01-01,over 50,,
Residential,Supply,volumetric,therm,0.40,2023-01-01,,,
Residential,Storage,volumetric,therm,0.10,2023-01-01,,Nov-Mar,
Residential,Storm surcharge,volumetric,therm,0.01,2023-01-01,,,2024-06-30
Industrial,Capacity,demand,therm,2.00,2023-01-01,,,
Industrial,Supply,volumetric,therm,0.30,2023-01-01,,,
,Revenue tax,percent,,5%,2022-01-01,,,
"""
LATER = (
    "Class,Component,Basis,Unit,Rate,Effective\nResidential,Supply,volumetric,therm,0.60,2025-01-11"
)
ELECTRIC = """Class,Component,Basis,Unit,Rate,Effective,Hours
Home,Customer charge,monthly,month,10.00,2023-01-01,
Home,Energy,volumetric,kWh,0.30,2023-01-01,16-21
Home,Energy,volumetric,kWh,0.10,2023-01-01,"0-16, 21-24"
"""
LARGE = """Class,Component,Basis,Unit,Rate,Effective,Ratchet
Mill,Energy,volumetric,kWh,0.05,2023-01-01,
Mill,Capacity,demand,kW,5.00,2023-01-01,80%
Mill,Minimum bill,minimum,month,600.00,2023-01-01,
Kiln,Supply,volumetric,therm,0.40,2023-01-01,
"""
IN_DEKATHERMS = "Class,Component,Basis,Unit,Rate,Effective\nKiln,Supply,volumetric,Dth,5,2024-06-01"


def utility_with(desk, name, *tables):
    utility = desk.add_utility(name)
    for number, table in enumerate(tables, 1):
        upload = Upload("rates.csv", table.encode())
        load_rates(utility, upload, citation=f"Decision {number}", by=desk.staff)
    return utility


def hours(first, days):
    times = (datetime.fromisoformat(first) + timedelta(hours=n) for n in range(days * 24))
    return Upload(
        "use.csv", "\n".join(["Start,kWh", *(f"{t:%Y-%m-%d %H:%M},1" for t in times)]).encode()
    )


def test_two_dates_give_an_itemized_bill_and_the_year_before(ca):  # noqa: F811
    utility = utility_with(ca, "Acme", GAS, LATER)

    def check(**typed):
        usual = {"customer": "Residential", "start": "2025-01-01", "end": "2025-01-31"}
        return text_of(post(None, utility.url("bill"), usual | {"usage": "90"} | typed))

    # 15.00 + 40.00 + 8.00 + 9.00, with 30 therms of supply at 0.40 and 60 at 0.60, and 5% of it.
    page = check()
    assert "Total $126.00" in page
    assert "January 11, 2025 through January 30, 2025: 20 of 30 days Customer charge" in page
    assert "Supply Source: Decision 2 60 therms at $0.60 per therm $36.00" in page
    assert "$120.00 at 5.00% of all other charges $6.00" in page
    assert "would have cost $114.35. This bill is $11.65 more" in page
    assert "January 11, 2025: Decision 2 Rate Before After Supply per therm $0.40 $0.60" in page
    assert "July 1, 2024: Expiration date set in the tariff" in page
    assert "Storage" not in check(start="2025-06-01", end="2025-07-01").partition("Total")[0]

    assert "Enter the heat factor" in check(unit="CCF")
    assert "Total $126.00" in check(usage="87", unit="CCF", heat_factor="1.0289", whole_units="on")
    assert "This is missing, and “Capacity” is charged on it" in check(customer="Industrial")
    assert "Total $49.35" in check(customer="Industrial", demand="10")
    assert "no rates for Residential on June 1, 2022" in check(start="2022-06-01", end="2022-07-01")
    assert "Enter both dates" in check(end="")
    assert "later than the previous reading" in check(end="2025-01-01")
    assert "covers at most 400" in check(start="2023-01-01")
    assert "Enter a number" in check(usage="")
    assert (
        visitor().get(f"{utility.url('bill-plot')}?customer=Industrial&usage=9").status_code == 404
    )

    # A year of 500 therms never leaves the first block, and five months of it pay for storage.
    tariff = Tariff.of(utility)
    before, after = (tariff.on(day(each)) for each in ("2025-01-10", "2025-01-11"))
    impact = typical_impact(before, after, tariff.rules, None)
    assert (impact["before"], impact["change"]) == (Decimal("843.50"), Decimal("105.00"))


def test_a_minimum_a_ratchet_and_a_change_of_unit(ca):  # noqa: F811
    url = utility_with(ca, "Works", LARGE, IN_DEKATHERMS).url("bill")

    def check(query):
        return read(None, f"{url}?start=2025-01-01&{query}")

    page = check("end=2025-01-31&customer=Mill&usage=0&demand=10&earlier_peaks=50;+100")
    assert "80 kW at $5.00 per kW of demand a month $400.00" in page
    assert "$600.00 − $400.00" in page and "Total $600.00" in page
    half = "end=2025-01-16&customer=Mill&usage=0&demand=10"
    assert "“Capacity” also depends on these" in check(half)
    assert "10 × $5.00 × 15 ÷ 30" in check(f"{half}&earlier_peaks=0")
    # Ten dekatherms are compared with 100 therms of a year before, and not with ten.
    assert "would have cost $40.00" in check("end=2025-01-31&customer=Kiln&usage=10")


def test_hourly_use_is_asked_for_priced_and_not_stored(ca):  # noqa: F811
    url, stored = utility_with(ca, "Volt", ELECTRIC).url("bill"), StoredFile.objects.count()

    def check(upload, **typed):
        return text_of(post(None, url, {"customer": "Home", "readings": as_posted(upload)} | typed))

    assert "Total" not in read(None, url)
    assert "Provide hourly readings" in read(None, f"{url}?customer=Home&usage=500")
    page = check(hours("2025-04-20", 75))
    assert "The bill from June 1, 2025 to July 1, 2025 $112.00 Home: 720 kWh" in page
    assert "May 2025 $115.40" in page
    assert "Total $112.00" in check(hours("2025-04-20", 75), start="2025-04-21", end="2025-05-21")
    assert "do not cover" in check(hours("2025-04-20", 5), start="2025-04-21", end="2025-05-21")
    assert "use.csv, row 2" in check(Upload("use.csv", b"Start,kWh\n2025-01-01 00:00,lots"))
    # Two days of 1.125 kWh in the first hour, and of one more in each hour after it.
    assert "Home: 606 kWh, from your file" in check(Upload("use.xml", feed(DELIVERED)))
    assert StoredFile.objects.count() == stored


def test_each_filing_is_shown_with_and_without_it(ca):  # noqa: F811
    def check(start, end):
        return visitor().get(
            f"{ca.utility.url('bill')}?customer=Residential&usage=100&start={start}&end={end}"
        )

    first = ca.file("2007-06-01", "2007-06-01", "1", dollars="0.4")
    with ca.on("2007-07-05"):
        response = check("2007-06-02", "2007-07-02")
        page = text_of(response)
        assert ca.utility.url("revision", ca.sheet("2007-06-02").pk) in response.content.decode()
        assert (
            "includes its rates from June 1, 2007, though the filing may still be rejected" in page
        )
        assert "It raises this bill by $8.75" in page
        assert "Transmission charge $31.25 $40.00" in page
        assert f"June 1, 2007: {first} Rate Before After" in page
        assert "The bill above does not include this filing" in text_of(
            check("2007-05-01", "2007-05-31")
        )

        # A second letter's sheet inherits the first's rate, and each still has its own effect.
        second = ca.draft("2007-07-05", "1")
        ca.put(second, NewRate("Wildfire fund", Decimal("0.02"), None, "Residential"))
        file_letter(second, by=ca.filer)
        page = text_of(check("2007-07-06", "2007-08-05"))
        assert "raises this bill by $8.75" in page and "raises this bill by $2.00" in page
        approve_letter(second, by=ca.staff)
        reject_letter(first, reason="Unsupported.", by=ca.staff)
        assert "No tariff filing is pending" in text_of(check("2007-07-06", "2007-08-05"))

    third = ca.file("2007-07-06", "2007-09-01", "2", dollars="0.5")
    with ca.on("2007-07-30"):
        page = text_of(check("2007-09-02", "2007-10-02"))
        assert (
            "proposed to take effect on September 1, 2007, and would raise this bill by $18.75"
            in page
        )
        assert f"July 5, 2007: The rejection of {first}" in page
        use, today = Use(Customer("Residential"), Decimal(100)), day("2007-07-30")
        tariff = Tariff.of(ca.utility)
        (prospect,) = prospects(
            ca.utility, use, price_bill(use, tariff.on(today), tariff.rules), today
        )
        assert prospect.change == Decimal("18.75")
        approve_letter(third, by=ca.staff)
        page = text_of(check("2007-07-06", "2007-07-31"))
        assert f"is pending. Approved but not yet in effect {third}" in page


def test_a_bill_across_a_change_and_a_letter_that_would_undo_it(ca):  # noqa: F811
    ca.file("2007-06-01", "2007-08-01", "2", dollars="0.5")
    with ca.on("2007-06-02"):
        later = ca.draft("2007-06-16", "1")
        ca.put(later, NewRate("Procurement charge", Decimal("0.80"), None, "Residential"))
        file_letter(later, by=ca.filer)
    with ca.on("2007-06-20"):
        query = "customer=Residential&usage=100&start=2007-06-01&end=2007-07-01"
        page = read(None, f"{ca.utility.url('bill')}?{query}")
    assert "Had they applied to the whole period, they would raise this bill by $7.44" in page
    assert f"it would also undo changes made by {later}" in page


def test_a_days_changes_under_one_citation_share_a_heading(stones_river):
    query = "customer=Residential,+Firm&usage=50&on=2017-08-01"
    page = read(None, f"{stones_river.utility.url('bill')}?{query}")
    changes = page.partition("Changes in the past year")[2]
    assert changes.count("October 1, 2016: Constructed") == 1
    first = changes.partition("October 1, 2016: Constructed")[2]
    assert "Customer charge per month None $12.00" in first and "None $0.4120" in first
