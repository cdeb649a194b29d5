"""Times `recalculate` on a small ledger beside importing Django, and a first start of the site.

python -m benchmarks.starting [--runs 9] [--site [--earlier CHECKOUT]]
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path
from statistics import median

from benchmarks.installation import free_port

ROOT = Path(__file__).parent.parent
_CASE = ROOT / "demo" / "cases" / "aca-2017"
_RECALCULATE = ["manage.py", "recalculate", f"{_CASE}/ledger.csv"]
_TABLES = ["--prime", f"{_CASE}/prime.csv", "--tariff", f"{_CASE}/tariff.csv"]
_PEERS = {
    "Django, set up with no apps": "import django.conf as c, django as d; "
    "c.settings.configure(); d.setup()",
    "Django's command line alone": "import django.core.management",
}


def processor_seconds(*arguments: str) -> float:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    subprocess.run([sys.executable, *arguments], cwd=ROOT, check=True, capture_output=True)
    return used() - before


def time_recalculate(runs: int) -> None:
    commands = [[*_RECALCULATE, *_TABLES], *(["-c", code] for code in _PEERS.values())]
    rounds = [[processor_seconds(*each) for each in commands] for _ in range(runs + 1)]
    own, *theirs = map(median, zip(*rounds[1:], strict=True))
    print(f"| recalculate | {own:.2f} | |")
    for name, seconds in zip(_PEERS, theirs, strict=True):
        print(f"| {name} | {seconds:.2f} | {own / seconds:.1f} |")


def time_first_start(checkout: Path) -> list[float]:
    """Return the seconds until any page is served, and until the site is ready."""
    port, seconds = free_port(), []
    with tempfile.TemporaryDirectory() as folder:
        command = [f"{checkout}/.venv/bin/python", "manage.py", "start", f"--port={port}"]
        environment, began = os.environ | {"TRUEUP_DATA": folder}, time.monotonic()
        site = subprocess.Popen(command, cwd=checkout, env=environment, stdout=subprocess.DEVNULL)
        try:
            for path in ("/", "/healthz"):
                while not _answers(port, path):
                    if site.poll() is not None:
                        raise SystemExit("The site did not start.")
                    time.sleep(0.25)
                seconds.append(time.monotonic() - began)
        finally:
            site.terminate()
            site.wait()
    return seconds


def time_first_starts(checkouts: list[Path], runs: int) -> None:
    rounds = [[time_first_start(each) for each in checkouts] for _ in range(runs)]
    print("| Checkout | First page, s | Ready, s |")
    for checkout, times in zip(checkouts, zip(*rounds, strict=True), strict=True):
        first, ready = map(median, zip(*times, strict=True))
        print(f"| {checkout} | {first:.1f} | {ready:.1f} |")


def _answers(port: int, path: str) -> bool:
    web = HTTPConnection("127.0.0.1", port, timeout=30)
    try:
        web.request("GET", path)
        return web.getresponse().status == 200
    except OSError:
        return False
    finally:
        web.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--site", action="store_true", help="time a first start instead")
    parser.add_argument("--earlier", type=Path, help="another version's checkout, with its .venv")
    options = parser.parse_args()
    if options.site:
        time_first_starts([ROOT, *filter(None, [options.earlier])], options.runs)
    else:
        time_recalculate(options.runs)


if __name__ == "__main__":
    main()
