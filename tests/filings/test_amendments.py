import pytest

from audits.progress import Progress
from common.jobs.queue import run_due
from common.refusals import Refused
from common.web.uploads import Upload
from dockets.models import Docket
from filings.aca.acts import submit_filing, upload_ledger
from tests.audits.books import BOOKS, CLEAN, file_books, ledger_of
from tests.world import as_posted, case_file, pdf_text, post, read, text_of


def test_an_amendment_supersedes_the_filing_and_shows_what_changed(world):
    case = file_books(world, BOOKS)
    docket, first = case.audit.docket, case.audit.filing
    assert [item.finding.kind for item in Progress(case.audit).items] == ["invoice", "interest"]

    form = {"file": as_posted(ledger_of(CLEAN)), "reason": "March was keyed twice."}
    checking = post(world.filer, docket.url("amend-ledger"), form)
    assert "Jellico, Mar 2017 Gas cost 13,228.87 12,228.87 (1,000.00)" in text_of(checking)
    assert "already been filed" not in text_of(checking)
    post(world.filer, checking.request["PATH_INFO"])

    amended = case.audit.filing
    assert (amended.supersedes, amended.deadline) == (first, first.deadline)
    assert Docket.objects.count() == 1
    assert Progress(case.audit).items == []
    assert [run.filing for run in case.audit.runs.order_by("number")] == [first, amended]
    assert "and amended on" in read(None, docket.get_absolute_url())
    for text in (read(None, amended.changes_url), pdf_text(amended.entry.pdf)):
        assert "March was keyed twice." in text
        assert "(1,000.00)" in text


def test_an_amendment_leaves_nothing_out_and_cannot_follow_a_stale_filing(world):
    filing = world.case().audit.filing

    def draft(ledger):
        return upload_ledger(world.utility, ledger, amends=filing, by=world.filer)

    whole = case_file("ledger")
    with pytest.raises(Refused, match="is missing Byrdstown/Fentress"):
        draft(Upload("half.csv", b"".join(whole.data.splitlines(True)[:13])))
    one, other = draft(whole), draft(whole)
    submit_filing(one, by=world.filer)
    with pytest.raises(Refused, match="amended since"):
        submit_filing(other, by=world.filer)
    assert post(world.other_filer, filing.entry.docket.url("amend-ledger")).status_code == 403


def test_a_recalculation_that_an_amendment_overtakes_leaves_no_run(world):
    world.load_rates()
    filing = submit_filing(
        upload_ledger(world.utility, case_file("ledger"), by=world.filer), by=world.filer
    )
    draft = upload_ledger(world.utility, case_file("ledger"), amends=filing, by=world.filer)
    amended = submit_filing(draft, by=world.filer)
    run_due()
    assert filing.entry.docket.audit.runs.get().filing == amended
