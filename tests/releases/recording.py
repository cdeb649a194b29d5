"""Records this version's data, names, routes and flags, to which later versions are held.

Load the demonstration into a new data folder, and then run this once:

    ./manage.py shell -c "from tests.releases.recording import record; record()"
"""

import inspect
import json
import pkgutil
import shutil
import tempfile
from importlib import import_module
from pathlib import Path

from django.core.management import call_command, get_commands
from django.urls import get_resolver

from config import __version__
from tests.releases.offers import flags_of, routes

_PACKAGES = (
    *("accounts", "audits", "common", "config", "dockets"),
    *("filings", "orders", "ratemaking", "tariffs"),
)
# These are reached through their routes or by a process of their own, and are never imported.
_INTERNAL = {"migrations", "views", "urls", "wsgi", "extraction"}


def record():
    stem = Path(__file__).parent / __version__
    listing = Path(f"{stem}.json")
    assert not listing.exists(), f"Version {__version__} is recorded already, and never changes."
    commands = [name for name, app in get_commands().items() if app.startswith(_PACKAGES)]
    offered = {
        "names": dict(_names()),
        "routes": sorted(set(routes(get_resolver().url_patterns))),
        "flags": sorted(flags_of(commands)),
    }
    with tempfile.TemporaryDirectory() as folder:
        call_command("backup", Path(folder) / "backup")
        shutil.make_archive(str(stem), "zip", Path(folder) / "backup")
    listing.write_text(json.dumps(offered))


def _names():
    for package in _PACKAGES:
        for found in pkgutil.walk_packages([package], f"{package}."):
            if _INTERNAL.isdisjoint(found.name.split(".")):
                yield from _defined_in(import_module(found.name))


def _defined_in(module):
    for name, thing in vars(module).items():
        is_code = inspect.isfunction(thing) or inspect.isclass(thing)
        if is_code and thing.__module__ == module.__name__ and not name.startswith("_"):
            yield f"{module.__name__}:{name}", _parameters(thing)


def _parameters(thing):
    try:
        found = inspect.signature(thing).parameters.values()
    except ValueError:  # A subclass of a built-in type may have no signature.
        return None
    return [[each.name, each.kind.name, each.default is each.empty] for each in found]
