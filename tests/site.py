"""The whole site as real processes: web server, Celery worker and scheduler."""

import os
import socket
import subprocess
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


class Site:
    def __init__(self, folder, env):
        self.data, self.log, self.port = folder / "data", folder / "log.txt", free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = os.environ | env | {"TRUEUP_DATA": str(self.data)}
        self.env |= {"DJANGO_SETTINGS_MODULE": "config.settings"}

    @contextmanager
    def running(self, *options):
        command = [ROOT / "bin" / "start", f"--port={self.port}", *options]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, env=self.env, stdout=log, stderr=log)
        try:
            wait_for(self._started, 600, "the site to start")
            yield self
        finally:
            self.process.terminate()
            self.process.wait(30)

    def _started(self):
        assert self.process.poll() is None, self.log.read_text()
        return "Trueup is at" in self.log.read_text()
