"""The `serve` command, which runs one process of a deployment."""

import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.db import connection

from accounts.first_run import first_run_path, site_is_empty
from common.jobs.queue import QUICK, SLOW
from config import processes
from config.migrating import migrate
from config.production import refuse_demonstration_accounts, require_data_folder

# On a busy machine, a person who waits for a page comes before a job. A worker still gets about
# a tenth of the web server's share, which is enough to renew its leases and release its locks.
_WORKER_NICENESS = 10


class Command(BaseCommand):
    help = "Run the web server (which migrates first), a worker, or the scheduler."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("process", choices=["web", "worker", "slow-worker", "scheduler"])
        parser.add_argument("--bind", default="127.0.0.1:8000", help="the web server's address")
        parser.add_argument(
            "--processes",
            type=int,
            default=2,
            dest="count",
            help="the number of processes (default: 2)",
        )

    def handle(self, *, process: str, bind: str, count: int, **options: Any) -> None:
        require_data_folder()
        if process == "web":
            migrate()
            if site_is_empty():
                self.stdout.write(f"Set up the site at {settings.SITE_URL}{first_run_path()}")
                self.stdout.flush()
        refuse_demonstration_accounts()
        connection.close()
        command = {
            "web": processes.web(bind, count),
            "worker": processes.worker(QUICK, count),
            "slow-worker": processes.worker(SLOW, count),
            "scheduler": processes.scheduler(),
        }[process]
        if process in ("worker", "slow-worker"):
            os.nice(_WORKER_NICENESS)
        os.execve(command[0], command, processes.environment())
