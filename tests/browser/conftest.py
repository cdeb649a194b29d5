import os
import shutil
import socket

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.site import Site, install_wheel, own_database

expect.set_options(timeout=60_000)
# The shell is Chromium without its windows, and takes a third less time.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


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
    names = (os.environ.get("CHROMIUM", ""), *_BROWSERS)
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        if os.environ.get("CI"):
            pytest.fail("Chromium is not installed.")
        pytest.skip("Chromium is not installed. Install it, or name it in CHROMIUM.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.set_default_timeout(60_000)
        faults = []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        yield page
        browser.close()
    assert not faults
