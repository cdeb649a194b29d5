import io
import json
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from audits.models import Audit
from audits.staleness import BILLED_RATES, Input, changed_inputs
from common.spreadsheets import write_csv
from common.web.uploads import Upload
from filings.aca.acts import upload_ledger
from tariffs.rate_loading import load_rates as load_table
from tests.audits.books import CLEAN, ledger_of, load_rates
from tests.world import post, read

HEADINGS = "Class,Component,Basis,Unit,Rate,Effective,Block\n"
BASE_RATES = f"""{HEADINGS}Residential,Customer charge,monthly,month,8.00,2017-01-01,
Residential,Delivery,volumetric,CCF,0.50,2017-01-01,first 10
Residential,Delivery,volumetric,CCF,0.25,2017-01-01,over 10
"""


def register():
    """At $8 + $5 + $10 + $16 of gas cost, a bill is $39. The second is $2.50 too much."""
    start = date(2017, 3, 6)
    rows = [
        (account, "Jellico", kind, "2017-04", 50, Decimal(16), start, start + timedelta(30), total)
        for account, kind, total in (
            ("A7001", "RESIDENTIAL", Decimal("39.00")),
            ("A7002", "Residential", Decimal("41.50")),
            ("A7003", "Farm", Decimal("20.00")),
        )
    ]
    headings = ("Account", "Division", "Class", "Month", "Usage", "Gas charge")
    return write_csv((*headings, "Service from", "Service to", "Total bill"), rows)


@pytest.mark.once_on_sqlite
def test_totals_are_tested_against_the_book_and_go_stale_with_it(world):
    def load(table):
        upload = Upload("rates.csv", table.encode())
        load_table(world.utility, upload, citation="Tariff", by=world.auditor)

    load_rates(world)
    load(BASE_RATES)
    draft = upload_ledger(world.utility, ledger_of(CLEAN), by=world.filer)
    papers = {"register": SimpleUploadedFile("bills.csv", register())}
    post(world.filer, draft.url("ledger-papers"), papers)
    post(world.filer, draft.get_absolute_url())
    audit = Audit.objects.get()
    page = read(world.auditor, audit.docket.url("run-bills", 1))
    assert (
        "on 1 of the 2 bills tested. Customers were over-billed $2.50 and under-billed $0.00"
        in page
    )
    assert "A7002 Jellico Residential Apr 2017 50 $41.50 $39.00 $2.50" in page
    assert "One bill: The tariff has no class “Farm”." in page
    assert "only the gas charge on each bill" in page
    assert not audit.findings.exists()
    assert changed_inputs(audit.runs.get()) == []
    load(f"{HEADINGS}Residential,Customer charge,monthly,month,10.50,2017-03-01,")
    assert changed_inputs(audit.runs.get(number=1)) == [Input(BILLED_RATES)]


def test_recalculate_tests_totals_against_a_table_of_rates(tmp_path):
    files = {
        "ledger": ledger_of(CLEAN).data,
        "bills": register(),
        "rates": f"{BASE_RATES}Residential,Gas cost,volumetric,CCF,0.32,2017-01-01,".encode(),
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    ledger, bills, rates = (tmp_path / name for name in files)
    out, notes = io.StringIO(), io.StringIO()
    flags = ledger, "--rate", "4", "--bills", bills, "--rates", rates, "--json"
    call_command("recalculate", *flags, stdout=out, stderr=notes)
    whole = json.loads(out.getvalue())["bills"]["whole"]
    assert whole == {"tested": "2", "wrong": "1", "over_billed": "2.50", "under_billed": "0.00"}
    assert "no class “Farm”" in notes.getvalue()
    bills.write_bytes(register().replace(b"Total bill", b"Remarks"))
    with pytest.raises(CommandError, match="Total bill"):
        call_command("recalculate", *flags, stdout=out, stderr=notes)
