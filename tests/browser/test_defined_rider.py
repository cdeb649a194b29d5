"""Staff define a storm surcharge, a utility files it, and it appears on a bill."""

from datetime import datetime
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.browser.acts import follow, press, sign_in


def fill(page, group, fields):
    row = page.get_by_role("group", name=group, exact=True)
    for label, text in fields.items():
        row.get_by_label(label, exact=True).fill(text)


def test_a_storm_surcharge_goes_from_the_editor_to_a_bill(site, page):
    main, today = page.locator("main"), datetime.now(ZoneInfo("America/New_York")).date()

    sign_in(page, site, "auditor")
    page.goto(f"{site.url}/ny/tariffs/")
    follow(page, "Rate methods and mechanisms")
    follow(page, "Define a method")
    press(page, "Start the draft")
    page.get_by_label("Title", exact=True).fill("Storm surcharge")
    fill(page, "Input 1", {"Label": "Repair cost", "Unit": "$"})
    fill(page, "Input 2", {"Label": "Forecast sales", "Unit": "therms"})
    page.get_by_label("Repair cost, in $").fill("$90,000")
    page.get_by_label("Forecast sales, in therms").fill("7,000,000")
    step = {"Label": "Surcharge", "Unit": "$/therm", "Decimals, if rounded": "5"}
    fill(page, "Step 1", step | {"Formula": "repair_cost / sales"})
    outcome = page.locator("#steps-0-outcome")
    expect(outcome.locator("mark")).to_have_text("sales")
    page.get_by_label("This is a result of the method").check()
    fill(page, "Step 1", {"Formula": "repair_cost / forecast_sales"})
    expect(outcome).to_contain_text("$0.01286 per therm")
    page.get_by_label("Expected: Surcharge").fill("0.01286")
    expect(main).to_contain_text("The method produces every expected result.")
    press(page, "Submit for approval")
    expect(main).to_contain_text("It is in the work queue of each eligible reviewer")

    sign_in(page, site, "manager")
    page.goto(f"{site.url}/work/")
    follow(page, "Review the rate method “Storm surcharge”")
    page.get_by_label("Order or tariff sheet that authorizes it").fill("Order in Case 26-G-0100")
    press(page, "Approve the method")
    follow(page, "Add a mechanism")
    press(page, "Save the mechanism")
    expect(main).to_contain_text("Storm surcharge, per therm")

    sign_in(page, site, "filer")
    page.goto(f"{site.url}/work/")
    follow(page, "Calculate and file: Storm surcharge")
    page.get_by_label("Effective date").fill(str(today))
    press(page, "Start")
    page.get_by_label("Repair cost").fill("1,240,000")
    page.get_by_label("Forecast sales").fill("50,000,000")
    press(page, "Save and calculate")
    expect(main).to_contain_text("$0.02480")
    press(page, "Draft the tariff filing")
    follow(page, "Edit the subject, effective date and text")
    page.get_by_label("Reason to waive the notice period").fill("The order calls for it.")
    press(page, "Save")
    follow(page, "Check and file")
    press(page, "File and serve")
    expect(main).to_contain_text("Storm surcharge, effective")
    letter = page.url

    sign_in(page, site, "auditor")
    page.goto(letter)
    follow(page, "Rate calculation")
    expect(main).to_contain_text("The sheets show $0.02480, as recomputed.")
    page.goto(letter)
    page.get_by_role("link", name="Approve", exact=True).click()
    press(page, "Approve")

    press(page, "Sign out")
    page.goto(f"{site.url}/ny/bills/")
    follow(page, "Genesee Hills")
    page.get_by_label("Usage (therms)").fill("150")
    press(page, "Calculate the bill")
    expect(page.get_by_role("row", name="Storm surcharge Source")).to_contain_text("$3.72")
