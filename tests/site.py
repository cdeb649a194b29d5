"""The whole site as real processes: web server, Celery worker and scheduler."""

import os
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

ROOT = Path(__file__).parent.parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def wait_for(condition, seconds=60, what="the condition"):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.1)
    return result


@contextmanager
def own_database():
    """The environment for a site with an empty database, of the kind that the suite runs on."""
    if not (url := os.environ.get("DATABASE_URL")):
        yield {}
        return
    name = f"trueup_site_{uuid.uuid4().hex[:12]}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield {"DATABASE_URL": urlsplit(url)._replace(path=f"/{name}").geturl()}
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def install_wheel(folder):
    """Build the wheel and install it in `folder`. Its dependencies are this environment's."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps"]
    subprocess.run([*pip, "--no-build-isolation", "--target", folder, ROOT], check=True)
    return folder / "bin" / "trueup", {"PYTHONPATH": str(folder)}


class Site:
    def __init__(self, folder, env, start=(ROOT / "bin" / "start",)):
        self.folder, self.start = folder, start
        self.data, self.log, self.port = folder / "data", folder / "log.txt", free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = os.environ | env | {"TRUEUP_DATA": str(self.data)}
        self.env |= {"DJANGO_SETTINGS_MODULE": "config.settings"}

    @contextmanager
    def running(self, *options):
        command = [*self.start, f"--port={self.port}", *options]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command, cwd=self.folder, env=self.env, stdout=log, stderr=log
            )
        try:
            wait_for(self._started, 600, "the site to start")
            yield self
        finally:
            self.process.terminate()
            self.process.wait(30)

    def _started(self):
        assert self.process.poll() is None, self.log.read_text()
        return "Trueup is at" in self.log.read_text()
