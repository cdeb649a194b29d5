"""`bin/start --no-demo`."""

import re
import socket

import pytest
from playwright.sync_api import expect

from tests.browser.acts import follow, press
from tests.site import Site, own_database


def test_an_empty_site_is_set_up_from_its_pages_and_stops_cleanly(page, tmp_path):
    with own_database() as env, Site(tmp_path, env).running("--no-demo") as site:
        assert page.goto(f"{site.url}/demo/").status == 404
        assert page.goto(f"{site.url}/setup/{'0' * 32}/").status == 404
        set_up = re.search(r"Set up the site at (\S+)", site.log.read_text())[1]

        page.goto(set_up)
        page.get_by_label("Full name").fill("Ada Operator")
        page.get_by_label("E-mail address").fill("ada@commission.example")
        page.get_by_label("Password").fill("a long and unusual phrase")
        press(page, "Create my account")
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

    assert site.process.returncode == 0
    assert "Traceback" not in site.log.read_text()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", site.port))
