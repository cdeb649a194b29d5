import json
import os
import socket
import subprocess
import sys
from http.client import HTTPConnection

import pytest

from config.starting import showing_progress
from tests.site import ROOT

CASE = ROOT / "demo" / "cases" / "aca-2017"


def ask(listener, path, method="GET"):
    web = HTTPConnection(*listener.getsockname(), timeout=10)
    web.request(method, path)
    response = web.getresponse()
    return response.status, response.read().decode()


def test_a_first_start_shows_its_progress_and_is_not_yet_healthy():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        with showing_progress(listener) as report:
            status, page = ask(listener, "/")
            assert status == 200
            assert "Preparing the database" in page

            report("Loading <books>", 40)
            status, page = ask(listener, "/tn/dockets/")
            assert status == 503
            assert "Loading &lt;books&gt;" in page
            assert 'value="40"' in page

            status, health = ask(listener, "/healthz")
            assert (status, json.loads(health)["status"]) == (503, "starting")
            assert ask(listener, "/", "POST")[0] == 503
            assert ask(listener, "/static/site.css")[0] == 200
            assert ask(listener, "/static/../manage.py")[0] == 503

        # The next visitor waits for the web server, which takes over the same socket.
        with socket.create_connection(listener.getsockname()) as visitor:
            accepted, address = listener.accept()
            accepted.close()
            assert address == visitor.getsockname()


@pytest.mark.parametrize(
    "arguments",
    [
        ["recalculate", CASE / "ledger.csv", "--prime", CASE / "prime.csv"],
        ["calculate", ROOT / "tests" / "cases" / "methods" / "standby_charge.json"],
        ["price", "--help"],
    ],
)
def test_a_command_that_works_on_files_does_not_load_the_site(arguments, tmp_path):
    env = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    done = subprocess.run(
        [sys.executable, "-X", "importtime", ROOT / "manage.py", *arguments],
        env=env | {"TRUEUP_DATA": str(tmp_path / "data")},
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "ratemaking.terms" in imported
    assert imported.isdisjoint({"django.db.models", "celery", "duckdb"})
    assert not (tmp_path / "data").exists()
