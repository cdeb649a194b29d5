"""Accounts that staff define, from the filer's upload to an issued order, in Chromium."""

import re
from datetime import UTC, datetime
from pathlib import Path

from playwright.sync_api import expect

from common.months import add_months
from demo.stage import address_of
from tests.browser.acts import click, fetch, follow, press, sign_in
from tests.browser.setting_up import set_up_commission
from tests.world import pdf_text

CASES = Path(__file__).parent.parent / "cases" / "accounts"
COMMISSIONERS = ("chair", "vice-chair", "commissioner")
STAFF = {"auditor": "Auditor:", "manager": "Audit manager:", "clerk": "Clerk:"}


def appoint(page, home, person, role, utility=None):
    page.goto(f"{home}/administration/invite/")
    page.get_by_label("Full name").fill(person.title())
    page.get_by_label("E-mail address").fill(address_of(person))
    page.get_by_label(role).check()
    if utility:
        page.get_by_label("Utility (optional)").select_option(label=utility)
    page.get_by_role("button", name="Send the invitation").click()
    expect(page.locator("h1")).to_have_text("Administration")


def add_utility(page, home, name, short_name):
    page.goto(f"{home}/administration/new-utility/")
    page.get_by_label("Legal name").fill(name)
    page.get_by_label("Short name").fill(short_name)
    page.get_by_role("radio", name="Gas").check()
    press(page, "Add the utility")
    appoint(page, home, "filer", "Filer:", name)


def file_ledger(page, site, short_name, case):
    """Returns the address of the docket."""
    sign_in(page, site, "filer")
    follow(page, f"File a gas cost (ACA) account for {short_name}")
    page.get_by_label("Ledger").set_input_files(CASES / case / "ledger.csv")
    press(page, "Read the ledger")
    press(page, "Submit the filing")
    follow(page, "Go to the docket")
    return page.url


def decide(page, site, docket):
    """Takes a finished audit to its order, and returns the text of each PDF in the docket."""

    def take_up(person, task=""):
        sign_in(page, site, person)
        tasks = page.locator(f"main a[href^='{docket.removeprefix(site.url)}']")
        click(tasks.filter(has_text=task).first)

    take_up("manager", "file the report")
    follow(page, "Prepare the report")
    page.get_by_label("First billing month").fill(
        f"{add_months(datetime.now(UTC).date(), 2):%Y-%m}"
    )
    press(page, "Save and continue")
    press(page, "File the report")
    take_up("clerk", "Assign a panel")
    press(page, "Assign the panel")
    for commissioner in COMMISSIONERS:
        take_up(commissioner)
        page.get_by_label("Concur").check()
        press(page, "Record my vote")
    take_up("clerk", "Issue the order")
    press(page, "Issue the order")

    page.goto(docket)
    expect(page.get_by_role("link", name="Ledger as read")).to_be_visible()
    addresses = page.locator("main a[href$='.pdf']").evaluate_all("links => links.map(a => a.href)")
    return {address: pdf_text(page.request.get(address).body()) for address in addresses}


def test_eastons_account_reaches_an_order_with_no_word_of_tennessee_or_interest(site, page):
    main, home = page.locator("main"), f"{site.url}/md"
    sign_in(page, site, "administrator")
    set_up_commission(page, site.url, "md", "Maryland", ["Gas"], ["Audit deferred accounts"])
    expect(main).to_contain_text("Define the deferred account")
    for person, role in (STAFF | dict.fromkeys(COMMISSIONERS, "Commissioner:")).items():
        appoint(page, home, person, role)
    add_utility(page, home, "Easton Utilities", "Easton")

    sign_in(page, site, "auditor")
    page.goto(f"{home}/audits/")
    follow(page, "Define the account")
    follow(page, "A gas cost account that bears no interest")
    page.get_by_label("Authority or reason").fill("The utility's tariff")
    press(page, "Save the definition")
    expect(main).to_contain_text("rounded to three decimal places")

    docket = file_ledger(page, site, "Easton", "easton-2025")
    sign_in(page, site, "auditor")
    page.goto(f"{docket}audit/")
    follow(page, "Enter projected sales")
    page.get_by_label("Projected sales for twelve months").fill("5011958")
    page.get_by_label("Basis").fill("The Company's forecast")
    press(page, "Use the projection")
    expect(page.get_by_role("link", name="$0.012", exact=True)).to_be_visible()
    expect(page.locator("body")).not_to_contain_text(re.compile("interest|prime", re.IGNORECASE))

    papers = decide(page, site, docket)
    assert len(papers) >= 4
    for address, text in papers.items():
        assert not re.findall(r"(?i)\btenn|interest|prime", text), address
    for title in ("Audit report", "Order"):
        text = pdf_text(fetch(page, title))
        assert "$61,675.54" in text
        assert "$0.012 per CCF" in text


def test_demand_and_commodity_factors_reach_the_report_and_the_tariff(site, page):
    main, home = page.locator("main"), f"{site.url}/tn"
    sign_in(page, site, "administrator")
    add_utility(page, home, "Twin Rivers Gas Company", "Twin Rivers")

    sign_in(page, site, "auditor")
    page.goto(f"{home}/utilities/twin-rivers/")
    follow(page, "Account definition")
    follow(page, "Create a variation for Twin Rivers")
    page.get_by_text("Start over from a definition").click()
    follow(page, "with demand and commodity accounts")
    page.get_by_label("A fixed rate").check()
    page.get_by_label("Fixed annual percentage").fill("7.50")
    page.get_by_label("Authority or reason").fill("A constructed order")
    press(page, "Save the definition")
    expect(main).to_contain_text("under its own variation")

    docket = file_ledger(page, site, "Twin Rivers", "demand-and-commodity")
    sign_in(page, site, "auditor")
    page.goto(f"{docket}audit/")
    expect(main).to_contain_text("Factors by customer class")
    decide(page, site, docket)
    report, order = pdf_text(fetch(page, "Audit report")), pdf_text(fetch(page, "Order"))
    assert "a surcharge of $0.0109 per CCF, applicable to Firm customers" in report
    assert "a surcharge of $0.0763 per CCF, applicable to all customers" in report
    assert "$0.0872 per CCF for Firm customers and a surcharge of $0.0763 per CCF for all" in order

    sign_in(page, site, "filer")
    page.goto(f"{home}/decisions/directives/twin-rivers/")
    follow(page, "paragraph 2")
    follow(page, "Review and file the tariff")
    expect(main.get_by_role("row", name=re.compile("DACA")).first).to_contain_text("0.0109")
    expect(main.get_by_role("row", name=re.compile("CACA")).first).to_contain_text("0.0763")
