"""Times the public pages on a constructed record, in turns with Datasette on the same SQLite file.

    python -m benchmarks.pages FOLDER [--dockets 20000] [--datasette PATH] [--runs 60]

The record is built in FOLDER once, and used again. With DATABASE_URL it is built in that database,
which must be empty, and there is no peer. Each server has one process.
"""

import argparse
import os
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import quote

from benchmarks.installation import free_port, running, serve, set_up, spread, timed_get

_WARM_UP = 5
# Suggesting facets would take most of Datasette's time, and Trueup does nothing like it.
_PEER_SETTINGS = {"suggest_facets": "off", "sql_time_limit_ms": "9000"}


def build(dockets: int) -> None:
    from benchmarks import constructed
    from demo.stage import Stage
    from dockets.models import Docket

    if not Docket.objects.exists():
        stage = Stage.set_up("tn")
        constructed.build(stage.commission, dockets)
        constructed.load_book(stage, sheets=100)


def cases() -> dict[str, tuple[str, str]]:
    """Each page, and Datasette's nearest."""
    from benchmarks.constructed import COMMON, PHRASE, RARE
    from dockets.models import Docket

    docket = Docket.objects.order_by("pk")[Docket.objects.count() // 2]
    peer = "/trueup/search_passage?_fts_table=search_words&_fts_pk=id&_searchmode=raw&_size=20"
    phrase, terms = quote(f'"{PHRASE}"'), quote('"pipelin easement"')
    return {
        "Docket page": (docket.get_absolute_url(), f"/trueup/dockets_entry?docket_id={docket.pk}"),
        "Docket list": ("/tn/dockets/", "/trueup/dockets_docket?_sort_desc=opened_on&_size=50"),
        "Search, rare word": (f"/search/?q={RARE}", f"{peer}&_search={RARE}"),
        "Search, common word": (f"/search/?q={COMMON}", f"{peer}&_search={COMMON}"),
        "Search, phrase": (f"/search/?q={phrase}", f"{peer}&_search={terms}"),
        "Search, type and date": (
            f"/search/?q={COMMON}&kind=order&since=2010-01-01",
            f"{peer}&_search={COMMON}&kind=order&day__gte=2010-01-01",
        ),
        "Search, one utility": (
            f"/search/?q={COMMON}&utility={docket.utility_id}",
            f"{peer}&_search={COMMON}&utility_id={docket.utility_id}",
        ),
        "Search, an early year": (
            f"/search/?q={COMMON}&until=2001-12-31",
            f"{peer}&_search={COMMON}&day__lte=2001-12-31",
        ),
        "Commission's home": ("/tn/", ""),
        "Tariff on a date": ("/tn/tariffs/gas-0/?on=2021-01-01", ""),
        "API, dockets": ("/api/v1/dockets/", ""),
        "API, entries": ("/api/v1/entries/", ""),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--dockets", type=int, default=20_000)
    parser.add_argument("--runs", type=int, default=60)
    parser.add_argument("--datasette", help="its executable, best in an environment of its own")
    options = parser.parse_args()
    set_up(options.folder)
    build(options.dockets)
    os.environ["TRUEUP_API_ANONYMOUS_RATE"] = "1000000/minute"

    ours, theirs = free_port(), free_port()
    with ExitStack() as stack:
        stack.enter_context(
            running(serve("web", f"--bind=127.0.0.1:{ours}", "--processes=1"), ours)
        )
        if options.datasette:
            database = str(options.folder / "trueup.sqlite3")
            peer = [options.datasette, "serve", database, f"--port={theirs}"]
            for setting in _PEER_SETTINGS.items():
                peer += ["--setting", *setting]
            stack.enter_context(running(peer, theirs))
        print("| Page | Median ms | 95th | Datasette's median | 95th | Ratio of medians |")
        for name, (path, nearest) in cases().items():
            turns = [(ours, path), *([(theirs, nearest)] if options.datasette and nearest else [])]
            rounds = [[timed_get(*turn) for turn in turns] for _ in range(_WARM_UP + options.runs)]
            spreads = [spread(times) for times in zip(*rounds[_WARM_UP:], strict=True)]
            cells = [f"{ms:.1f}" for pair in spreads for ms in pair]
            cells += [f"{spreads[0][0] / peer_ms:.2f}" for peer_ms, _ in spreads[1:]]
            print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
