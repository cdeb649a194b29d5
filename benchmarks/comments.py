"""Counts the decisions that clear a flood of comments, and times the docket's page beside a twin.

    python -m benchmarks.comments [--copies 2000] [--originals 100]

Everything runs in this process, and times are its processor time. The jobs that print each
comment's PDF and send mail are left in the queue.
"""

import argparse
import re
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean, median
from typing import Any

from benchmarks.constructed_comments import LETTERS, Constructed, constructed_comments
from benchmarks.installation import set_up

_VISITS = 60


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=2000)
    parser.add_argument("--originals", type=int, default=100)
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        set_up(Path(folder))
        measure(list(constructed_comments(asked.copies, asked.originals)))


def measure(comments: list[Constructed]) -> None:
    from django.test import Client

    from demo.stage import Stage

    stage = Stage.set_up("tn")
    flooded, twin = _docket(stage), _docket(stage)
    public, clerk = Client(SERVER_NAME="127.0.0.1"), Client(SERVER_NAME="127.0.0.1")
    clerk.force_login(stage.clerk)

    times = [_ms(partial(_send, stage, flooded, each)) for each in comments]
    _run_jobs("read_comment")
    first, last = mean(times[:200]), mean(times[-200:])
    print(f"Receiving one: {first:.1f} ms for the first 200, {last:.1f} ms for the last 200")
    _compare("The clerk's docket page, all waiting", clerk, flooded, twin)
    _clear(clerk, flooded, {each.name: each.letter for each in comments})
    distinct = len(LETTERS) + sum(each.letter is None for each in comments)
    print(f"Distinct texts: {distinct}. Entered: {flooded.comments.count()} of {len(comments)}")
    _compare("The public's docket page, all entered", public, flooded, twin)
    for name in ("docket-comments", "docket-comments-csv"):
        print(f"{name}: {median(_visit(public, flooded.url(name)) for _ in range(3)):.0f} ms")


def _docket(stage: Any) -> Any:
    from django.db import transaction

    from dockets.entries import add_entry, open_docket

    with transaction.atomic():
        docket = open_docket(
            stage.commission, kind="Petition", caption="Gas rates", utility=None, by=stage.clerk
        )
        for n in range(20):
            add_entry(docket, kind="testimony", title=f"Testimony {n}", filed_by="A party", by=None)
    return docket


def _send(stage: Any, docket: Any, comment: Constructed) -> None:
    from django.core.files.base import ContentFile
    from django.db import transaction

    from dockets.filing.drafts import Details, add_files, start_draft
    from dockets.filing.sending import send_comment, send_filing
    from dockets.intake import receive

    if not comment.in_file:
        with transaction.atomic():
            send_comment.act("customer@public.example", docket.pk, comment.name, comment.text)
        return
    by, details = stage.auditor, Details("comment", "Comment", comment.name)
    draft = start_draft(stage.commission, docket, details, by=by)
    add_files(draft, [receive(ContentFile(comment.text.encode(), "comment.txt"))], by=by)
    send_filing(draft, by=by)


def _clear(clerk: Any, docket: Any, letters: dict[str, int | None]) -> None:
    """Work through the queue by its pages. Each comment that is in no group is one decision."""
    from dockets.comments.queue import next_to_review

    groups, singles, mixed, shown, deciding, jobs = [], 0, 0, [], [], []
    while link := re.search(
        r'href="(\S+/queue/\d+/)"', clerk.get(docket.url("comment-queue")).text
    ):
        shown.append(_visit(clerk, link[1]))
        receipts = re.findall(r'name="receipts" value="(\d+)"', clerk.get(link[1]).text)
        chosen = docket.submissions.filter(receipt__in=receipts)
        sources = {letters[name] for name in chosen.values_list("filed_by", flat=True)}
        mixed += len(sources) > 1 or sources == {None}
        deciding.append(_ms(partial(clerk.post, link[1], {"receipts": receipts})))
        jobs += _run_jobs("carry_out")
        groups.append(len(receipts))
    while comment := next_to_review(docket, after=0):
        answer = clerk.post(comment.url("accept-submission"), {"title": comment.title, "next": ""})
        assert answer.status_code == 302
        singles += 1
    print(f"Decisions: {len(groups)} on groups of {groups}, and {singles} on single comments")
    print(f"Groups that mixed different texts: {mixed}")
    print(f"Showing a group: at most {max(shown):.0f} ms. Accepting it: {max(deciding):.0f} ms")
    print(f"Entering each afterwards, in its own transaction: {sum(jobs) / sum(groups):.0f} ms")


def _run_jobs(name: str) -> list[float]:
    from common.jobs.attempts import due
    from common.jobs.queue import run

    times = []
    while waiting := due().filter(handler__endswith=f".{name}").first():
        times.append(_ms(partial(run, waiting.pk)))
    return times


def _compare(label: str, client: Any, *dockets: Any) -> None:
    turns = [[_visit(client, each.get_absolute_url()) for each in dockets] for _ in range(_VISITS)]
    flooded, twin = map(median, zip(*turns, strict=True))
    print(f"{label}: {flooded:.1f} ms against {twin:.1f} ms, a ratio of {flooded / twin:.2f}")


def _visit(client: Any, address: str) -> float:
    def get() -> None:
        assert client.get(address).status_code == 200, address

    return _ms(get)


def _ms(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return 1000 * (time.process_time() - started)


if __name__ == "__main__":
    main()
