"""`bin/start --no-demo`. Its fixture checks that it stops cleanly."""

import re

from playwright.sync_api import expect

from tests.browser.acts import follow, press
from tests.browser.setting_up import become_operator


def test_an_empty_site_is_set_up_from_its_pages(page, empty_site):
    site = empty_site
    assert page.goto(f"{site.url}/demo/").status == 404
    assert page.goto(f"{site.url}/setup/{'0' * 32}/").status == 404
    set_up = become_operator(page, site)
    follow(page, "ready-made profile")
    page.get_by_label("Tennessee").check()
    page.get_by_label("Short address").fill("tn")
    press(page, "Add the commission")

    follow(page, "Assign a role")
    page.get_by_label("Full name").fill("Cleo Clerk")
    page.get_by_label("E-mail address").fill("cleo@commission.example")
    page.get_by_label("Clerk").check()
    press(page, "Send the invitation")
    welcome = re.search(r"http\S+", page.get_by_role("status").inner_text())[0]
    press(page, "Sign out")
    assert page.goto(set_up).status == 404

    page.goto(welcome)
    for field in page.locator("input[type=password]").all():
        field.fill("another unusual phrase")
    press(page, "Save the password")
    press(page, "Sign out")
    follow(page, "Sign in")
    expect(page.locator("body")).not_to_contain_text("emonstration")
    page.get_by_label("E-mail address").fill("cleo@commission.example")
    page.get_by_label("Password").fill("another unusual phrase")
    press(page, "Sign in")
    expect(page.locator("main")).to_contain_text("Clerk, TPUC")
