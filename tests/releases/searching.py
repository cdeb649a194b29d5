"""Run in a restored site: search works before the index is rebuilt, at each step, and after."""

from django.test import Client

from accounts.status import conditions
from common.jobs.attempts import due
from common.jobs.queue import run
from dockets.search.models import Passage

client = Client(headers={"host": "localhost"})


def progress():
    return next(each.detail for each in conditions() if each.part == "Search")


def hits(q):
    return client.get("/api/v1/search/", {"q": q}).json()["results"]


def found():
    return [{hit["page"] for hit in hits(q)} for q in ("75.48", '"ending balance"', "18-24")]


assert "remains available. Step 1 of 2" in progress()
before = found()
assert all(before)
assert {hit["page_number"] for hit in hits("75.48")} == {None}

said = set()
while waiting := due().filter(queue="slow").order_by("created_at").first():
    run(waiting.pk)
    said.add(progress())
    if "search" in waiting.handler:
        assert all(old <= new for old, new in zip(before, found(), strict=True))

assert any("Step 2 of 2" in each for each in said)
assert progress().startswith("The index contains")
assert not Passage.objects.filter(document__sealed=True).exists()
assert max(hit["page_number"] or 0 for hit in hits("75.48")) > 1
