"""The services of docker-compose.yml as plain processes, on the test's own database and Redis."""

import http.client
import os
import secrets
import signal
import subprocess
import sys
from contextlib import suppress
from urllib.parse import urlsplit

import redis
import yaml
from django.conf import settings
from django.db import connection
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.site import ROOT, free_port, wait_for
from tests.world import visitor

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
HOST = "dockets.commission.example"
PRODUCTION = {"TRUEUP_PRODUCTION": "true", "TRUEUP_URL": f"https://{HOST}"}


def this_database():
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()


def environment(**changes):
    own = {"DJANGO_SETTINGS_MODULE": "config.settings", "DATABASE_URL": this_database()}
    return os.environ | own | {"SECRET_KEY": settings.SECRET_KEY} | changes


def trueup(*arguments, **env):
    command = [sys.executable, ROOT / "manage.py", *arguments]
    return subprocess.run(command, env=environment(**env), capture_output=True, text=True)


class Deployment:
    def __init__(self, folder, mail_port):
        self.port, self.redis_port, self.processes = free_port(), free_port(), {}
        self.log = folder / "log.txt"
        # Whatever lies in the working folder is not ours, and no process may import it.
        (folder / "config.py").write_text("raise SystemExit('Imported from the working folder')")
        self.env = PRODUCTION | {
            "REDIS_URL": f"redis://127.0.0.1:{self.redis_port}/0",
            "EMAIL_URL": f"smtp://127.0.0.1:{mail_port}",
        }

    def start(self, name):
        program, *arguments = SERVICES[name]["command"]
        if name == "redis":
            command = [program, *arguments, "--bind", "127.0.0.1", "--port", str(self.redis_port)]
        else:
            arguments = [a.replace("0.0.0.0:8000", f"127.0.0.1:{self.port}") for a in arguments]
            command = [sys.executable, ROOT / "manage.py", *arguments]
        with self.log.open("a") as log:
            self.processes[name] = subprocess.Popen(
                command,
                cwd=self.log.parent,
                env=environment(**self.env),
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        if ready := {"web": self._web_answers, "redis": self._redis_answers}.get(name):
            wait_for(ready, what=name)

    def kill(self, name):
        """Without warning, with its children."""
        process = self.processes.pop(name)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def request(self, method, path, user=None, form=None):
        """As the proxy would pass it on."""
        token = secrets.token_hex(16)
        cookies = f"csrftoken={token}"
        if user:
            cookies += f"; sessionid={visitor(user).cookies['sessionid'].value}"
        headers = {
            "Host": HOST,
            "Origin": f"https://{HOST}",
            "X-Forwarded-Proto": "https",
            "X-Forwarded-For": "127.0.0.1",
            "X-CSRFToken": token,
            "Cookie": cookies,
            "Content-Type": MULTIPART_CONTENT,
        }
        web = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        web.request(method, path, encode_multipart(BOUNDARY, form or {}), headers)
        response = web.getresponse()
        response.text = response.read().decode(errors="replace")
        web.close()
        return response

    def _web_answers(self):
        assert self.processes["web"].poll() is None, self.log.read_text()
        with suppress(OSError):
            return self.request("GET", "/healthz").status == 200

    def _redis_answers(self):
        with suppress(redis.ConnectionError), redis.Redis(port=self.redis_port) as server:
            return server.ping()
