"""The page on which a filer sees their own sheet, and says what its columns hold."""

import pytest

from common.web.uploads import Upload
from filings.aca.acts import add_papers
from filings.aca.enclosures import Papers
from filings.aca.models import LedgerUpload
from tests.filings.test_reading_on_the_site import answer, upload
from tests.spreadsheets.samples import ROOT, as_csv, as_xlsx, ledger_rows, typed_rows
from tests.world import post, read, text_of, visitor

ACCOUNTANTS = ROOT / "tests" / "cases" / "accountants"
HEADINGS, *ROWS = ledger_rows()


def case(name):
    return Upload(name.partition("/")[2], (ACCOUNTANTS / name).read_bytes())


def opened(world):
    return visitor(world.filer).get(LedgerUpload.objects.get().url("ledger-reading"))


def change(world, page, changes):
    """Send the page's form back, with these controls, by their labels, changed."""
    form = page.context["form"]
    values = {field.name: changes.pop(field.label, field.initial) for field in form}
    assert not changes
    data = {name: value for name, value in values.items() if value}
    data |= {"work": page.context["work"], "apply": "yes"}
    return post(world.filer, world.utility.url("map-ledger"), data)


def first_month():
    return LedgerUpload.objects.get().ledger.accounts[0].months[0]


def test_the_sheet_shows_each_columns_role_sign_and_unit_and_each_month_that_foots(world):
    page = text_of(upload(world, case("same/mcf-volumes-ccf-rates.xlsx")))
    assert "Sales volume Converted from Mcf" in page
    assert page.count(" Foots ") == 24
    assert "Gas cost recovered Sign reversed" in text_of(
        upload(world, case("same/recoveries-negative.xlsx"))
    )
    wrong = as_csv([HEADINGS, *ROWS]).replace(b"13997.91,0.4310", b"13000.00,0.4310")
    assert "4 Does not foot Jellico 2017-03" in text_of(upload(world, Upload("books.csv", wrong)))


def test_columns_are_added_together_and_the_mapping_is_remembered(world):
    rows = [[*HEADINGS, "Transport Ccf"], *([*row, "1000"] for row in ROWS)]
    ledger = Upload("books.csv", as_csv(row[:7] + row[9:] for row in rows))
    upload(world, ledger)
    invoices = Upload("list.csv", b"Division,Month,Supplier,Invoice,Amount\nJellico,2017-01,A,1,5")
    add_papers(LedgerUpload.objects.get(), Papers(invoice_list=invoices), by=world.filer)
    assert first_month().sales_volume.value == 67755

    changes = {"What does “Transport Ccf” contain?": "sales_volume"}
    changes |= {"What does “Invoiced cost” contain?": "-"}
    assert "read again" in text_of(change(world, opened(world), changes))
    assert (first_month().sales_volume.value, first_month().sales_volume.source.cell) == (
        68755,
        "E2 + L2",
    )
    assert LedgerUpload.objects.get().enclosures.filter(kind="invoice_list").exists()

    post(world.filer, LedgerUpload.objects.get().url("discard-ledger"))
    upload(world, ledger)
    assert first_month().sales_volume.value == 68755


def test_a_refused_ledger_is_mapped_and_a_row_and_a_sheet_are_left_out(world):
    headings, *rows = (row[1:] for row in typed_rows())
    extra = ["Proposed true-up", None, None, None, None, 250]
    sheets = {"Jellico": [headings, *rows[:12], extra], "Kentucky": [headings, *rows[12:]]}
    refused = upload(world, Upload("books.xlsx", as_xlsx(sheets)))
    page = post(world.filer, world.utility.url("map-ledger"), {"work": refused.context["work"]})
    assert "“Proposed true-up” is not a month" in text_of(page)

    [question] = page.context["form"].question_fields()
    page = change(world, page, {question.label: "-"})
    assert "“Kentucky” is not a known division" in text_of(page)
    assert not LedgerUpload.objects.exists()
    checking = text_of(change(world, page, {"Leave out the sheet “Kentucky”": True}))
    assert "Ending balance of ($3,235.53)" in checking
    assert "14 Left out by the filer Proposed true-up" in checking


def test_a_month_is_left_out_and_taken_back(world):
    upload(world, Upload("books.csv", as_csv([HEADINGS, *ROWS[:12]])))
    assert "through November 30" in text_of(
        change(world, opened(world), {"Leave out row 13": True})
    )
    page = change(world, opened(world), {"Leave out row 13": False})
    assert "through December 31" in text_of(page)
    assert not world.utility.remembered_answers.exists()


def test_the_filer_may_stand_by_columns_that_do_not_foot(world):
    world.load_rates()
    rows = [[*row[:-1], f"{float(row[-1]) + 100 * n:.2f}"] for n, row in enumerate(ROWS, 1)]
    ledger = Upload("books.csv", as_csv([HEADINGS, *rows]))
    asking = upload(world, ledger)
    assert "it foots in no months out of 12" in text_of(asking)
    page = post(world.filer, world.utility.url("map-ledger"), {"work": asking.context["work"]})
    label = page.context["form"]["as_headed"].label
    assert text_of(change(world, page, {label: True})).count("Does not foot") == 24

    # A confirmation is for one file.
    rows[0][-1] = "1.00"
    assert "Tell us how to read" in text_of(
        upload(world, Upload("b.csv", as_csv([HEADINGS, *rows])))
    )


@pytest.mark.parametrize(("typed", "sales"), [("1", 67755), ("1.25", 54204), ("about one", None)])
def test_a_heat_factor_is_typed(world, typed, sales):
    asking = upload(world, case("asked/dth-volumes-no-rates.xlsx"))
    page = text_of(upload(world, **answer(asking, therms=typed)))
    if sales:
        assert first_month().sales_volume.value == sales
    else:
        assert "Enter a number" in page


def test_staff_see_the_mapping_and_the_leads_and_others_do_not(world):
    world.load_rates()
    rows = [*ROWS[:12], ["", "Total", "", "", "335783", "", "140000.00"], *ROWS[12:]]
    ledger = as_csv(
        [
            [*HEADINGS, "Pipeline givebacks"],
            *([*row, "12.50"][: len(row) + (len(row) > 7)] for row in rows),
        ]
    )
    asking = upload(world, Upload("books.csv", ledger))
    post(world.filer, upload(world, **answer(asking, givebacks="-")).request["PATH_INFO"])
    filing = LedgerUpload.objects.get().filing

    assert "One lead to follow" in read(world.auditor, filing.entry.docket.url("audit"))
    page = read(world.auditor, filing.reading_url)
    assert "row 14: “Total” is not the sum of the months" in page
    assert "“Pipeline givebacks”? Something else: leave it out" in page
    assert page.count(" Foots ") == 24
    assert "Leads for the auditor" not in read(world.filer, filing.reading_url)
    assert visitor(world.other_filer).get(filing.reading_url).status_code == 403


def test_one_utilitys_work_is_not_taken_for_anothers(world):
    work = upload(world, case("asked/13th-month.xlsx")).context["work"]
    page = post(world.other_filer, world.other_utility.url("map-ledger"), {"work": work})
    assert "Upload your ledger" in text_of(page)
