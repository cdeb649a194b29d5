"""Times a deadline's rush, in which utilities file their accounts at once while readers browse.

    DATABASE_URL=… REDIS_URL=… python -m benchmarks.rush [--workers 1] [--filers 50] [--readers 50]

The database must be empty. The utilities and their ledgers are constructed.
"""

import argparse
import http.client
import secrets
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.files.base import ContentFile
from django.core.management import call_command
from django.test.client import BOUNDARY, MULTIPART_CONTENT, Client, encode_multipart

from benchmarks.installation import (
    ROOT,
    free_port,
    processor_ms,
    running,
    serve,
    set_up,
    spread,
    timed_get,
)

CASE = ROOT / "demo/cases/aca-2017"
_PAGES = ("/tn/", "/tn/dockets/", "/search/?q=gas", "/tn/recent/", "/tn/utilities/")
_READING_SECONDS = 1
_MOST_SECONDS = 900


def prepare(count: int) -> list[tuple[str, str]]:
    """Create the utilities, and return each one's upload page with its filer's session."""
    from accounts.utilities import create_utility
    from common.jobs.queue import run_due
    from common.web.uploads import Upload
    from demo.stage import Stage
    from tariffs.interest.rates import import_prime_rates

    stage, filers = Stage.set_up("tn"), []
    prime = Upload("prime.csv", (CASE / "prime.csv").read_bytes())
    import_prime_rates(stage.commission, prime, citation="H.15", by=stage.auditor)
    for n in range(count):
        name, divisions = f"Gas {n}", ["Jellico", "Byrdstown/Fentress"]
        utility = create_utility(
            stage.commission,
            name=name,
            short_name=name,
            divisions=divisions,
            by=stage.administrator,
        )
        (client := Client()).force_login(stage.appoint_filer(utility, (name, f"filer{n}")))
        filers.append((utility.url("upload-ledger"), client.cookies["sessionid"].value))
    run_due()
    return filers


def file(port: int, path: str, session: str) -> float:
    """Upload, submit and open the receipt. Return the seconds that this took."""
    started, token = time.perf_counter(), secrets.token_hex(16)
    headers = {"Cookie": f"csrftoken={token}; sessionid={session}", "X-CSRFToken": token}
    headers["Content-Type"] = MULTIPART_CONTENT
    ledger = {"file": ContentFile((CASE / "ledger.csv").read_bytes(), "ledger.csv")}
    for method, form, status in (("POST", ledger, 302), ("POST", {}, 302), ("GET", {}, 200)):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=_MOST_SECONDS)
        connection.request(method, path, encode_multipart(BOUNDARY, form), headers)
        response = connection.getresponse()
        if response.status != status:
            raise RuntimeError(f"{method} {path} answered {response.status}.")
        path = response.headers.get("Location", "")
        connection.close()
    return time.perf_counter() - started


def browse(port: int, first: int, over: threading.Event) -> list[float]:
    """Open public pages in turn until the rush is over, and return the seconds that each took."""
    times = []
    for path in islice(cycle(_PAGES), first, first + _MOST_SECONDS):
        times.append(timed_get(port, path) / 1000)
        if over.wait(_READING_SECONDS):
            break
    return times


def rush(port: int, filers: list[tuple[str, str]], readers: int, pids: dict[str, int]) -> None:
    """Run the rush, check the record, and print the times. `pids` has the site's processes."""
    from audits.models import Recalculation
    from common.jobs.models import Job
    from dockets.models import Docket

    over, deadline = threading.Event(), time.monotonic() + _MOST_SECONDS
    before = {name: processor_ms(pid) for name, pid in pids.items()}
    with ThreadPoolExecutor(len(filers) + readers) as pool:
        reading = [pool.submit(browse, port, n, over) for n in range(readers)]
        try:
            receipts = list(pool.map(lambda filer: file(port, *filer), filers))
            used = {name: processor_ms(pid) - before[name] for name, pid in pids.items()}
            while Job.objects.exclude(state=Job.State.DONE).exists():
                if time.monotonic() > deadline:
                    raise RuntimeError("Some jobs did not finish.")
                time.sleep(1)
        finally:
            over.set()
        pages = [seconds for reader in reading for seconds in reader.result()]

    runs = Recalculation.objects.values_list("finished_at", "audit__filing__entry__received_at")
    findings = [(finished - received).total_seconds() for finished, received in runs]
    if not len(findings) == Docket.objects.count() == len(filers):
        raise RuntimeError("A filing was lost or doubled.")
    call_command("verify_record")
    measured = {"To a receipt": receipts, "From there to findings": findings, "A page": pages}
    for name, times in measured.items():
        middle, slow = spread(times)
        print(f"{name} ({len(times)}): median {middle:.2f} s, 95th {slow:.2f} s")
    shares = ", ".join(f"{name} {ms / 1000:.1f} s" for name, ms in used.items())
    print(f"Processor time until the last receipt: {shares}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"workers": 1, "filers": 50, "readers": 50}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    options, port = parser.parse_args(), free_port()
    with TemporaryDirectory() as folder, ExitStack() as stack:
        set_up(Path(folder))
        filers = prepare(options.filers)
        others = {f"worker {n + 1}": "worker" for n in range(options.workers)}
        others |= {"slow worker": "slow-worker", "scheduler": "scheduler"}
        pids = {
            name: stack.enter_context(running(serve(process, "--processes=1")))
            for name, process in others.items()
        }
        pids["web"] = stack.enter_context(running(serve("web", f"--bind=127.0.0.1:{port}"), port))
        time.sleep(10)  # The workers are still starting.
        rush(port, filers, options.readers, pids)


if __name__ == "__main__":
    main()
