import gc
import os

import pytest
from django.core.cache import cache
from hypothesis import settings

from tests.migrated import (  # noqa: F401
    django_db_keepdb,
    django_db_modify_db_settings,
    django_db_setup,
    kept_database,
)
from tests.printing import blank_papers  # noqa: F401
from tests.quick import quick_files
from tests.smtp import smtp  # noqa: F401
from tests.world import World

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# These folders test long procedures, which are slow and differ little between the databases.
_RUN_ONCE = {
    "advice": pytest.mark.once_on_postgres,
    "audits": pytest.mark.once_on_postgres,
    "orders": pytest.mark.once_on_sqlite,
    "rates": pytest.mark.once_on_sqlite,
}
_LONGEST = {
    "test_schema.py",
    "test_every_route.py",
    "test_planted_words.py",
    "test_any_sequence.py",
}
_PLACED = {"once_on_sqlite", "once_on_postgres", "transactional_db"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the files in tests/quick.py")


def pytest_ignore_collect(collection_path, config):
    if config.getoption("quick") and collection_path.match("test_*.py"):
        return collection_path not in quick_files() or None
    return None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        needs = {*item.fixturenames, *(mark.name for mark in item.iter_markers())}
        if "page" in needs:
            item.add_marker(pytest.mark.site)
            item.add_marker(pytest.mark.once_on_sqlite)
        elif needs.isdisjoint({"db", "transactional_db", "django_db", "once_on_postgres"}):
            item.add_marker(pytest.mark.once_on_sqlite)
        elif item.path.parent.name in _RUN_ONCE and needs.isdisjoint(_PLACED):
            item.add_marker(_RUN_ONCE[item.path.parent.name])
        item.add_marker(pytest.mark.xdist_group(_group_of(item)))
    # The longest begin first, so that no process is left running alone at the end.
    items.sort(key=lambda item: (_group_of(item) != "site", item.path.name not in _LONGEST))


def _group_of(item):
    """One process runs all of a file, and one runs all that share a site or a broker."""
    shares_broker = os.environ.get("REDIS_URL") and item.get_closest_marker("site")
    if shares_broker or "site" in item.fixturenames:
        return "site"
    if "empty_site" in item.fixturenames:
        return "empty_site"
    return f"{item.path.parent.name}.{item.path.stem}"


def pytest_collection_finish():
    gc.freeze()  # All that is imported by now need not be searched for garbage again.


@pytest.fixture(autouse=True)
def _fresh_rate_limits():
    cache.clear()


@pytest.fixture
def world(db):
    return World()


@pytest.fixture
def committed_world(transactional_db):
    """For tests whose threads must see each other's commits."""
    return World()
