"""The `start` command, which runs the whole site on one machine."""

import socket
from argparse import ArgumentParser
from collections.abc import Callable
from http.client import HTTPConnection
from importlib import import_module
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import connection, connections

from accounts.first_run import first_run_path, site_is_empty
from accounts.models import Commission
from common.jobs.queue import QUICK, SLOW
from config import processes, variables
from config.migrating import migrate
from config.production import refuse_demonstration_accounts, require_data_folder
from config.starting import showing_progress
from config.supervisor import CannotStart, Supervisor

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Migrate, then run the web server, the worker and the scheduler until Ctrl-C."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="the port (default: 8000)")
        parser.add_argument(
            "--no-demo", action="store_true", help="do not load or offer the demonstration"
        )

    def handle(self, *, port: int, no_demo: bool, **options: Any) -> None:
        require_data_folder()
        settings.SITE_URL = variables.text("TRUEUP_URL", f"http://{HOST}:{port}").rstrip("/")
        no_demo |= settings.PRODUCTION
        with _listen(port) as listener:
            self.stdout.write(f"The data folder is {settings.DATA_DIR}")
            with showing_progress(listener) as report:
                self._prepare(report, no_demo=no_demo)
            try:
                self._run(listener, no_demo=no_demo)
            except CannotStart as error:
                raise CommandError(error) from None

    def _prepare(self, report: Callable[[str, int], None], *, no_demo: bool) -> None:
        if not connection.introspection.table_names():  # Later starts need not wait for it.
            self.stdout.write(f"Follow the first start at {settings.SITE_URL}/")
            self.stdout.flush()
            _require_pango()
        migrate()
        refuse_demonstration_accounts()
        if site_is_empty() and not no_demo:
            call_command("load_demonstration", stdout=self.stdout, report=report)

    def _run(self, listener: socket.socket, *, no_demo: bool) -> None:
        demonstration = not no_demo and Commission.objects.filter(demonstration=True).exists()
        greeting = f"Trueup is at {settings.SITE_URL}/ (Ctrl-C stops it)"
        if site_is_empty():
            greeting += f"\nSet up the site at {settings.SITE_URL}{first_run_path()}"
        connections.close_all()

        with Supervisor(_environment(demonstration)) as supervisor:
            # The port is never released, so no other program can take it and no visitor is refused.
            descriptor = listener.fileno()
            supervisor.add("web server", processes.web(f"fd://{descriptor}", 2), [descriptor])
            while not _answers(listener.getsockname()[1]) and supervisor.watch(0.1):
                pass
            # These follow, so that the site answers as soon as it can.
            supervisor.add("worker", processes.worker(QUICK, 2))
            supervisor.add("slow worker", processes.worker(SLOW, 1))
            supervisor.add("scheduler", processes.scheduler())
            self.stdout.write(greeting)
            self.stdout.flush()
            while supervisor.watch(0.5):
                pass


def _environment(demonstration: bool) -> dict[str, str]:
    return processes.environment() | {
        "TRUEUP_URL": settings.SITE_URL,
        "TRUEUP_DEMO": str(demonstration),
    }


def _require_pango() -> None:
    try:
        import_module("weasyprint")
    except OSError as error:
        raise CommandError(
            f"Trueup makes its PDFs with Pango, which did not load ({error}). "
            "docs/deploying.md explains how to install it."
        ) from None


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise CommandError(f"Port {port} cannot be used ({error}). Try --port.") from None


def _answers(port: int) -> bool:
    web = HTTPConnection(HOST, port, timeout=1)
    try:
        web.request("GET", "/healthz")
        return web.getresponse().status == 200
    except OSError:
        return False
    finally:
        web.close()
