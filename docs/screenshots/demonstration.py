"""A demonstration that runs in a temporary folder."""

import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.installation import ROOT, free_port, running, timed_get

# The guides file, vote and send mail, so they must never reach a real installation's services.
_SETTINGS = ("TRUEUP_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_SETTINGS_MODULE")


@contextmanager
def demonstration(data: Path | None) -> Iterator[str]:
    """Yield the address of a new demonstration, or of one that runs on a copy of `data`."""
    for name in [name for name in os.environ if name.startswith(_SETTINGS)]:
        del os.environ[name]
    with TemporaryDirectory() as temporary:
        folder, port = Path(temporary) / "data", free_port()
        if data:
            shutil.copytree(data, folder)
        else:
            print("Loading the demonstration, which takes a minute or two.")
        start = [sys.executable, str(ROOT / "manage.py"), "start", f"--port={port}"]
        with running(start, port, TRUEUP_DATA=str(folder)):
            while not _is_loaded(port):
                time.sleep(1)
            yield f"http://127.0.0.1:{port}"


def _is_loaded(port: int) -> bool:
    with suppress(RuntimeError):  # It answers 503 while it loads.
        timed_get(port, "/healthz")
        return True
    return False
