"""A letter from the editing of a sheet, through a protest and a reply, to its disposition."""

import re
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.acts import fetch, follow, press, sign_in
from tests.site import wait_for
from tests.world import pdf_text

TERM = "A bill that is paid late bears no charge for the first week."
PROTESTER = "pat.customer@example.org"


def test_a_letter_is_edited_protested_answered_and_approved(site, page):
    """In New York, which has no cut-off hour, a letter can be approved whenever it is sent."""
    effective = datetime.now(UTC).date() + timedelta(days=45)
    sign_in(page, site, "filer")
    page.goto(f"{site.url}/ny/tariffs/genesee-hills/")
    follow(page, "Change the tariff")
    page.get_by_label("Subject").fill("A week of grace")
    page.get_by_label("Leaf revision:").check()
    page.get_by_label("Requested effective date").fill(str(effective))
    press(page, "Save and select sheets")
    page.get_by_label("Large Transportation").check()
    press(page, "Revise these sheets")
    text = page.get_by_label("Text")
    text.fill(f"{text.input_value()}\n\n{TERM}")
    press(page, "Save and preview")
    expect(page.locator(".passage", has_text=TERM).locator(".margin")).to_have_text("N")
    press(page, "Save and return")
    follow(page, "Check and file")
    press(page, "File and serve")
    expect(page.locator("main")).to_contain_text("is being served")
    letter = page.url

    press(page, "Sign out")
    page.goto(letter)
    follow(page, "Protest this filing")
    page.get_by_label("Your name").fill("Pat Customer")
    page.get_by_label("E-mail address").fill(PROTESTER)
    page.get_by_label("It is unjust").check()
    page.get_by_label("Your protest").fill("One week is too short.")
    press(page, "File the protest")
    page.goto(wait_for(lambda: _link_mailed(page, site), what="the confirmation"))
    press(page, "Confirm")
    expect(page.locator("main")).to_contain_text("The clerk has received your protest")

    sign_in(page, site, "clerk")
    follow(page, "Review a protest from Pat Customer")
    press(page, "Accept the filing")

    sign_in(page, site, "filer")
    page.goto(letter)
    follow(page, "Reply to the protests")
    expect(page.locator("main")).to_contain_text("One week is too short.")
    page.get_by_label("Your reply").fill("Today there is no grace at all.")
    press(page, "File the reply")

    sign_in(page, site, "auditor")
    follow(page, "A week of grace")
    follow(page, "Approve")
    press(page, "Approve and serve")
    expect(page.get_by_role("link", name="Disposition letter")).to_be_visible()
    disposition = pdf_text(fetch(page, "Disposition letter"))
    assert all(words in disposition for words in ("is approved", "Pat Customer", "filed a reply"))

    for day, has_term in ((effective - timedelta(days=1), False), (effective, True)):
        page.goto(f"{site.url}/ny/tariffs/genesee-hills/?on={day}")
        follow(page, "Large Transportation")
        expect(page.get_by_text(TERM)).to_have_count(int(has_term))


def test_the_demonstration_has_letter_3744(site, page):
    page.goto(f"{site.url}/ca/tariffs/socalgas/?on=2007-05-21")
    expect(page.locator("main")).to_contain_text("41838-G")
    page.goto(f"{site.url}/ca/tariffs/socalgas/?on=2007-05-22")
    follow(page, "Revised 41917-G")
    expect(page.locator("td.margin", has_text=re.compile("."))).to_have_text(["D", "I"] * 3)
    follow(page, "Advice Letter 3744")
    follow(page, "Advice Letter 3744 and its sheets")
    for words in ("Protests due June 11, 2007", "3736, 3738", "approved on June 22, 2007"):
        expect(page.locator("main")).to_contain_text(words)


def _link_mailed(page, site):
    mailbox = page.request.get(f"{site.url}/demo/mail/").text()
    found = re.search(r"/ny/confirm/[0-9a-f-]{36}/", mailbox)
    return found and site.url + found[0]
