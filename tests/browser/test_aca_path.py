"""An ACA filing from upload to issued order, in Chromium by keyboard, with a real worker."""

import re
from datetime import UTC, datetime

from playwright.sync_api import expect

from common.months import add_months, month_name
from tests.browser.acts import fetch
from tests.browser.keyboard import choose, enter, follow, press, sign_in, tab_to, upload, write
from tests.world import pdf_text


def test_a_filing_goes_from_upload_to_issued_order(site, page):
    main = page.locator("main")

    sign_in(page, site, "filer")
    follow(page, "File a gas cost (ACA) account for Navitas")
    sample = fetch(page, "Download a sample ledger")
    upload(
        page.get_by_label("Ledger"), {"name": "2018.csv", "mimeType": "text/csv", "buffer": sample}
    )
    press(page, "Read the ledger")
    expect(main).to_contain_text("January 1, 2018 through December 31, 2018")
    press(page, "Submit the filing")
    expect(main).to_contain_text("180 days from")
    number = re.search(r"\d\d-\d{5}", page.locator(".receipt").inner_text())[0]

    sign_in(page, site, "auditor")
    follow(page, f"in {number}")
    expect(main).to_contain_text("Finding 3: Interest")
    expect(main).to_contain_text("($1,260.00)")
    for plot in page.locator("img.plot").all():
        expect(plot).not_to_have_js_property("naturalWidth", 0)
    figure = page.locator(".card").first.get_by_role("link", name="(3,295.22)")
    tab_to(figure)
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog").get_by_role("heading").first).to_be_focused()
    page.keyboard.press("Escape")
    expect(figure).to_be_focused()
    page.keyboard.press("Enter")
    enter(page.get_by_role("dialog").get_by_role("link", name="Order of November 13, 2018 in"))
    expect(page.locator("h1")).to_have_text("Ending balance, audited: Jellico")

    page.goto(f"{site.url}/tn/dockets/{number}/audit/")
    follow(page, "Edit finding 2")
    write(
        page.get_by_label("Exception"),
        "March is overstated by {combined.finding.invoice unsigned}.",
    )
    press(page, "Save the finding")
    press(page, "Send the findings to the company")

    sign_in(page, site, "filer")
    follow(page, f"Respond to staff's findings in {number}")
    expect(main).to_contain_text("March is overstated by $1,260.00.")
    first, second, third = page.get_by_label("It agrees").all()
    choose(first)
    choose(second, "ArrowDown")
    write(page.get_by_label("Response to finding 2"), "That was a <b>late</b> pipeline charge.")
    choose(third)
    press(page, "Send the response")

    press(page, "Sign out")
    assert page.goto(f"{site.url}/tn/dockets/{number}/audit/").status == 404

    sign_in(page, site, "manager")
    follow(page, f"file the report in {number}")
    follow(page, "Prepare the report")
    billing_month = add_months(datetime.now(UTC).date(), 2)
    tab_to(page.get_by_label("First billing month"))
    for key in (*f"{billing_month:%b}", "Tab", *str(billing_month.year)):
        page.keyboard.press(key)
    press(page, "Save and continue")
    press(page, "File the report")

    sign_in(page, site, "auditor")
    enter(page.locator(f"a[href*='{number}'][href$='/rulings/']").first)
    choose(page.get_by_label("Overrule"))
    write(page.get_by_label("Reason, as the order will state it"), "No invoice supports it.")
    press(page, "Add the rulings to the draft")

    sign_in(page, site, "clerk")
    follow(page, f"Assign a panel and a conference in {number}")
    press(page, "Assign the panel")
    for commissioner in ("chair", "vice-chair", "commissioner"):
        sign_in(page, site, commissioner)
        follow(page, f"in {number}")
        choose(page.get_by_label("Concur"))
        press(page, "Record my vote")
    sign_in(page, site, "clerk")
    follow(page, f"Issue the order in {number}")
    press(page, "Issue the order")

    press(page, "Sign out")
    write(page.get_by_role("searchbox"), number)
    press(page, "Search")
    follow(page, number)
    expect(main).to_contain_text(f"starting with the bills for {month_name(billing_month)}")
    report, order = pdf_text(fetch(page, "Audit report")), pdf_text(fetch(page, "Order"))
    for words in ("March is overstated by $1,260.00.", "That was a <b>late</b> pipeline charge."):
        assert words in report
        assert words in order
    assert "voted unanimously" in order
    assert "overrules the Company's objection to Finding 2" in order
