"""The command line of each of the site's processes, for `start` and for `serve`."""

import os
import sys
from pathlib import Path

from django.conf import settings

_CELERY = [sys.executable, "-m", "celery", "--quiet", "--app=config.celery", "--skip-checks"]


def web(address: str, count: int) -> list[str]:
    return [
        *(sys.executable, "-m", "gunicorn", "config.wsgi", f"--bind={address}"),
        *(f"--workers={count}", "--threads=4", "--preload", "--timeout=120"),
        *("--graceful-timeout=3", "--log-level=warning", "--no-control-socket"),
    ]


def worker(queue: str, count: int) -> list[str]:
    options = ["--without-mingle", "--without-gossip", "--without-heartbeat"]
    return [*_CELERY, "worker", f"--queues={queue}", f"--concurrency={count}", *options]


def scheduler() -> list[str]:
    return [*_CELERY, "beat"]


def environment() -> dict[str, str]:
    """Return the environment in which a child process runs."""
    # Python, gunicorn and Celery each put the working folder first unless it is on the path, and
    # a `config.py` that lies there would then be taken for ours.
    paths = [str(settings.BASE_DIR), os.environ.get("PYTHONPATH", ""), str(Path.cwd())]
    return os.environ | {
        "PYTHONSAFEPATH": "1",
        "PYTHONPATH": os.pathsep.join(filter(None, paths)),
        "TRUEUP_DATA": str(settings.DATA_DIR),
    }
