import os
import socket

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import MISSING, QUIET, find_chromium
from tests.site import Site, install_wheel, own_database

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The demonstration, from a wheel installed outside the checkout, started once for all tests.

    Each test leaves the others' work alone.
    """
    trueup, installed = install_wheel(tmp_path_factory.mktemp("installed"))
    folder = tmp_path_factory.mktemp("site")
    with (
        own_database() as env,
        Site(folder, env | installed, (trueup, "start")).running() as running,
    ):
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture(scope="session")
def empty_site(tmp_path_factory):
    """`bin/start --no-demo`, started once. Each test adds a commission of its own."""
    folder = tmp_path_factory.mktemp("empty")
    with own_database() as env, Site(folder, env).running("--no-demo") as running:
        yield running
    assert running.process.returncode == 0
    assert "Traceback" not in running.log.read_text()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", running.port))


@pytest.fixture
def page():
    if not (path := find_chromium()):
        if os.environ.get("CI"):
            pytest.fail(MISSING)
        pytest.skip(MISSING)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.set_default_timeout(60_000)
        faults = []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        yield page
        browser.close()
    assert not faults
