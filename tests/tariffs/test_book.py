import csv
from decimal import Decimal
from io import BytesIO

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from common.jobs.models import Job
from common.jobs.queue import run_due
from common.pdf.rendering import render_pdf
from common.spreadsheets import TableError
from common.web.uploads import Upload
from filings.advice.checks import sheets_of
from filings.advice.deciding import approve_letter, reject_letter
from filings.advice.filing import file_letter
from filings.advice.sheets import discontinue_sheet, edit_sheet, sheet_of
from tariffs import printing
from tariffs.dated_rates import rates_on
from tariffs.loading import Page, load_sheets
from tariffs.models import Printing
from tariffs.rate_loading import load_rates
from tests.tariffs.desk import send
from tests.world import day, pdf_text, read, text_of, visitor

LOADED = {"effective_on": day("2007-05-01"), "citation": "On file"}


def table(*lines):
    return Upload("rates.csv", "\n".join(lines).encode())


def test_symbols_are_proposed_from_the_difference(ny):
    old = ["Moved.", "Kept.", "Kept too.", "Bills are due in 20 days.", "pay by check", "Dropped."]
    load_sheets(ny.utility, [Page("\n\n".join(old))], code="X", title="X", **LOADED, by=ny.clerk)
    new = ["Kept.", "Kept too.", "Bills are due in 25 days.", "Pay by check.", "Moved.", "Fresh!"]
    letter = ny.draft("2199-01-01")
    edit_sheet(
        sheet_of(letter, code="X", title="", by=ny.filer), text="\n\n".join(new), by=ny.filer
    )
    assert sheets_of(letter)[0].marks == {"p2": "C", "p3": "T", "p4": "L", "p5": "N", "d5": "D"}


def test_a_redline_and_a_rates_history(ca):
    old = ca.sheet("2007-05-01")
    with ca.on("2007-06-01"):
        letter = ca.draft("2007-06-01", "1")
        (rate,) = ca.price(letter, "0.29500")
        sheet = letter.amendment.revisions.get()
        edit_sheet(sheet, text=sheet.text.replace("apartment", "flat"), by=ca.filer)
        file_letter(letter, by=ca.filer)
    url = ca.utility.url("redline", old.sheet_id)
    page = read(None, f"{url}?from={old.pk}&to={sheet.pk}")
    assert "metered [removed: apartment.] [added: flat.]" in page and "31.250¢ 29.500¢" in page
    assert visitor().get(f"{url}?from=x&to={sheet.pk}").status_code == 404

    assert "May 1, 2007 through May 31, 2007 31.250¢" in read(None, rate.get_absolute_url())
    assert b"<svg" in visitor().get(ca.utility.url("rate-plot", rate.pk)).content
    text = visitor().get(ca.utility.url("rate-csv", rate.pk)).getvalue().decode("utf-8-sig")
    rows = [(r["Effective"], r["Last day"], r["Rate"]) for r in csv.DictReader(text.splitlines())]
    assert rows == [("2007-05-01", "2007-05-31", "31.250"), ("2007-06-01", "", "29.500")]


def test_a_day_that_is_no_day_is_refused(ca):
    response = visitor().get("/ca/tariffs/socalgas/?on=2007-02-30")
    assert response.status_code == 400 and "Enter a valid date" in text_of(response)
    assert "earliest sheets took effect on May 1, 2007" in read(
        None, "/ca/tariffs/socalgas/?on=2001-01-01"
    )
    assert "No tariff sheets on file" in read(None, ca.add_utility("Empty").url("tariff"))


def test_the_search_has_the_sheets_in_effect_and_no_others(ny):
    def found():
        return "Schedule GR" in read(None, "/search/?q=zeppelins")

    letter = ny.file("2022-07-01", "2022-08-01", "statement", words="Zeppelins pay more.")
    assert not found()
    ny.begin("2022-08-01")
    assert found()
    reject_letter(letter, reason="No.", by=ny.staff)
    assert not found()


def test_a_discontinued_sheet_leaves_the_book_with_its_rates(ca):
    with ca.on("2007-06-01"):
        letter = ca.draft("2007-07-01", "2")
        discontinue_sheet(sheet_of(letter, code="GR", title="", by=ca.filer), by=ca.filer)
        approve_letter(file_letter(letter, by=ca.filer), by=ca.staff)
    for page in ("tariff", "tariff-rates"):
        before, after = (
            read(None, f"{ca.utility.url(page)}?on=2007-{d}") for d in ("06-30", "07-01")
        )
        assert "Residential" in before and "Residential" not in after


def test_a_book_with_scanned_sheets_prints_in_batches_and_once(ny, monkeypatch):
    monkeypatch.setattr(printing, "SHEETS_AT_A_TIME", 4)
    scan = render_pdf('<p>Old page one</p><p class="new-page">Old page two</p>')
    form = {"code": "Old", "title": "Old", "kind": "rule", "first_position": 1, **LOADED}

    def load(numbers):
        file = SimpleUploadedFile("old.pdf", scan)
        return text_of(
            send(ny.clerk, ny.utility.url("load-sheets"), form | {"file": file, "numbers": numbers})
        )

    assert "two sheets and one number" in load("20")
    assert "same number as another sheet" in load("20\n10")
    assert "Leaf 21, Revision 4" in load("20\n21 rev. 4")
    assert "Old, sheet 2" in read(None, "/search/?q=two")

    assert "Preparing the PDF" in text_of(send(None, ny.utility.url("print-tariff")))
    run_due()
    assert "Open the PDF" in text_of(send(None, f"{ny.utility.url('print-tariff')}?on=2020-01-01"))
    assert Job.objects.filter(handler__endswith="render_printing").count() == 1
    pdf = visitor().get(ny.utility.url("printed", Printing.objects.get().digest)).getvalue()
    text = pdf_text(pdf)
    places = [text.index(w) for w in ("As in effect", "20, 21", "First.", "Third.", "Old page two")]
    assert places == sorted(places)
    with pikepdf.open(BytesIO(pdf)) as opened:
        assert len(opened.pages) == 7


def test_loaded_rates_keep_their_units_and_follow_one_another(ny):
    upload = table(
        "Class,Component,Rider,Basis,Unit,Rate,Stated in,Effective",
        "SGC,Primary gas,,,m3,0.1187,,2016-08-01",
        "SGC,Primary gas,yes,,m³,(0.0132),,2016-08-01",
        "SGC,Primary gas,,,GJ,310.5,cents,2016-11-01",
        "SGC,Basic charge,,,month,14,,2016-08-01",
    )
    assert load_rates(ny.utility, upload, citation="Order", by=ny.clerk) == 4
    assert {
        (r.name, r.written, r.per, r.cell) for r in rates_on(ny.utility, day("2016-11-01"))
    } == {
        ("Primary gas", "310.5¢", "per GJ", "F4"),
        ("Primary gas rider", "($0.0132)", "per m³", "F3"),
        ("Basic charge", "$14.00", "per month", "F5"),
    }
    assert Decimal("0.1187") in [rate.value for rate in rates_on(ny.utility, day("2016-10-31"))]


def test_every_faulty_row_is_named_and_nothing_is_loaded(ca):
    upload = table(
        "Class,Component,Unit,Rate,Effective,Sheet",
        "A,Fine,therm,1,2007-05-01,",
        "A,Gas,litre,1,2007-05-01,",
        "A,Gas,therm,1,2007-05-01,99-G",
        "A,Fine,therm,2,2007-05-01,",
        "Residential,Transmission charge,therm,0.5,2007-06-01,",
    )
    count = ca.utility.rates.count()
    with pytest.raises(TableError) as refusal:
        load_rates(ca.utility, upload, citation="Tariff", by=ca.clerk)
    reasons = (
        "“litre” is not recognized",
        "no sheet 99-G",
        "appears twice",
        "Only a filing can change",
    )
    problems = refusal.value.problems
    assert [(p.row, words in str(p)) for p, words in zip(problems, reasons, strict=True)] == [
        (row, True) for row in (3, 4, 5, 6)
    ]
    assert ca.utility.rates.count() == count


def test_a_loaded_rate_returns_when_the_sheet_that_replaced_it_is_rejected(ny):
    upload = table(
        "Class,Component,Rate,Effective", "Residential,Transmission charge,0.3,2020-01-01"
    )
    load_rates(ny.utility, upload, citation="Tariff", by=ny.clerk)
    letter = ny.file("2022-07-01", "2022-08-01", "statement", dollars="0.4")
    with ny.on("2022-08-10"):
        reject_letter(letter, reason="No.", by=ny.staff)
    days = ("2022-07-31", "2022-08-01", "2022-08-10")
    assert [ny.charge(each) for each in days] == ["$0.30", "40¢", "$0.30"]


def test_no_page_asks_more_of_the_database_for_a_larger_book(ca):
    schedule = ca.sheet("2007-05-01").sheet.schedule
    pages = (ca.utility.url("tariff"), ca.utility.url("schedule", schedule.pk), "/ca/tariffs/")

    def queries():
        with CaptureQueriesContext(connection) as captured:
            for url in (*pages, ca.utility.url("tariff-rates"), "/ca/letters/"):
                read(None, url)
        return len(captured)

    ca.file("2007-06-01", "2007-06-01", "1", dollars="0.4")
    few = queries()
    more = [Page(f"Sheet {n}") for n in range(30)]
    load_sheets(ca.utility, more, code="GR", title="", first_position=2, **LOADED, by=ca.clerk)
    ca.file("2007-06-04", "2007-07-30", "2", dollars="0.5")
    assert queries() == few


def test_a_days_rates_download_as_a_table_that_can_be_loaded(ca):
    table = visitor().get(f"{ca.utility.url('tariff-rates')}?on=2007-05-01&format=csv").getvalue()
    other = ca.add_utility("Other")
    load_rates(other, Upload("rates.csv", table), citation="Copied", by=ca.clerk)
    ours, theirs = (
        {(rate.key, rate.written) for rate in rates_on(each, day("2007-05-01"))}
        for each in (ca.utility, other)
    )
    assert len(ours) == 22 and theirs == ours
