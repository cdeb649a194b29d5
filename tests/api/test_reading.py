from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from common.jobs.queue import run_due
from demo.stage import Stage
from dockets.models import Docket, Reading
from dockets.upkeep import strike_entry
from tests.api.calls import Program, at, problems
from tests.dockets.papers import enter, new_docket


def test_the_index_leads_to_every_list(world):
    for address in Program().get("").values():
        assert Client().get(address).status_code in (200, 401), address


def test_pages_give_each_row_once_though_rows_tie_or_arrive(world):
    numbers = [new_docket(world).number for _ in range(7)]
    moment = timezone.now()
    Docket.objects.update(updated_at=moment)
    public = Program()
    first = public.get("dockets/", limit=3)
    late = new_docket(world)
    found = first["results"] + public.all(first["next"])
    assert [each["number"] for each in found] == numbers[::-1]
    changed = public.all("dockets/", limit=2, updated_since=moment.isoformat())
    assert [each["number"] for each in changed] == [*numbers, late.number]


def test_updated_since_gives_what_changed(world):
    docket, _ = new_docket(world), new_docket(world)
    struck, _ = enter(world, docket), enter(world, docket)
    since = timezone.now()
    strike_entry(struck, reason="Wrong docket", by=world.clerk)

    query = {"updated_since": since.isoformat()}
    assert [each["number"] for each in Program().all("dockets/", **query)] == [docket.number]
    (entry,) = Program().all("entries/", **query)
    assert (entry["struck"], entry["changes"][0]["reason"]) == (True, "Wrong docket")
    tomorrow = (since + timedelta(days=1)).isoformat()
    assert Program().all(f"entries/?updated_since={tomorrow}") == []


def test_filters_narrow_a_list(world):
    ours, _ = new_docket(world, utility=world.utility), new_docket(world)
    enter(world, ours, kind="motion")
    enter(world, ours, kind="comment")
    public, today = Program(), world.commission.today()
    assert len(public.all("dockets/", commission="tn", utility="navitas", status="open")) == 1
    assert len(public.all("entries/", docket=ours.number, kind="motion", filed_to=today)) == 1
    assert public.all("entries/", filed_from=today + timedelta(days=1)) == []
    assert public.all("dockets/", utility=world.other_utility.slug) == []
    Stage.set_up("ca")
    assert public.all("dockets/", commission="ca") == []


@pytest.mark.parametrize(
    ("query", "status", "field", "words"),
    [
        (
            "utilty=navitas",
            400,
            "utilty",
            "no such parameter. This operation accepts commission, utility",
        ),
        ("status=pending", 400, "status", "one of: open, decided, closed"),
        ("status=open&status=closed", 400, "status", "once"),
        ("opened_from=1/2/2018", 400, "opened_from", "2018-10-31"),
        ("opened_from=", 400, "opened_from", "2018-10-31"),
        ("updated_since=2018-10-31T14:00:00", 400, "updated_since", "with its offset"),
        ("limit=501", 400, "limit", "at most 500"),
        ("number=%00", 400, "number", "null character"),
        ("commission=tenn", 404, "commission", "no such commission"),
        ("utility=navtias", 404, "utility", "no such utility"),
        ("cursor=nonsense", 404, "cursor", "Follow `next`"),
    ],
)
def test_a_filter_that_cannot_be_applied_is_an_error(db, query, status, field, words):
    assert words in problems(Program().get(f"dockets/?{query}", status))[field]


def test_a_wrong_address_or_method_is_answered_in_json(db):
    client = Client()
    assert client.get("/api/v1/nothing/").json()["code"] == "not_found"
    assert client.get("/api/v1/dockets/zz/1/").json()["code"] == "not_found"
    assert client.get("/api/v1/jobs/%0A/").json()["code"] == "not_found"
    assert client.put("/api/v1/dockets/").json()["code"] == "method_not_allowed"
    moved = client.post("/api/v1/dockets?limit=1")
    assert (moved.status_code, moved.url) == (308, "/api/v1/dockets/?limit=1")


def test_a_sealed_document_is_withheld_and_its_reading_is_logged(world):
    docket = new_docket(world)
    enter(world, docket, "The zeppelin price", name="zeppelin.txt", sealed=True)
    enter(world, docket, "Ordinary words")
    run_due()
    document, digest = at(docket, "entries/1/documents/1/"), docket.entries.first().documents.get()

    for outsider in (Program(), Program(world.other_filer), Program(world.administrator)):
        entries = outsider.all(at(docket, "entries/"))
        assert (entries[0]["documents"], entries[0]["withheld"]) == ([], [1])
        seen = str([entries, outsider.all("entries/"), outsider.all("documents/")])
        assert "zeppelin" not in seen and digest.file_id not in seen
        assert outsider.all("documents/", sha256=digest.file_id) == []
        absent = outsider.get(at(docket, "entries/1/documents/9/content/"), 404)
        assert outsider.get(document, 404) == outsider.get(f"{document}content/", 404) == absent
        assert outsider.get(entries[1]["documents"][0]["content"]) == b"Ordinary words"

    auditor = Program(world.auditor)
    assert auditor.get(f"{document}content/") == b"The zeppelin price"
    assert "no-store" in auditor.last["Cache-Control"]
    assert [each.user for each in Reading.objects.all()] == [world.auditor]
    assert auditor.all("search/", q="zeppelin") == []


def test_search_pages_through_its_hits(world):
    docket = new_docket(world, utility=world.utility)
    for _ in range(3):
        enter(world, docket, "Pipeline <b>capacity</b> & storage")
    run_due()
    hits = Program().all("search/", q="capacity", utility="navitas", limit=2)
    assert len({hit["entry"] for hit in hits}) == len(hits) == 3
    assert "<b>capacity</b> & storage" in hits[0]["snippet"]
    assert "utility" in problems(Program().get("search/", 404, q="capacity", utility="nobody"))


@pytest.mark.parametrize("address", ["dockets/", "entries/", "documents/"])
def test_a_list_counts_nothing_and_asks_nothing_for_each_row(world, address):
    for _ in range(6):
        enter(world, new_docket(world, utility=world.utility), "Words")
    counts = []
    for limit in (1, 6):
        with CaptureQueriesContext(connection) as queries:
            assert len(Program().get(address, limit=limit)["results"]) == limit
        assert not any("COUNT(" in query["sql"] for query in queries)
        counts.append(len(queries))
    assert counts[0] == counts[1]
