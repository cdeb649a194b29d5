"""The order that confirms Order 98/16, from its draft to the public's check of a copy."""

from playwright.sync_api import expect

from tests.browser.accessibility import faults_of
from tests.browser.acts import fetch, follow, press, sign_in
from tests.world import pdf_text


def test_the_clerk_drafts_records_a_roll_call_vote_and_issues(site, page):
    main = page.locator("main")
    sign_in(page, site, "clerk")
    page.goto(f"{site.url}/mb/decisions/orders/")
    follow(page, "Order No. 98/16")
    expect(main).to_contain_text("from $0.0819 to $0.1055")

    page.get_by_role("navigation", name="You are here").get_by_role("link").last.click()
    follow(page, "Draft an order")
    follow(page, "confirms or varies")
    page.get_by_label("Order No. 98/16").check()
    press(page, "Generate the draft")
    page.get_by_label("Paragraph 2 (optional)", exact=True).fill("{company} shall report by {due}.")
    page.get_by_label("Responsible for paragraph 2").select_option("utility")
    page.get_by_label("Days allowed for paragraph 2").fill("60")
    press(page, "Save the draft")
    follow(page, "Assign a panel")
    press(page, "Assign the panel")
    follow(page, "Record a roll-call vote")
    for seat, choice in enumerate(("Concur", "Absent", "Concur")):
        page.get_by_label(choice).nth(seat).check()
    press(page, "Record the votes")
    follow(page, "Conference of")
    assert faults_of(page) == []
    page.go_back()
    press(page, "Issue the order")

    pdf = fetch(page, "Order")
    assert "set in Order No. 98/16 are confirmed" in pdf_text(pdf)
    assert "voted 2 to 0, with one member absent" in pdf_text(pdf)
    follow(page, "Decisions")
    follow(page, "Verify a copy")
    page.get_by_label("Your copy").set_input_files(
        {"name": "order.pdf", "mimeType": "application/pdf", "buffer": pdf}
    )
    press(page, "Verify the file")
    expect(main).to_contain_text("This is the issued order")
    follow(page, "Decisions")
    follow(page, "All orders")
    expect(main).to_contain_text("Confirmed by")
    expect(main).not_to_contain_text("not yet confirmed")
