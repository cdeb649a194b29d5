"""Loading constructed URDB records, exporting them again, and voiding a load."""

import json
from datetime import datetime, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from common.jobs.queue import run_due
from common.refusals import Refused
from common.spreadsheets import TableError
from common.web.uploads import Upload
from filings.advice.filing import file_letter
from ratemaking.billing import Readings, price_months
from ratemaking.billing.urdb import read_records
from tariffs.dated_rates import rates_on
from tariffs.loading import Page, load_sheets
from tariffs.rate_loading import load_rates
from tariffs.rates import import_gas_cost_rates
from tariffs.tenures import sheets_on
from tariffs.urdb import load_urdb
from tariffs.voiding import loads_of, void_load
from tests.api.calls import Program, file
from tests.audits.test_staleness import approved, load_tariff
from tests.tariffs.desk import send
from tests.world import day, read, text_of, visitor

pytestmark = [pytest.mark.once_on_postgres, pytest.mark.usefixtures("blank_papers")]

PEAK = [[int(16 <= hour < 21) for hour in range(24)]] * 12
RECORD = {
    "label": "constructed-1",
    "name": "Residential *time* of use, with a name that runs on " + "and on " * 20,
    "startdate": 1577880000,
    "fixedchargefirstmeter": 0.328767123288,
    "fixedchargeunits": "$/day",
    "energyratestructure": [
        [{"rate": 0.1, "adj": 0.030360671234, "max": 10.5, "unit": "kWh daily"}, {"rate": 0.2}],
        [{"rate": 0.3, "max": 10.5, "unit": "kWh daily"}, {"rate": 0.4}],
    ],
    "energyweekdayschedule": PEAK,
    "energyweekendschedule": [[0] * 24] * 12,
    "flatdemandstructure": [[{"rate": 15.208333333333}]],
    "flatdemandmonths": [0] * 12,
    "lookbackpercent": 0.8,
    "lookbackrange": 11,
    "demandreactivepowercharge": 0.5,
}
START = datetime.fromisoformat("2021-01-01")
READINGS = Readings.of((START + timedelta(hours=n), Decimal(n % 97 * 100)) for n in range(24 * 59))


def bills(content):
    [record] = read_records(content)
    return [bill.total for bill in price_months(record.tariff().charges, READINGS)]


def upload(*records):
    return Upload("urdb.json", json.dumps(records).encode())


def test_a_record_gives_the_same_bills_once_it_is_loaded_and_exported(ny):
    form = {"file": file(upload(RECORD).data), "citation": "OpenEI"}
    assert "Loaded one sheet" in text_of(send(ny.clerk, ny.utility.url("load-urdb"), form))
    sheet = read(None, ny.utility.url("revision", ny.sheet("2021-01-01", "URDB 1").pk))
    assert "Residential *time* of use" in sheet and "demandreactivepowercharge is not" in sheet
    assert "$0.130360671234" in sheet
    [name] = {rate.customer_class for rate in rates_on(ny.utility, day("2021-01-01"))}
    asked = {"customer_class": name, "on": "2021-01-01"}
    exported = visitor().get(ny.utility.url("export-urdb"), asked | {"download": 1}).getvalue()
    assert bills(exported) == bills(upload(RECORD).data)
    assert Program().get("utilities/ny/acme/rates/urdb/", **asked) == exported

    flat = {key: RECORD[key] for key in ("name", "fixedchargefirstmeter")}
    clerk, address = Program(ny.clerk), "utilities/ny/acme/rates/urdb/"
    content = file(json.dumps(flat))
    later = clerk.post(address, 201, file=content, citation="C", effective_on="2022-01-01")
    assert [rate.name for rate in rates_on(ny.utility, day("2022-01-01"))] == ["Fixed charge"]
    assert clerk.post(f"{later['url']}void/", reason="Wrong file.")["void_reason"] == "Wrong file."
    assert len(rates_on(ny.utility, day("2022-01-01"))) == 6


def test_what_cannot_be_loaded_or_exported_is_named(ny):
    coincident = RECORD | {"label": "two", "coincidentratestructure": [[{"rate": 1}]]}
    undated = {"label": "three", "fixedmonthlycharge": 5}
    with pytest.raises(TableError) as refusal:
        load_urdb(ny.utility, upload(RECORD, coincident, undated), citation="C", by=ny.clerk)
    first, second = map(str, refusal.value.problems)
    assert "two: coincidentratestructure" in first and "three: It has no startdate" in second
    assert not ny.utility.rates.exists()

    table = b"Class,Service,Component,Rate,Effective\nA,,Sales tax,4%,2020-01-01\n"
    table += b"B,Firm,Delivery,0.10,2020-01-01\n"
    load_rates(ny.utility, Upload("tax.csv", table), citation="C", by=ny.clerk)
    with pytest.raises(TableError, match="already has rates"):
        load_urdb(ny.utility, upload(RECORD), citation="C", customer_class="a", by=ny.clerk)
    page = read(None, f"{ny.utility.url('export-urdb')}?customer_class=A&download=1")
    assert "cannot represent “Sales tax”, which is a percentage" in page


def test_voiding_restores_what_a_load_replaced_and_frees_its_place(ny):
    utility, clerk, when = ny.utility, ny.clerk, day("2020-01-01")

    def load(rate, sheet=""):
        table = f"Component,Rate,Effective,Sheet\nGas,{rate},2020-01-01,{sheet}\n"
        load_rates(utility, Upload(f"{rate}.csv", table.encode()), citation="C", by=clerk)
        return loads_of(utility).first()

    def leaf():
        details = {"code": "New", "title": "New", "effective_on": when, "citation": "Leaf"}
        load_sheets(utility, [Page("Words.", "40")], **details, by=clerk)
        return loads_of(utility).first()

    load("0.5")
    wrong_leaf, wrong = leaf(), load("5", "40")
    with pytest.raises(PermissionDenied):
        void_load(wrong, reason="No.", by=ny.filer)
    url = utility.url("void-load", wrong.pk)
    assert "Voided" in text_of(send(clerk, url, {"reason": "The point slipped."}))
    assert "The point slipped." in read(None, utility.url("tariff-loads"))
    assert "already been voided" in text_of(send(clerk, url, {"reason": "Again."}))
    assert [rate.written for rate in rates_on(utility, when)] == ["$0.50"]
    assert ny.sheet("2020-01-01", "New").rates == [] and utility.rates.count() == 2

    void_load(wrong_leaf, reason="Wrong words.", by=clerk)
    assert "40" not in [each.number for each in sheets_on(utility.book, when)]
    right_leaf, right = leaf(), load("0.6", "40")
    with ny.on("2022-07-01"):
        letter = ny.draft("2022-09-01")
        ny.write(letter, "More words.", "New")
        file_letter(letter, by=ny.filer)
    for load_ in (right_leaf, right):
        with pytest.raises(Refused, match="was filed on the basis of this load"):
            void_load(load_, reason="Too late.", by=clerk)


def test_voiding_a_paper_filing_restores_the_sheet_that_it_revised(ny):
    rows = (f"All customers,{each},2007-05-01,10" for each in ("PGA,0.5", "ACA,0.1"))
    table = "\n".join(["Division,Component,Rate,Effective,Sheet", *rows])
    load_rates(ny.utility, Upload("rates.csv", table.encode()), citation="C", by=ny.clerk)
    first = loads_of(ny.utility).first()
    paper = Upload("paper.csv", b"Effective,PGA rate,ACA rate\n2010-01-01,0.9,0.1\n")
    import_gas_cost_rates(ny.utility, paper, citation="Paper", on_paper=True, by=ny.staff)
    with pytest.raises(Refused, match="Void that load first"):
        void_load(first, reason="Wrong.", by=ny.staff)
    void_load(loads_of(ny.utility).first(), reason="Wrong.", by=ny.staff)
    assert [rate.written for rate in ny.sheet("2010-06-01").rates] == ["$0.5000", "$0.1000"]


def test_an_audit_that_read_a_load_is_recalculated_when_it_is_voided(world):
    audit = approved(world, world.case())
    load_tariff(world, "Jellico,2017-06-01,0.9,0.1")
    run_due()
    void_load(loads_of(world.utility).first(), reason="Another company's.", by=world.auditor)
    run_due()
    first, mistaken, last = (run.sealed_inputs.tariff for run in audit.runs.order_by("number"))
    assert first == last != mistaken
