"""Ledgers as people save them, in Chromium, with a real worker. Nothing is filed."""

from playwright.sync_api import expect

from tests.browser.acts import press, sign_in
from tests.filings.test_reading_on_the_site import AS_SAVED, REFUSALS, without_rates


def upload(page, site, file):
    page.goto(f"{site.url}/tn/utilities/navitas/aca/")
    page.get_by_label("Ledger").set_input_files(file)
    press(page, "Read the ledger")


def test_each_saved_ledger_is_read_asked_about_or_refused(site, page):
    main = page.locator("main")
    sign_in(page, site, "filer")
    for path in sorted((AS_SAVED / "same").iterdir()):
        upload(page, site, path)
        press(page, "Check my filing")
        expect(main).to_contain_text("net amount of ($75.48)")
        press(page, "Discard the draft")
        expect(main).to_contain_text("The draft has been discarded")

    for name, cause in REFUSALS.items():
        upload(page, site, AS_SAVED / "refused" / name)
        expect(page.get_by_role("alert")).to_contain_text(cause)

    odd = without_rates("Sales volume", "Acct 4805").data
    upload(page, site, {"name": "books.csv", "mimeType": "text/csv", "buffer": odd})
    press(page, "Review the columns")
    page.get_by_label("What does “Acct 4805” contain?").select_option("Sales volume")
    press(page, "Read the ledger again")
    expect(main).to_contain_text("Ending balance of ($3,235.53)")
    expect(main.get_by_text("Foots", exact=True)).to_have_count(12)
    press(page, "Discard and upload another")
    press(page, "Clear these answers")
    expect(main).to_contain_text("Your saved answers have been cleared")
