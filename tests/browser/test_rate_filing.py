"""A rate filing from upload to a rate on the public's bill, in Chromium, with a real worker."""

from datetime import datetime
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.browser.accessibility import faults_of
from tests.browser.acts import fetch, follow, press, sign_in
from tests.world import pdf_text

FEES = b"Service class;Amount ($);Forecast usage (therms)\n1;5.368.000,00;268.400.000\n"


def test_an_uploaded_table_becomes_a_rate_that_the_bill_calculator_uses(site, page):
    main, today = page.locator("main"), datetime.now(ZoneInfo("America/New_York")).date()

    sign_in(page, site, "filer")
    follow(page, "Calculate and file: LPCO surcharge")
    page.get_by_label("Effective date").fill(str(today))
    press(page, "Start")
    upload = page.get_by_label("Upload the table")
    upload.set_input_files({"name": "fees.csv", "mimeType": "text/csv", "buffer": FEES})
    assert faults_of(page) == []
    press(page, "Save and calculate")
    expect(main).to_contain_text("$0.020000")
    expect(main).to_contain_text("fees.csv, cell B2")
    expect(main).to_contain_text("about 7 times larger than the last filing's")
    assert faults_of(page) == []
    press(page, "Draft the tariff filing")
    expect(main).to_contain_text("does not give the required notice")
    follow(page, "Edit the subject, effective date and text")
    page.get_by_label("Reason to waive the notice period").fill("The order calls for it.")
    press(page, "Save")
    follow(page, "Check and file")
    press(page, "File and serve")
    expect(main).to_contain_text("LPCO Statement No. 2")
    letter = page.url

    sign_in(page, site, "auditor")
    page.goto(letter)
    follow(page, "Rate calculation")
    expect(main).to_contain_text("The sheets show $0.020000, as recomputed.")
    assert "$5,368,000.00" in pdf_text(fetch(page, "The workpaper as a PDF"))
    page.goto(letter)
    page.get_by_role("link", name="Approve", exact=True).click()
    press(page, "Approve")

    press(page, "Sign out")
    page.goto(f"{site.url}/ny/")
    follow(page, "Check my bill")
    follow(page, "Genesee Hills")
    page.get_by_label("Usage (therms)").fill("150")
    press(page, "Calculate the bill")
    expect(page.get_by_role("row", name="LPCO surcharge Source")).to_contain_text("$3.00")
    expect(page.locator("img.plot")).not_to_have_js_property("naturalWidth", 0)
    assert faults_of(page) == []
