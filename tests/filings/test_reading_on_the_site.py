"""Files as people save them, through the upload page."""

from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from django.urls import reverse

from common.record.files import store
from common.web.uploads import Upload
from filings.aca.models import LedgerUpload
from tariffs.interest.rates import prime_rates
from tests.spreadsheets.samples import as_csv, ledger_rows
from tests.world import as_posted, case_file, day, kept_by, post, read, text_of

AS_SAVED = Path(__file__).parent.parent / "cases" / "as-saved"
REFUSALS = {
    "formulas-never-calculated.xlsx": "formulas were never calculated",
    "missing-month.csv": "is missing",
    "text-in-amount.csv": "column G",
}


def upload(world, *files, **more):
    data = {"file": [as_posted(file) for file in files]} if files else {}
    return post(world.filer, world.utility.url("upload-ledger"), data | more)


def without_rates(old, new):
    """Jellico's ledger with no rates and with rounded sales, so that nothing proves its sales."""
    headings, *months = ledger_rows()[:13]
    rows = [headings, *([*row[:4], round(int(row[4]), -2), *row[5:]] for row in months)]
    rows = [row[:3] + row[4:7] + row[9:] for row in rows]
    rows[0][rows[0].index(old)] = new
    return Upload("books.csv", as_csv(rows))


def answer(response, **by_words):
    """Choose, for the question that has each word, the value given."""
    fields = response.context["form"].fields.items()
    return kept_by(response) | {
        name: value
        for name, field in fields
        for word, value in by_words.items()
        if name.startswith("answer-") and word in field.label
    }


@pytest.mark.parametrize("path", sorted((AS_SAVED / "same").iterdir()), ids=lambda path: path.name)
def test_a_ledger_as_saved_gives_the_clean_result(world, path):
    world.load_rates()
    assert "Ending balance of ($3,235.53)" in text_of(
        upload(world, Upload(path.name, path.read_bytes()))
    )
    found = post(world.filer, LedgerUpload.objects.get().url("precheck"))
    assert "net amount of ($75.48)" in text_of(found)


@pytest.mark.parametrize("name", REFUSALS)
def test_a_faulty_ledger_is_refused_with_its_cause(world, name):
    page = text_of(upload(world, Upload(name, (AS_SAVED / "refused" / name).read_bytes())))
    assert REFUSALS[name] in page
    assert not LedgerUpload.objects.exists()


def test_an_unknown_heading_is_asked_about_once_and_for_this_utility_alone(world):
    ledger = without_rates("Sales volume", "Acct 4805")
    asking = upload(world, ledger)
    assert "What does the ledger show under “Acct 4805”?" in text_of(asking)
    assert "Already uploaded: books.csv" in text_of(asking)
    assert "has no “Sales volume”" not in text_of(asking)
    assert "Choose an answer" in text_of(upload(world, **kept_by(asking)))
    assert "has no “Sales volume”" in text_of(upload(world, **answer(asking, Acct="-")))

    assert "Ending balance of ($3,235.53)" in text_of(
        upload(world, **answer(asking, Acct="sales_volume"))
    )
    assert "Review your ledger" in text_of(upload(world, ledger))
    assert not world.other_utility.remembered_answers.exists()

    assert "Acct 4805”? Sales volume" in read(world.filer, world.utility.url("upload-ledger"))
    post(world.filer, world.utility.url("forget-answers"))
    assert "Tell us how to read" in text_of(upload(world, ledger))


def test_a_column_of_figures_is_never_left_out_unasked(world):
    first, *rows = case_file("ledger").data.splitlines()
    lines = [first + b",Pipeline givebacks", *(row + b",12.50" for row in rows)]
    asking = upload(world, Upload("books.csv", b"\n".join(lines)))
    assert not LedgerUpload.objects.exists()
    upload(world, **answer(asking, givebacks="supplier_refunds"))
    assert (
        str(LedgerUpload.objects.get().ledger.accounts[0].months[0].supplier_refunds.value)
        == "12.50"
    )


def test_a_new_file_replaces_the_kept_one_and_its_questions(world):
    asking = upload(world, without_rates("Sales volume", "Acct 4805"))
    assert "Review your ledger" in text_of(upload(world, case_file("ledger"), **kept_by(asking)))
    assert not world.utility.remembered_answers.exists()


def test_the_form_takes_back_only_what_it_handed_out(world):
    stored = store(case_file("ledger").data)
    assert "Choose a file" in text_of(upload(world, kept=stored.pk))


def test_each_division_may_have_its_own_file(world):
    world.load_rates()
    head, *rows = case_file("ledger").data.splitlines(True)
    files = [
        Upload("a.csv", b"".join([head, *rows[:12]])),
        Upload("b.csv", b"".join([head, *rows[12:]])),
    ]
    checking = upload(world, *files)
    assert "a.csv and b.csv" in text_of(checking)
    post(world.filer, checking.request["PATH_INFO"])
    entry = LedgerUpload.objects.get().filing.entry
    url = entry.docket.url("figure", 1, "byrdstown-fentress.2017-01.filed.gas_cost")
    second = entry.documents.get(filename="b.csv")
    assert second.get_absolute_url() in post(world.auditor, url).content.decode()
    assert "($75.48)" in read(world.auditor, entry.docket.url("audit"))


def test_staff_are_asked_about_their_tables_too(world):
    url = reverse("load-prime-rates", args=["tn"])
    table = Upload("prime.csv", b"Month,Series 77\n2016-09,3.50\n2016-10,3.50\n2016-11,3.50\n")
    asking = post(world.auditor, url, {"file": as_posted(table), "citation": "H.15"})
    post(world.auditor, url, answer(asking, Series="rate") | {"citation": "H.15"})
    assert str(prime_rates(world.commission)[day("2016-10-01")].value).startswith("3.5")


def test_the_blank_workbook_has_the_utilitys_own_divisions_and_rates(world):
    world.load_rates()
    response = post(world.filer, world.utility.url("blank-workbook"), {"first_month": "2017-01"})
    book = openpyxl.load_workbook(BytesIO(response.getvalue()))
    cells = [cell for sheet in book for row in sheet.values for cell in row]
    assert any("Jellico" in str(cell) for cell in cells)
    assert 0.8485 in cells
    assert {3.71, 0.0371} & set(cells)
    assert post(world.other_filer, world.utility.url("blank-workbook")).status_code == 403
