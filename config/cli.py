"""The `trueup` command, which is also `manage.py`."""

import atexit
import gc
import os
import sys

from django.core.management import execute_from_command_line, load_command_class

from config import __version__

# These work on files alone, so they need not wait for the site's settings, models and pages.
_FILE_COMMANDS = {"recalculate": "audits", "calculate": "filings.rates", "price": "filings.rates"}


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):  # Django would give its own.
        print(__version__)
        return
    atexit.register(gc.freeze)  # There is no need to collect garbage on the way out.
    # NumPy would start a thread on each core, and our arrays are too small to use them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if (name := "".join(sys.argv[1:2])) in _FILE_COMMANDS:
        load_command_class(_FILE_COMMANDS[name], name).run_from_argv(sys.argv)
    else:
        _run_on_the_site()


def _run_on_the_site() -> None:
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError

    from config.diagnosis import database_trouble

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    try:
        settings.INSTALLED_APPS  # noqa: B018 (loads the settings, which may refuse)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    try:
        execute_from_command_line(sys.argv)
    except DatabaseError:
        if "--traceback" not in sys.argv and (trouble := database_trouble()):
            sys.exit(trouble)
        raise
