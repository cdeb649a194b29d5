import json
import os
import re
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest
from django.db import connection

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
            needed = re.findall(r'"(/static/.*?)"', page)
            assert [ask(listener, path)[0] for path in needed] == [200, 200]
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


def schema_of(database):
    """Each table's columns, keys, indexes and checks, in no order, and all other objects' SQL."""
    with closing(sqlite3.connect(database)) as db:
        objects = db.execute("SELECT type, name, sql FROM sqlite_master WHERE sql IS NOT NULL")
        schema = {
            name: set(re.split(r", (?=\"|CONSTRAINT)", sql.partition(" (")[2].removesuffix(")")))
            if kind == "table"
            else sql
            for kind, name, sql in objects.fetchall()
        }
        return schema, sorted(db.execute("SELECT app, name FROM django_migrations"))


@pytest.mark.once_on_sqlite
@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL always runs the migrations.")
def test_a_new_database_gets_the_schema_that_the_migrations_would_build(db, tmp_path):
    code = "from config.migrating import migrate; migrate()"
    environment = {"TRUEUP_DATA": str(tmp_path), "DJANGO_SETTINGS_MODULE": "config.settings"}
    subprocess.run(
        [sys.executable, "manage.py", "shell", "--no-imports", "-c", code],
        cwd=ROOT,
        env=os.environ | environment,
        check=True,
    )
    (created,) = tmp_path.glob("*.sqlite3")
    schema, applied = schema_of(created)
    assert "search_added" in schema
    assert (schema, applied) == schema_of(connection.settings_dict["NAME"])
