"""A migrated SQLite database, kept between runs until a migration changes."""

import hashlib
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from django.db import connection

from tests.site import ROOT


@pytest.fixture(scope="session")
def kept_database(pytestconfig):
    """Where the copy is kept. There is none for PostgreSQL, or without pytest's cache."""
    if connection.vendor != "sqlite" or not hasattr(pytestconfig, "cache"):
        return None
    patterns = ("requirements.txt", "*/migrations/*.py", "*/*/migrations/*.py")
    files = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()
    return pytestconfig.cache.mkdir("databases") / f"{digest}.sqlite3"


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """Leave the database's name alone, since the settings give each process its own."""


@pytest.fixture(scope="session")
def django_db_keepdb(kept_database):
    if is_kept := bool(kept_database and kept_database.exists()):
        shutil.copy(kept_database, connection.settings_dict["TEST"]["NAME"])
    return is_kept


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, kept_database):
    if kept_database and not kept_database.exists():
        partial = kept_database.with_suffix(f".{os.getpid()}")
        with (
            closing(sqlite3.connect(connection.settings_dict["NAME"])) as migrated,
            closing(sqlite3.connect(partial)) as copy,
        ):
            migrated.backup(copy)
        partial.replace(kept_database)
