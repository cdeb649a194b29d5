"""Answering the setup forms in a browser."""

import re

from tests.browser.acts import press

PASSWORD = "a long and unusual phrase"


def become_operator(page, site):
    """Create an empty site's first account from the link in its log, or sign in to it."""
    link = re.search(r"Set up the site at (\S+)", site.log.read_text())[1]
    if page.goto(link).status == 404:
        page.goto(f"{site.url}/accounts/login/?next=/setup/commission/")
        page.locator("[name=login]").fill("ada@commission.example")
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Sign in")
    else:
        page.get_by_label("Full name").fill("Ada Operator")
        page.get_by_label("E-mail address").fill("ada@commission.example")
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Create my account")
    page.get_by_role("button", name="Sign out").wait_for()
    return link


def set_up_commission(page, url, slug, state, industries, mechanisms=()):
    """The operator is signed in. It ends on the new commission's administration page."""

    def answer(**by_label):
        for label, value in by_label.items():
            page.get_by_label(label, exact=True).fill(value)
        with page.expect_navigation():
            page.get_by_role("button", name="Save and continue").click()

    page.goto(f"{url}/setup/commission/")
    answer(
        **{
            "Full name of the commission": f"{state} Public Service Commission",
            "Initials": "PSC",
            "State or province": state,
            "Seat": f"Capital City, {state}",
            "Short address": slug,
        }
    )
    answer()  # No seal.
    answer(
        **{
            "Office address": f"100 Example Street\nCapital City, {state}",
            "Main telephone number": "(555) 555-0100",
            "E-mail address": f"office@{slug}.example",
        }
    )
    page.get_by_label("Time zone").select_option("America/New_York")
    for _ in ("time zone", "holidays", "numbering", "panel"):
        answer()
    for boxes in (industries, mechanisms):
        for label in boxes:
            page.get_by_label(label).check()
        answer()
    with page.expect_navigation():
        page.get_by_role("button", name="Finish the setup").click()
