"""The rebuild that follows an upgrade. tests/releases/searching.py tries it on released data."""

from common.jobs.attempts import due
from common.jobs.queue import run, run_due
from common.record.files import store
from dockets.entries import attach
from dockets.sealing import seal
from dockets.search.index import READING, index_again, index_document
from dockets.search.models import Passage
from dockets.search.rebuilding import index_condition, rebuild_if_outdated
from tests.dockets.papers import enter, new_docket
from tests.world import read


def test_a_better_reading_reaches_old_files_and_a_sealed_one_stays_out(world, monkeypatch):
    docket = new_docket(world)
    kept, sealed = (enter(world, docket, f"Easement {n}").documents.get() for n in ("a", "zircon"))
    index_document(kept, "Misread")
    entry, named = enter(world, docket), {"title": "Scan", "filename": "scan.pdf"}
    unreadable = attach(entry, store(b"%PDF-1.7 damaged"), media_type="text/plain", **named)
    run_due()
    index_document(unreadable, "Words that an earlier reader made out")
    rebuild_if_outdated()
    assert not due().exists()

    monkeypatch.setattr("dockets.search.index.READING", READING + 1)
    assert "has stopped" in index_condition().detail
    rebuild_if_outdated()
    rebuild_if_outdated()
    run(due().get().pk)
    assert "reading the files again, is 0% done" in index_condition().detail
    assert "1 result" in read(None, "/search/?q=misread")

    in_hand = Passage.objects.get(document=sealed)
    seal(sealed, reason="Confidential.", by=world.clerk)
    index_again(in_hand)
    run_due()
    assert "1 result" in read(None, "/search/?q=easement")
    assert "No results" in read(None, "/search/?q=misread OR zircon")
    assert index_condition().detail == "The index contains six passages."
    assert "1 result" in read(None, "/search/?q=earlier")
